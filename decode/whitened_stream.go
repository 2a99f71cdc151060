package decode

import (
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// whitenedMethod keeps the recent signal and events of a stream, and has a [scorer] weigh them.
type whitenedMethod struct {
	*scorer
	given   *whitenedModel
	file    *modelFile
	faults  []fault
	adapter *adapter // nil unless it gives commands for codes

	signal    history
	events    *events
	histories []history // of each target's events
	row       []float64 // the latest sample, over the channels' sizes
}

// NewScoring implements [stored].
func (m *whitenedModel) NewScoring(file *modelFile, layout *paradigm.Layout, config stopConfig,
) (scoring, error) {
	d, channels := m.design(), len(file.Sizes)
	w := &whitenedMethod{
		scorer: newScorer(m, len(layout.Targets), config.Mode == continuousMode),
		given:  m, file: file, faults: make([]fault, channels), row: make([]float64, channels),
		signal: newHistory(m.Past+1, channels), events: newEvents(d.band, layout),
	}
	for range layout.Targets {
		w.histories = append(w.histories, newHistory(m.Length, d.kinds))
	}
	s := scoring{Scorer: w, Spec: evidenceSpec{
		Scale: m.Scale, Linger: d.linger, RateHz: d.rateHz, Null: m.Idle, HasEager: w.latest.eager != nil,
	}}
	if config.Mode == continuousMode && !d.isMatrix() {
		w.adapter = &adapter{stream: w, config: config, spec: s.Spec}
		s.Adapter = w.adapter
	}
	return s, nil
}

func (w *whitenedMethod) Start(time.Duration) {
	for k := range w.histories {
		w.histories[k].Clear()
	}
}

func (w *whitenedMethod) Step(in input) *evidence {
	w.signal.push(floats.DivTo(w.row, in.values, w.file.Sizes)...)
	if in.shown.flickering {
		w.events.step(in.shown)
		for k := range w.histories {
			w.histories[k].push(w.events.values[k][:w.design.kinds]...)
		}
	}
	return w.score(in, &w.signal, w.histories)
}

func (w *whitenedMethod) LeaveOut(faults []fault) {
	w.faults = faults
	if w.adapter != nil {
		w.adapter.leaveOut()
	} else {
		w.use(w.given, w.given.without(faults, w.file.Sizes))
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
	caution    *caution // nil unless it scores for commands
	z          []float64
	latest     evidence
}

func newScorer(model *whitenedModel, targets int, isForCommands bool) *scorer {
	d := model.design()
	s := &scorer{
		design: d, meter: newNoiseMeter(d, model.Components, model.UsualNoise),
		latest: evidence{ratios: make([]float64, targets)},
	}
	if isForCommands {
		s.caution = newCaution(d, model.Components, model.IdleNarrow)
		if !d.isMatrix() {
			s.latest.eager = make([]float64, targets)
		}
	}
	s.use(model, model.Components)
	return s
}

// use changes the model in mid-stream. The noise levels carry over.
func (s *scorer) use(model *whitenedModel, components []component) {
	s.usual, s.components, s.z = model.UsualNoise, components, make([]float64, len(components))
	if len(components) == 0 {
		return
	}
	s.meter, s.latest.Null = newNoiseMeter(s.design, components, s.meter.level), model.Idle
	if s.caution != nil {
		excess := s.caution.excess
		s.caution = newCaution(s.design, components, model.IdleNarrow)
		s.caution.excess = excess
	}
}

func (s *scorer) score(in input, signal *history, events []history) *evidence {
	weight, trusted := s.whiten(signal)
	if !in.shown.flickering {
		return nil
	}
	gain, newWeight, skip := 1.0, 1.0, time.Duration(0)
	if s.caution != nil { // the flicker's onset excites every target, and must start no command
		gain, newWeight, skip = soughtGain, s.newCommandWeight(events, in.Leader), onsetResponse
	}
	if !in.real || in.at-in.shown.onset < skip {
		weight, trusted = 0, false
	}
	for k := range s.latest.ratios {
		var match, power float64
		for i, c := range s.components {
			m := floats.Dot(c.Response, events[k].values())
			match, power = match+m*s.z[i], power+m*m
		}
		share := weight
		if k != in.Active { // the present command is let go as fast as ever
			share *= newWeight
		}
		s.latest.ratios[k] = share * gain * (match - gain*power/2)
		if s.latest.eager != nil {
			s.latest.eager[k] = share * eagerGain * (match - eagerGain*power/2)
		}
	}
	s.latest.trusted = trusted
	return &s.latest
}

func (s *scorer) newCommandWeight(events []history, leader int) float64 {
	switch {
	case len(s.components) == 0:
		return 0
	case leader == idleTarget:
		return s.caution.step(s.z, s.components, nil)
	}
	return s.caution.step(s.z, s.components, &events[leader])
}

// whiten sets z, and returns how much it counts.
func (s *scorer) whiten(signal *history) (weight float64, trusted bool) {
	if len(s.components) == 0 {
		return 0, false
	}
	for i, c := range s.components {
		s.z[i] = floats.Dot(c.Signal, signal.values())
	}
	return s.meter.step(s.z).weight(s.usual)
}
