package decode

import (
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// An epoch is the signal in the 500 ms after a flash (Brunner et al. 2011, section 2.4).
const (
	epochLength  = 500 * time.Millisecond
	epochSamples = 20
)

// wildScore is twice what parts the two classes. Only an artefact scores beyond it, and it would
// outweigh all other flashes of its trial.
const wildScore = 2

func stepwiseBand() band { return band{lowHz: 0.1, highHz: 20, rateHz: 40} }

// stepwiseWeights holds the stored form of the method [Stepwise].
type stepwiseWeights struct {
	Stepwise *stepwiseModel `json:"stepwise,omitempty"`
}

// stepwiseModel scores an epoch: above 0 if the flash looks like one of the watched target.
type stepwiseModel struct {
	Features []feature `json:"features"`
	Offset   float64   `json:"offset"`
	// Scale turns scores into nats. It sets a decision's confidence, never its target.
	Scale float64 `json:"scale"`
	// Wave is the mean epoch of the watched target's flashes less that of the others, in µV, at the
	// channel with the largest share.
	Wave []float64 `json:"wave"`
}

// feature is the weight on one channel, in µV, so many samples after the flash.
type feature struct {
	Channel int     `json:"channel"`
	Sample  int     `json:"sample"`
	Weight  float64 `json:"weight"`
}

func stepwiseRecipes() []recipe {
	return []recipe{{
		method: Stepwise, paradigm: paradigm.P300, band: stepwiseBand(), train: trainStepwise,
		stored: func(f *modelFile) (stored, bool) { return f.Stepwise, f.Stepwise != nil },
	}}
}

func (m *stepwiseModel) check(channels int) error {
	isOutside := func(f feature) bool {
		return f.Channel < 0 || f.Channel >= channels || f.Sample < 0 || f.Sample >= epochSamples
	}
	switch {
	case len(m.Features) == 0 || slices.ContainsFunc(m.Features, isOutside):
		return errors.New("its features do not fit its channels and its epoch")
	case m.Scale <= 0 || len(m.Wave) != epochSamples:
		return errors.New("its scale or its mean response is missing")
	}
	return nil
}

// shares returns each channel's importance: the magnitudes of its weights, times its usual size.
func (m *stepwiseModel) shares(file *modelFile) []float64 {
	shares := make([]float64, len(file.Channels))
	for _, f := range m.Features {
		shares[f.Channel] += math.Abs(f.Weight) * file.Sizes[f.Channel]
	}
	return shares
}

func (m *stepwiseModel) wave(*modelFile) ([]float64, time.Duration) {
	return slices.Clone(m.Wave), epochLength / epochSamples
}

func (m *stepwiseModel) start(file *modelFile, layout *paradigm.Layout, rule Rule) (method, error) {
	targets := len(layout.Targets)
	s := &stepwiseMethod{
		model: m, features: m.Features, channels: len(file.Channels),
		signal: newHistory(epochSamples+1, len(file.Channels)), scores: make([]float64, targets),
	}
	switch rule.Mode {
	case Window:
		s.rule = &windowRule{Rule: rule, scale: m.Scale, sums: make([]float64, targets)}
	case Select:
		s.rule, s.linger = &endRule{scale: m.Scale, sums: make([]float64, targets)}, epochLength
	default:
		return nil, errors.New("the method stepwise cannot tell when no target is watched, so it has " +
			"no continuous mode: use the mode select or window, or train with the method whitened")
	}
	return s, nil
}

// stepwiseMethod scores each flash once its epoch is complete, for every target that it lit.
type stepwiseMethod struct {
	model    *stepwiseModel
	features []feature // those on good channels
	channels int
	rule     evidenceRule
	linger   time.Duration

	signal        history
	samples, real int // how many there have been, and how many since the last gap
	waiting       queue[flash]
	scores        []float64
}

func (m *stepwiseMethod) step(s *sample, shown *screen, out *outbox) {
	shown.linger = m.linger
	m.signal.push(s.values...)
	if m.samples, m.real = m.samples+1, m.real+1; !s.real {
		m.real = 0
	}
	if !shown.flickering {
		return
	}
	if shown.began {
		m.rule.start(shown.onset)
		m.waiting.size = 0
	}
	if slices.Contains(shown.lit, true) {
		slot := m.waiting.push()
		*slot = flash{m.samples, shown.litAgo, append(slot.lit[:0], shown.lit...)}
	}
	clear(m.scores)
	if m.waiting.size > 0 && m.samples == m.waiting.at(0).sample+epochSamples-1 {
		m.score(m.waiting.pop())
	}
	m.rule.add(evidence{known: s.known, ratios: m.scores, trusted: s.real}, out)
}

func (m *stepwiseMethod) score(f *flash) {
	if m.real <= epochSamples || len(m.features) == 0 {
		return
	}
	score, recent := m.model.Offset, m.signal.values()
	for _, feature := range m.features {
		at := (epochSamples-1-feature.Sample)*m.channels + feature.Channel
		score += feature.Weight * f.between(recent[at+m.channels], recent[at])
	}
	for k, isLit := range f.lit {
		if isLit && math.Abs(score) < wildScore {
			m.scores[k] = score
		}
	}
}

// between returns the signal a whole number of samples after the flash, from the two around then.
func (f *flash) between(before, after float64) float64 { return after + f.ago*(before-after) }

func (m *stepwiseMethod) stop(at time.Duration, out *outbox) { m.rule.stop(at, out) }

func (m *stepwiseMethod) leaveOut(faults []fault) {
	isBad := func(f feature) bool { return faults[f.Channel] != healthy }
	m.features = slices.DeleteFunc(slices.Clone(m.model.Features), isBad)
}

// endRule is the mode [Select] with a fixed number of sequences: it chooses when the trial ends.
type endRule struct {
	scale float64
	sums  []float64
}

func (r *endRule) start(time.Duration)       { clear(r.sums) }
func (r *endRule) add(e evidence, _ *outbox) { floats.Add(r.sums, e.ratios) }

func (r *endRule) stop(at time.Duration, out *outbox) {
	target, confidence := best(r.sums, r.scale)
	out.choose(at, target, confidence)
}
