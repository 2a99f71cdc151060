package decode

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Memories, in seconds of the signal that they are about.
const (
	responseMemory   = 100
	backgroundMemory = 120
	// trustMemory is for the gains, the noise levels and the idle statistics.
	trustMemory = 90
	// A given model counts for no more, since the electrodes may have been put on again.
	mostGivenSeconds = 60
)

// experience is a model with the moments that it rests on. It never changes.
type experience struct {
	file         *modelFile
	given, model *whitenedModel
	// The response is forgotten only as new looks replace it, and so outlasts any idle spell.
	watched, idle *moments
	// gains are the corrections' before they are kept from falling below 0.
	gains []float64
}

func newExperience(given *whitenedModel, file *modelFile) *experience {
	e := &experience{file: file, given: given, model: given}
	for _, c := range e.model.Corrections {
		e.gains = append(e.gains, c.Gain)
	}
	return e
}

func (e *experience) givenSeconds() float64 {
	return max(minWatchedSeconds, cmp.Or(e.given.LearntSeconds, e.file.Figures.Seconds))
}

// with returns the experience after one more entry, which these components decoded.
func (e experience) with(from entry, components []component, faults []fault) (*experience, error) {
	d, model, channels := e.model.design(), *e.model, len(faults)
	if e.watched == nil {
		e.watched = model.moments(channels).times(min(e.givenSeconds(), mostGivenSeconds) * d.rateHz)
		e.idle = newMoments(e.watched.shape)
	}
	e.model = &model
	e.reappraise(from, components)

	watched, idle := newMoments(e.watched.shape), newMoments(e.watched.shape)
	for _, s := range from.watched {
		watched.add(s.signal, s.edges[:], s.span)
	}
	for _, s := range from.idle {
		none := make([]float64, s.to)
		idle.add(s.signal, [][]float64{none, none}, s.span)
	}
	e.watched = watched.plus(math.Exp(-watched.count/d.rateHz/responseMemory), e.watched)
	e.idle = idle.plus(math.Exp(-float64(from.samples)/d.rateHz/backgroundMemory), e.idle)

	// The priors were chosen for the calibration's length, and count for less beside more data.
	model.LearntSeconds = e.watched.count / d.rateHz
	first, share := e.given, e.givenSeconds()/model.LearntSeconds
	// An adapted model's must also grow back, or they would dwindle from one run to the next.
	if first.LearntSeconds == 0 {
		share = min(1, share)
	}
	model.Ridge, model.Shrinkage = share*first.Ridge, share*first.Shrinkage
	model.Smoothness = share * first.Smoothness

	all := e.watched.plus(1, e.idle)
	if model.Samples > 0 {
		model.Samples = all.count
	}
	fit, err := model.refitWithout(all, faults, e.file.Sizes)
	if err == nil && !(information(all, fit) > 0) {
		err = errDegenerate
	}
	model.Components, model.Moments = fit, all.pack()
	return &e, err
}

// reappraise measures again how far to trust the evidence. The entry is held-out data, for the
// components were fitted before it.
func (e *experience) reappraise(from entry, components []component) {
	m, d := e.model, e.model.design()
	predict := func(stretches []stretch) (p *prediction, share float64) {
		p = &prediction{design: d, z: make([][]float64, len(components))}
		p.m = slices.Clone(p.z)
		p.extend(components, stretches)
		return p, float64(len(p.z[0])) / d.rateHz / min(trustMemory, 2*e.watched.count/d.rateHz)
	}
	watched, watchedShare := predict(from.watched)
	quiet, quietShare := predict(from.idle)
	if watchedShare > 0 {
		e.reappraiseResponse(watched, components, min(1, watchedShare))
	}
	// Taking the response out leaves its scatter in, so this errs towards caution.
	if quietShare < watchedShare/4 {
		quiet, quietShare = watched.withoutResponse(), watchedShare
	}
	if samples := len(quiet.z[0]); samples >= d.samples(2*decoySpan) {
		quiet.weigh(quiet.noiseLevels(components, span{0, samples}), m.UsualNoise)
		var decoys []int
		for delay := 8; delay < d.samples(decoySpan); delay += 4 {
			decoys = append(decoys, delay)
		}
		m.Idle = idleTowards(m.Idle, quiet.contest(decoys), d, min(1, quietShare))
	}
}

func (e *experience) reappraiseResponse(p *prediction, components []component, share float64) {
	m, whole := e.model, span{0, len(p.z[0])}
	m.Corrections, e.gains = slices.Clone(m.Corrections), slices.Clone(e.gains)
	quiet := p.withoutResponse()
	for i := range components {
		c := &m.Corrections[i]
		variance := floats.Dot(quiet.z[i], quiet.z[i]) / float64(whole.to)
		c.Spread *= math.Sqrt(towards(1, variance, share))
		// A component whose gain is 0 predicts nothing to measure, so it gets another chance.
		measured := 0.5
		if power := floats.Dot(p.m[i], p.m[i]); power > 0 {
			measured = c.Gain * floats.Dot(p.m[i], p.z[i]) / power
		}
		e.gains[i] = towards(e.gains[i], max(-2, min(3, measured)), share)
		c.Gain = max(0, e.gains[i])
	}
	usual, idleNarrow := usualNoise(p.noiseLevels(components, whole)), 0.0
	for _, level := range quiet.noiseLevels(components, whole) {
		idleNarrow += min(level.Narrow, noiseLimit) / float64(whole.to)
	}
	m.UsualNoise = noiseLevel{
		towards(m.UsualNoise.Broad, usual.Broad, share),
		towards(m.UsualNoise.Narrow, usual.Narrow, share),
	}
	m.IdleNarrow = towards(m.IdleNarrow, idleNarrow, share)
}

func towards(old, measured, share float64) float64 { return old + share*(measured-old) }

// times returns the moments of so many times as many samples.
func (m *moments) times(factor float64) *moments {
	var sum mat.Dense
	sum.Scale(factor, m.sum)
	return &moments{m.shape, &sum, factor * m.count}
}
