package decode

import (
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// whitenedMethod keeps the recent signal and events of a stream, and has a scorer judge each sample.
type whitenedMethod struct {
	*scorer
	file    *modelFile
	faults  []fault
	adapter *adapter // nil unless it gives commands for codes
	// skip is the start of a trial that is no evidence, for the flicker's onset excites every target.
	skip   time.Duration
	linger time.Duration

	signal    history
	events    *events
	histories []history // of each target's events
	row       []float64
}

func newWhitenedMethod(file *modelFile, layout *paradigm.Layout, rule Rule) *whitenedMethod {
	model, d, channels := file.Whitened, file.Whitened.design(), len(file.Sizes)
	w := &whitenedMethod{
		scorer: newScorer(model, len(layout.Targets), rule),
		file:   file, faults: make([]fault, channels),
		signal: newHistory(model.Past+1, channels), events: newEvents(d.band, layout),
		histories: make([]history, len(layout.Targets)), row: make([]float64, channels),
	}
	for k := range w.histories {
		w.histories[k] = newHistory(model.Length, d.kinds)
	}
	switch rule.Mode {
	case Select:
		w.linger = d.linger
	case Continuous:
		if w.skip = onsetResponse; !d.isMatrix() {
			w.adapter = &adapter{method: w, rule: rule}
			w.adapter.enable(rule.Adapt)
		}
	}
	return w
}

func (w *whitenedMethod) commandRule() *continuousRule { return w.commands }

func (w *whitenedMethod) adapting() *adapter { return w.adapter }

func (w *whitenedMethod) model() *Model {
	file := *w.file
	if w.adapter != nil {
		file.Whitened = w.adapter.keepsake()
	}
	return &Model{file}
}

func (w *whitenedMethod) step(s *sample, shown *screen, out *outbox) {
	shown.linger = w.linger
	w.signal.push(floats.DivTo(w.row, s.values, w.file.Sizes)...)
	if shown.flickering {
		w.events.step(shown)
		for k := range w.histories {
			if shown.began {
				clear(w.histories[k].twice)
			}
			w.histories[k].push(w.events.values[k][:w.design.kinds]...)
		}
	}
	in := moment{s, shown, &w.signal, w.histories, s.real && s.at-shown.onset >= w.skip}
	if w.judge(in, out); w.adapter != nil {
		w.adapter.step(in)
	}
}

func (w *whitenedMethod) stop(at time.Duration, out *outbox) {
	if w.rule.stop(at, out); w.adapter != nil {
		w.adapter.stop(at)
	}
}

func (w *whitenedMethod) leaveOut(faults []fault) {
	if w.faults = faults; w.adapter != nil {
		w.adapter.leaveOut()
	} else {
		w.use(w.file.Whitened, w.file.Whitened.without(faults, w.file.Sizes))
	}
}
