package reconvolution

import (
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// stream keeps the recent signal and events of a stream, follows its delay and its gain, and has a
// [scorer] weigh them.
type stream struct {
	*scorer
	given   *Model
	header  *method.Header
	faults  []preprocess.Fault
	adapter *adapter // nil unless it decides on codes

	signal    ring.History
	events    *stimulus.Events
	histories []ring.History // of each target's events
	row       []float64      // the latest sample, over the channels' sizes and the gain

	drift method.Drift
	gain  gainFollower
	shape *shapeMonitor
}

// NewScoring implements [method.Model].
func (m *Model) NewScoring(h *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	d, channels, targets := m.design(), len(h.Sizes), len(layout.Targets)
	history := func(int) ring.History { return ring.NewHistory(m.Length, d.kinds) }
	w := &stream{
		scorer: newScorer(m, layout, config.Mode == stopping.Continuous),
		given:  m, header: h, faults: make([]preprocess.Fault, channels),
		signal: ring.NewHistory(m.Past+1, channels), events: stimulus.NewEvents(d.Band, layout),
		histories: linalg.Tabulate(targets, history), row: make([]float64, channels),
		drift: method.Drift{Gain: 1}, gain: newGainFollower(d), shape: newShapeMonitor(d, channels),
	}
	w.shape.compareWith(m, w.faults)
	s := method.Scoring{Scorer: w, Drift: &w.drift, Spec: stopping.Spec{
		Scale: m.Scale, Linger: d.linger, RateHz: d.RateHz, Null: m.Idle, HasEager: w.latest.Eager != nil,
	}}
	if d.isMatrix() {
		return s, nil
	}
	if config.Mode != stopping.Window {
		w.adapter = &adapter{stream: w, layout: layout, config: config, spec: s.Spec}
		s.Adapter = w.adapter
	}
	return s, nil
}

func (w *stream) Start(time.Duration) {
	for k := range w.histories {
		w.histories[k].Clear()
	}
}

func (w *stream) Step(in method.Input) *stopping.Evidence {
	floats.DivTo(w.row, in.Values, w.header.Sizes)
	floats.Scale(1/w.drift.Gain, w.row)
	w.signal.Push(w.row...)
	if in.View.Flickering {
		w.events.Step(in.View)
		for k := range w.histories {
			values := &w.events.Values[k]
			for kind := range edgeKinds {
				values[edgeKinds+kind] = w.given.centre(values[edgeKinds+kind], values[kind])
			}
			w.histories[k].Push(values[:w.design.kinds]...)
		}
	}
	e := w.score(in, w)
	w.drift.LacksChannels = len(w.components) == 0
	if delay := preprocess.Seconds(float64(w.shift()) / w.design.RateHz); delay != w.drift.Delay {
		w.drift.Delay = delay
		w.dropRecent()
	}
	if in.IsPresent && len(w.components) > 0 {
		w.followBackground()
	}
	return e
}

func (w *stream) followBackground() {
	w.shape.add(w.row)
	w.drift.IsMismatched = w.shape.isMismatched
	power := floats.Dot(w.z, w.z) / float64(len(w.components)) / w.usual.Broad
	gain := w.gain.step(w.drift.Gain, power, w.row, w.shape.divergence < mismatchNats)
	if gain == w.drift.Gain {
		return
	}
	w.signal.Scale(w.drift.Gain / gain)
	w.drift.Gain = gain
	w.shape.restart()
	w.restartLevels()
	if w.adapter != nil && w.adapter.isOn {
		w.adapter.baseline.restartLevels()
	}
	w.dropRecent()
}

// dropRecent keeps adaptation from learning what was seen under another delay or gain.
func (w *stream) dropRecent() {
	if w.adapter != nil && w.adapter.isOn {
		w.adapter.newBuffer()
	}
}

// adopt puts a model in use, without the channels that are bad at present.
func (w *stream) adopt(m *Model, components []component) {
	w.use(m, components)
	w.shape.compareWith(m, w.faults)
}

func (w *stream) LeaveOut(faults []preprocess.Fault) {
	w.faults = faults
	if w.given.without(faults, w.header.Sizes) == nil {
		// An electrode that pops is of use between its pops, if there is no doing without it.
		w.faults = linalg.Map(faults, func(f preprocess.Fault) preprocess.Fault {
			if f == preprocess.Popping {
				return preprocess.Healthy
			}
			return f
		})
	}
	if w.adapter != nil {
		w.adapter.leaveOut()
	} else {
		w.adopt(w.given, w.given.without(w.faults, w.header.Sizes))
	}
}
