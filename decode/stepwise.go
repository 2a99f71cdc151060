package decode

import (
	"errors"
	"math"
	"slices"
	"time"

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

// stepwiseDefinition returns the method.
func stepwiseDefinition() definition {
	return definition{Band: stepwiseBand(), New: func() stored { return new(stepwiseModel) }}
}

func (m *stepwiseModel) Check(file *modelFile) error {
	channels := len(file.Channels)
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
func (m *stepwiseModel) Shares(file *modelFile) []float64 {
	shares := make([]float64, len(file.Channels))
	for _, f := range m.Features {
		shares[f.Channel] += math.Abs(f.Weight) * file.Sizes[f.Channel]
	}
	return shares
}

func (m *stepwiseModel) Response(*modelFile) ([]float64, time.Duration) {
	return slices.Clone(m.Wave), epochLength / epochSamples
}

func (m *stepwiseModel) NewScoring(file *modelFile, layout *paradigm.Layout, _ stopConfig,
) (scoring, error) {
	s := &stepwiseMethod{
		model: m, features: m.Features, channels: len(file.Channels),
		signal: newHistory(epochSamples+1, len(file.Channels)),
		latest: evidence{ratios: make([]float64, len(layout.Targets))},
	}
	spec := evidenceSpec{Kind: additiveScores, Scale: m.Scale, Linger: epochLength}
	return scoring{Scorer: s, Spec: spec}, nil
}

// stepwiseMethod scores each flash once its epoch is complete, for every target that it lit.
type stepwiseMethod struct {
	model    *stepwiseModel
	features []feature // those on good channels
	channels int

	signal        history
	samples, real int // how many there have been, and how many since the last gap
	waiting       queue[flash]
	latest        evidence
}

func (m *stepwiseMethod) Start(time.Duration) { m.waiting.Clear() }

func (m *stepwiseMethod) Step(in input) *evidence {
	m.signal.push(in.values...)
	m.samples, m.real = m.samples+1, m.real+1
	if !in.real {
		m.real = 0
	}
	if !in.shown.flickering {
		return nil
	}
	if slices.Contains(in.shown.lit, true) {
		slot := m.waiting.push()
		*slot = flash{m.samples, in.shown.litAgo, append(slot.lit[:0], in.shown.lit...)}
	}
	if m.waiting.Len() == 0 || m.samples != m.waiting.at(0).sample+epochSamples-1 {
		return nil
	}
	clear(m.latest.ratios)
	m.score(m.waiting.pop())
	return &m.latest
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
			m.latest.ratios[k] = score
		}
	}
}

// between returns the signal a whole number of samples after the flash, from the two around then.
func (f *flash) between(before, after float64) float64 { return after + f.ago*(before-after) }

func (m *stepwiseMethod) LeaveOut(faults []fault) {
	isBad := func(f feature) bool { return faults[f.Channel] != healthy }
	m.features = slices.DeleteFunc(slices.Clone(m.model.Features), isBad)
}
