package reconvolution

import (
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// stream keeps the recent signal and events of a stream, and has a [scorer] weigh them.
type stream struct {
	*scorer
	given   *Model
	header  *method.Header
	faults  []preprocess.Fault
	adapter *adapter // nil unless it gives commands for codes

	signal    ring.History
	events    *stimulus.Events
	histories []ring.History // of each target's events
	row       []float64      // the latest sample, over the channels' sizes
}

// NewScoring implements [method.Model].
func (m *Model) NewScoring(header *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	d, channels := m.design(), len(header.Sizes)
	w := &stream{
		scorer: newScorer(m, len(layout.Targets), config.Mode == stopping.Continuous),
		given:  m, header: header, faults: make([]preprocess.Fault, channels), row: make([]float64, channels),
		signal: ring.NewHistory(m.Past+1, channels), events: stimulus.NewEvents(d.Band, layout),
	}
	for range layout.Targets {
		w.histories = append(w.histories, ring.NewHistory(m.Length, d.kinds))
	}
	s := method.Scoring{Scorer: w, Spec: stopping.Spec{
		Scale: m.Scale, Linger: d.linger, RateHz: d.RateHz, Null: m.Idle, HasEager: w.latest.Eager != nil,
	}}
	if config.Mode == stopping.Continuous && !d.isMatrix() {
		w.adapter = &adapter{stream: w, config: config, spec: s.Spec}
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
	w.signal.Push(floats.DivTo(w.row, in.Values, w.header.Sizes)...)
	if in.View.Flickering {
		w.events.Step(in.View)
		for k := range w.histories {
			w.histories[k].Push(w.events.Values[k][:w.design.kinds]...)
		}
	}
	return w.score(in, &w.signal, w.histories)
}

func (w *stream) LeaveOut(faults []preprocess.Fault) {
	w.faults = faults
	if w.adapter != nil {
		w.adapter.leaveOut()
	} else {
		w.use(w.given, w.given.without(faults, w.header.Sizes))
	}
}

// scorer gives each target's log-likelihood ratio under one model, for a response of gain g:
//
//	l_k = weight · g (m_k·z - g |m_k|²/2)
type scorer struct {
	design     design
	usual      noiseLevel
	components []component // none when too few channels are left
	meter      *noiseMeter
	guard      *noiseGuard // nil unless it scores for commands
	z          []float64
	latest     stopping.Evidence
}

func newScorer(model *Model, targets int, isForCommands bool) *scorer {
	d := model.design()
	s := &scorer{
		design: d, meter: newNoiseMeter(d, model.Components, model.UsualNoise),
		latest: stopping.Evidence{Scores: make([]float64, targets)},
	}
	if isForCommands {
		s.guard = newNoiseGuard(d, model.Components, model.IdleNarrow)
		if !d.isMatrix() {
			s.latest.Eager = make([]float64, targets)
		}
	}
	s.use(model, model.Components)
	return s
}

// use changes the model in mid-stream. The noise levels carry over.
func (s *scorer) use(model *Model, components []component) {
	s.usual, s.components, s.z = model.UsualNoise, components, make([]float64, len(components))
	if len(components) == 0 {
		return
	}
	s.meter, s.latest.Null = newNoiseMeter(s.design, components, s.meter.level), model.Idle
	if s.guard != nil {
		excess := s.guard.excess
		s.guard = newNoiseGuard(s.design, components, model.IdleNarrow)
		s.guard.excess = excess
	}
}

func (s *scorer) score(in method.Input, signal *ring.History, events []ring.History) *stopping.Evidence {
	weight, trusted := s.whiten(signal)
	if !in.View.Flickering {
		return nil
	}
	gain, newWeight, skip := 1.0, 1.0, time.Duration(0)
	if s.guard != nil { // the flicker's onset excites every target, and must start no command
		gain, newWeight, skip = stopping.TestedGain, s.newCommandWeight(events, in.Leader), stimulus.OnsetResponse
	}
	if !in.IsPresent || in.At-in.View.Onset < skip {
		weight, trusted = 0, false
	}
	for k := range s.latest.Scores {
		var match, power float64
		for i, c := range s.components {
			m := floats.Dot(c.Response, events[k].Values())
			match, power = match+m*s.z[i], power+m*m
		}
		share := weight
		if k != in.Active { // the present command is let go as fast as ever
			share *= newWeight
		}
		s.latest.Scores[k] = share * gain * (match - gain*power/2)
		if s.latest.Eager != nil {
			s.latest.Eager[k] = share * stopping.EagerGain * (match - stopping.EagerGain*power/2)
		}
	}
	s.latest.Trusted = trusted
	return &s.latest
}

func (s *scorer) newCommandWeight(events []ring.History, leader int) float64 {
	switch {
	case len(s.components) == 0:
		return 0
	case leader == stopping.Idle:
		return s.guard.step(s.z, s.components, nil)
	}
	return s.guard.step(s.z, s.components, &events[leader])
}

// whiten sets z, and returns how much it counts.
func (s *scorer) whiten(signal *ring.History) (weight float64, trusted bool) {
	if len(s.components) == 0 {
		return 0, false
	}
	for i, c := range s.components {
		s.z[i] = floats.Dot(c.Signal, signal.Values())
	}
	return s.meter.step(s.z).weight(s.usual)
}
