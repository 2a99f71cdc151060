package decode

import "gonum.org/v1/gonum/floats"

// moment is all that a scorer sees at one sample.
type moment struct {
	*sample
	shown      *screen
	signal     *history
	events     []history // of each target
	isEvidence bool
}

// scorer turns the signal into each target's evidence under one model, and hands that to a rule.
type scorer struct {
	design     design
	usual      noiseLevel
	components []component // none when too few channels are left
	meter      *noiseMeter
	rule       evidenceRule
	commands   *continuousRule // the rule again, or nil for another
	caution    *caution        // nil with it

	z      []float64
	latest evidence
}

func newScorer(model *whitenedModel, targets int, rule Rule) *scorer {
	d := model.design()
	s := &scorer{
		design: d, meter: newNoiseMeter(d, model.Components, model.UsualNoise),
		latest: evidence{ratios: make([]float64, targets)},
	}
	s.rule, s.commands = newEvidenceRule(rule, model.Scale, model.Idle, d.band, targets)
	if s.commands != nil {
		s.caution = newCaution(d, model.Components, model.IdleNarrow)
		if !d.isMatrix() {
			s.commands.beEager()
			s.latest.eager = make([]float64, targets)
		}
	}
	s.use(model, model.Components)
	return s
}

// use changes the model in mid-stream. The present command and the noise levels carry over.
func (s *scorer) use(model *whitenedModel, components []component) {
	s.usual, s.components, s.z = model.UsualNoise, components, make([]float64, len(components))
	if len(components) == 0 {
		return
	}
	if s.meter = newNoiseMeter(s.design, components, s.meter.level); s.commands != nil {
		excess := s.caution.excess
		s.caution = newCaution(s.design, components, model.IdleNarrow)
		s.caution.excess = excess
		s.commands.describe(model.Idle)
	}
}

func (s *scorer) judge(in moment, out *outbox) {
	weight, trusted := s.whiten(in.signal)
	if !in.shown.flickering {
		return
	}
	if in.shown.began {
		s.rule.start(in.shown.onset)
	}
	if !in.isEvidence {
		weight, trusted = 0, false
	}
	gain, active, caution := 1.0, -1, 1.0
	if s.commands != nil {
		gain, active, caution = soughtGain, s.active(), s.beCautious(in.events)
	}
	for k := range s.latest.ratios {
		var match, power float64
		for i, c := range s.components {
			m := floats.Dot(c.Response, in.events[k].values())
			match, power = match+m*s.z[i], power+m*m
		}
		// The present command is let go as fast as ever.
		share := weight
		if k != active {
			share *= caution
		}
		if s.latest.ratios[k] = share * gain * (match - gain*power/2); s.latest.eager != nil {
			s.latest.eager[k] = share * eagerGain * (match - eagerGain*power/2)
		}
	}
	s.latest.known, s.latest.trusted = in.known, trusted
	s.rule.add(s.latest, out)
}

// active returns the present command's target, or -1.
func (s *scorer) active() int {
	if s.commands.isActive {
		return s.commands.active
	}
	return -1
}

func (s *scorer) beCautious(events []history) (weight float64) {
	if len(s.components) == 0 {
		return 0
	}
	var likeliest *history
	if k := s.commands.likeliest(); k >= 0 {
		likeliest = &events[k]
	}
	return s.caution.step(s.z, s.components, likeliest)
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
