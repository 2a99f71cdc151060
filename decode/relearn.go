package decode

import (
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/decode/internal/zerotrain"
)

// standbyLag is how far the standby source runs behind. It covers any difference between the two
// sources' delays, so that its frames have always come, and a replay does the same as a live run.
const standbyLag = 2 * time.Second

// newSearchSource returns a source of all channels that a model may use, and the header for one.
func (d *Decoder) newSearchSource(info acquisition.Info) (*stimulus.Source, method.Header, error) {
	faults, err := preprocess.UnwantedChannels(info, nil)
	if err != nil {
		return nil, method.Header{}, err
	}
	columns := preprocess.GoodChannels(faults)
	source, err := stimulus.NewSource(reconvolution.Band(), info, columns, d.layout, nil)
	return source, method.Header{
		Method: string(Whitened), Paradigm: d.layout.Paradigm, RateHz: info.RateHz,
		Simulated: info.Simulated, Channels: linalg.Pick(info.Names(), columns),
	}, err
}

// prepareRelearning keeps all channels ready beside the model's own, since a moved cap needs others. A
// search without labels would take the screen's leak for a response, so a model with one gets none.
func (d *Decoder) prepareRelearning(info acquisition.Info) {
	if !d.adapts() || d.runner.CUSUM == nil || d.model.header.Leak != nil ||
		zerotrain.Suits(d.layout) != nil {
		return
	}
	source, blank, err := d.newSearchSource(info)
	if err != nil {
		return
	}
	source.RemoveWholeDelay()
	blank.Latency = d.model.header.Latency
	source.SetLatency(preprocess.Seconds(blank.Latency))
	d.standby, d.blank = source, &blank
}

// watchFit follows each sample that a model has decoded. It starts and ends the search for another.
func (d *Decoder) watchFit(view *stimulus.View) {
	if !view.Flickering || d.runner.CUSUM == nil || !d.adapts() {
		return
	}
	passed := preprocess.Seconds(1 / d.runner.Spec.RateHz)
	isCommanding := d.runner.CUSUM.State().Active != stopping.Idle
	switch {
	case d.isResting():
		d.fit.rest(passed, isCommanding, d.runner.Drift.IsMismatched)
		d.search = nil
	case !d.fit.step(passed, isCommanding, d.runner.Drift.IsMismatched, d.adapt && d.blank != nil):
		d.search = nil
	case d.search == nil && d.standby != nil:
		d.search = zerotrain.NewSearch(d.layout, d.standby.Measured, *d.blank)
	case d.search == nil:
		d.search = zerotrain.NewSearch(d.layout, d.source.Measured, *d.blank)
	}
}

// seek gives the search, if there is one, its samples up to this one of the model's source.
func (d *Decoder) seek(s *preprocess.Sample) {
	if d.standby == nil {
		if d.search != nil {
			d.takeOver(d.search.Step(s, d.source.View()), s.Known)
		}
		return
	}
	for d.standby != nil {
		if at, isThere := d.standby.NextAt(); !isThere || at > s.At-standbyLag {
			return
		}
		next := d.standby.Next(-time.Second)
		if d.search != nil {
			d.takeOver(d.search.Step(next, d.standby.View()), s.Known)
		}
	}
}

// takeOver puts what a search has found, if anything, in use from a time on.
func (d *Decoder) takeOver(learnt *zerotrain.Learnt, at time.Duration) {
	hadModel := d.model != nil
	if learnt == nil || d.start(&Model{learnt.Header, learnt.Model}) != nil {
		return // the search goes on
	}
	d.search, d.learnt, d.leftOut, d.learntAt = nil, learnt, nil, at
	d.fit = fitMonitor{hasCommanded: true, relearnt: hadModel}
	if hadModel {
		d.fit.fit, d.commands, d.undos = Relearnt, 0, 0
	}
	if d.standby != nil {
		d.source, d.standby = d.standby, nil
	}
}
