package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/decode/internal/zerotrain"
	"fovea/paradigm"
)

// Decision is what the decoder concluded at one moment.
type Decision struct {
	// Time is when it could first have been made. It depends on no later sample.
	Time time.Duration
	// Target is a target's id, or [paradigm.Idle].
	Target string
	// Confidence is the decoder's probability, from 0 to 1, that the decision is right.
	Confidence float64
}

// Alignment is the state of the channel by which a decoder aligns the signal with the screen.
type Alignment struct {
	// By is [acquisition.Photodiode] or [acquisition.Trigger], and "" when there is no such channel.
	By string
	// Delay is the one last measured, or 0 before the first.
	Delay time.Duration
	// Lost is true while the channel does not follow the screen. The last delay then holds.
	Lost bool
}

// Adaptation is how far a decoder has moved from the model that it was given.
type Adaptation struct {
	// InUse is false while it is switched off, and for a model or a mode that does not adapt.
	InUse bool
	// Updates counts the times that the model was changed, and Fallbacks those that it was put back
	// because the given one did better.
	Updates, Fallbacks int
}

// frameWait is how far the samples may run ahead of the frames before the display is taken to have
// stalled. Within it, the order in which frames and blocks are added changes nothing.
const frameWait = 5 * time.Second

// Decoder applies a model to a stream. One goroutine uses it. The decisions that a call returns
// are final, and their slice holds until the next call.
type Decoder struct {
	pages   *paradigm.Layout // as it was given
	layout  *paradigm.Layout // its fullest page
	page    int
	ids     []string // of that page
	config  stopping.Config
	adapt   bool
	biases  []float64 // each target's log prior against an even one
	changes ring.Queue[change]
	source  *stimulus.Source

	model    *Model              // nil until there is one
	monitor  *preprocess.Monitor // nil with it
	runner   *method.Runner      // nil during the first search
	search   *zerotrain.Search   // nil unless it is looking for a model
	learnt   *zerotrain.Learnt   // what the search found, at learntAt
	learntAt time.Duration

	// blank is the header for a model to be learnt, or nil if none can be. A search reads the standby
	// source, or with none the model's own.
	blank           *method.Header
	standby         *stimulus.Source
	fit             fitMonitor
	commands, undos int

	leftOut []LeftOut
	made    []Decision
	reached time.Duration
}

// change is a new setting for the samples after a time.
type change struct {
	after time.Duration
	apply func()
}

// NewDecoder returns a decoder for a signal and a layout, or says how the model does not fit them.
// With a nil model it learns one while in use, and gives no command until it is sure.
func NewDecoder(m *Model, info acquisition.Info, layout *paradigm.Layout, rule Rule) (*Decoder, error) {
	if err := rule.Check(); err != nil {
		return nil, err
	}
	if len(layout.Pages) > 0 && m != nil && m.Method() != Whitened {
		return nil, fmt.Errorf("the method %s serves one page alone: calibrate with the method %s",
			m.Method(), Whitened)
	}
	d := &Decoder{pages: layout, layout: fullestPage(layout), ids: layout.IDs(), adapt: rule.Adapt}
	d.config = stopping.Config{
		Mode: stopping.Mode(rule.Mode), Window: rule.Window, Step: rule.Step, FromOnset: rule.FromOnset,
		FalseCommandsAnHour: rule.FalseCommandsAnHour,
		IsSpeller:           layout.AnyPage((*paradigm.Layout).Writes),
	}
	var err error
	if m == nil {
		err = d.startWithoutModel(info)
	} else if d.source, err = m.newSource(info, d.layout); err == nil {
		err = d.start(m)
	}
	if err != nil {
		return nil, err
	}
	if m != nil {
		d.prepareRelearning(info)
	}
	return d, nil
}

func (m *Model) newSource(info acquisition.Info, layout *paradigm.Layout) (*stimulus.Source, error) {
	if m.Paradigm() != layout.Paradigm {
		return nil, fmt.Errorf("the model is for the paradigm %q and the layout for %q: calibrate "+
			"with this layout", m.Paradigm(), layout.Paradigm)
	}
	columns, err := preprocess.FindChannels(m.header.Channels, info)
	if err != nil {
		return nil, fmt.Errorf("the model does not fit the signal: %w", err)
	}
	source, err := stimulus.NewSource(m.band(), info, columns, layout, m.header.Delay)
	if err == nil {
		source.SetLatency(preprocess.Seconds(m.header.Latency))
	}
	return source, err
}

func (m *Model) newMonitor() *preprocess.Monitor {
	return preprocess.NewMonitor(m.band(), m.header.Sizes, m.header.AverageReference)
}

func (d *Decoder) start(m *Model) error {
	runner, err := method.NewRunner(m.weights, &m.header, d.layout, d.config, d.decide)
	if err != nil {
		return err
	}
	d.runner, d.model, d.monitor = runner, m, m.newMonitor()
	if d.config.Mode == stopping.Select {
		d.source.Linger(d.runner.Spec.Linger)
	}
	d.tune()
	return nil
}

func (d *Decoder) startWithoutModel(info acquisition.Info) error {
	if len(d.pages.Pages) > 0 {
		return fmt.Errorf("%w: calibrate, and decode with the model",
			errors.New("a layout with pages cannot do without a model"))
	}
	if err := zerotrain.Suits(d.layout); err != nil {
		return fmt.Errorf("%w: calibrate, and decode with the model", err)
	}
	source, blank, err := d.newSearchSource(info)
	if err != nil {
		return err
	}
	d.source = source
	if d.config.Mode == stopping.Select {
		d.runner = &method.Runner{Scoring: zerotrain.NewTrialScorer(len(d.ids))}
		d.runner.Stopper, _ = stopping.New(d.config, d.runner.Spec, len(d.ids), d.decide)
		return nil
	}
	d.source.RemoveWholeDelay()
	d.blank, d.search = &blank, zerotrain.NewSearch(d.layout, d.source.Measured, blank)
	return nil
}

// AddFrame takes the next entry of the log of shown frames, and copies its levels.
func (d *Decoder) AddFrame(frame paradigm.Frame) []Decision {
	d.source.AddFrame(frame)
	if d.standby != nil {
		d.standby.AddFrame(frame)
	}
	return d.advance(frameWait)
}

// AddBlock takes the next samples.
func (d *Decoder) AddBlock(block acquisition.Block) []Decision {
	d.source.AddBlock(block)
	if d.standby != nil {
		d.standby.AddBlock(block)
	}
	return d.advance(frameWait)
}

// Flush ends the stream: it decodes the samples that were waiting for frames, and closes the trial.
func (d *Decoder) Flush() []Decision {
	d.advance(-time.Second)
	end := d.source.Close()
	if d.runner != nil {
		d.runner.Stop(end)
	}
	return d.made
}

func (d *Decoder) advance(wait time.Duration) []Decision {
	d.made = d.made[:0]
	for s := d.source.Next(wait); s != nil; s = d.source.Next(wait) {
		for d.changes.Len() > 0 && d.changes.At(0).after < s.Known {
			d.changes.Pop().apply()
			d.tune()
		}
		if d.learnt != nil && s.Known <= d.learntAt {
			continue // a standby source is catching up
		}
		if d.runner != nil {
			d.step(s, d.source.View())
		}
		d.seek(s)
		d.reached = s.Known
	}
	return d.made
}

func (d *Decoder) step(s *preprocess.Sample, view *stimulus.View) {
	if d.learnt != nil {
		s, view = d.learnt.Narrow(s, view)
	}
	if d.monitor != nil && d.monitor.Step(s) {
		faults := d.monitor.Faults()
		d.leftOut = publicLeftOut(preprocess.BadChannels(d.model.header.Channels, faults))
		d.runner.Scorer.LeaveOut(faults)
	}
	if view.Ended {
		d.runner.Stop(view.End)
	}
	if view.Began && view.Frame.Page != d.page {
		d.turnTo(view.Frame.Page)
	}
	d.runner.Step(s, view)
	d.watchFit(view)
}

// decide dates no decision before the samples that it saw.
func (d *Decoder) decide(at time.Duration, target int, confidence float64) {
	id := paradigm.Idle
	if target != stopping.Idle && target < len(d.ids) {
		id = d.ids[target]
		d.commands++
	}
	d.made = append(d.made, Decision{max(at, d.reached), id, confidence})
}

// tune passes on the settings that can change during a run.
func (d *Decoder) tune() {
	if d.runner == nil {
		return
	}
	tuning := d.tuning()
	d.runner.Open = slices.DeleteFunc(linalg.Indices(len(tuning.Biases)),
		func(k int) bool { return math.IsInf(tuning.Biases[k], -1) })
	if d.runner.CUSUM != nil {
		d.runner.CUSUM.Tune(tuning)
	}
	if d.adapts() {
		d.runner.Adapter.Enable(d.adapt)
	}
}

func (d *Decoder) adapts() bool { return d.runner != nil && d.runner.Adapter != nil }

// SetFalseCommands changes [Rule.FalseCommandsAnHour] for the samples after a time, which must not
// lie before [Decoder.Reached] or that of an earlier call. Giving the same times again repeats a run.
func (d *Decoder) SetFalseCommands(after time.Duration, anHour float64) error {
	if err := (Rule{Mode: Continuous, FalseCommandsAnHour: anHour}).Check(); err != nil {
		return err
	}
	*d.changes.Push() = change{after, func() { d.config.FalseCommandsAnHour = anHour }}
	return nil
}

// SetAdapting changes [Rule.Adapt], as [Decoder.SetFalseCommands] changes a rate. Switching it off
// returns to the model that was given.
func (d *Decoder) SetAdapting(after time.Duration, on bool) {
	*d.changes.Push() = change{after, func() { d.adapt = on }}
}

// Undo says that the present or latest command takes back the one before it, from which nothing is
// then learnt. That reaches 15 s back in a speller and after the first call, and else 4 s. Its time is
// as that of [Decoder.SetFalseCommands].
func (d *Decoder) Undo(after time.Duration) {
	*d.changes.Push() = change{after, func() {
		d.undos++
		if d.adapts() {
			d.runner.Adapter.Undo()
		}
	}}
}

// Reached returns the time of the last sample that was decoded.
func (d *Decoder) Reached() time.Duration { return d.reached }

// LeftOut returns those of the model's channels that are bad at present.
func (d *Decoder) LeftOut() []LeftOut { return d.leftOut }

// Alignment returns the state of the photodiode or trigger channel, which is found by its unit.
func (d *Decoder) Alignment() Alignment { return Alignment(d.source.Alignment()) }

// Model returns the model as it now stands, with what has been learnt in use. A decoder that began with
// none returns nil until it is sure.
func (d *Decoder) Model() *Model {
	if !d.adapts() || !d.adapt {
		return d.model
	}
	m, drift := &Model{d.model.header, d.runner.Adapter.Model()}, d.runner.Drift
	m.header.Latency = max(-maxLatency, min(maxLatency, m.header.Latency+drift.Delay.Seconds()))
	m.header.Sizes = linalg.Map(m.header.Sizes, func(size float64) float64 { return size * drift.Gain })
	if m.header.Leak != nil {
		m.header.Leak = linalg.Map(m.header.Leak, func(size float64) float64 { return size * drift.Gain })
	}
	return m
}

// Adaptation returns the state of [Rule.Adapt].
func (d *Decoder) Adaptation() Adaptation {
	if !d.adapts() {
		return Adaptation{InUse: d.adapt && d.runner == nil && d.config.Mode == stopping.Continuous}
	}
	updates, fallbacks := d.runner.Adapter.Counts()
	return Adaptation{d.adapt, updates, fallbacks}
}

// AppendEvidence appends, for each target of the page, how far it has come from 0 towards a command at
// 1, and for the present command how firmly it is held. It appends nothing but in the mode
// [Continuous].
func (d *Decoder) AppendEvidence(to []float64) []float64 {
	for k := 0; d.config.Mode == stopping.Continuous && k < len(d.ids); k++ {
		progress := 0.0
		if d.runner != nil && d.runner.InTrial {
			progress = d.runner.Stopper.Progress(k)
		}
		to = append(to, progress)
	}
	return to
}
