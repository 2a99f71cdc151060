package reconvolution

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
)

// estimate is a model with the moments that it rests on. It never changes.
type estimate struct {
	header       *method.Header
	given, model *Model
	// The response is forgotten only as new looks replace it, and so outlasts any idle spell.
	watched, idle *linalg.Moments
	// gains are the corrections' before they are kept from falling below 0.
	gains []float64
}

func (e *estimate) givenSeconds() float64 {
	return max(dataset.MinWatchedSeconds, cmp.Or(e.given.LearntSeconds, e.header.Figures.Seconds))
}

// with returns the estimate after one more batch, which the used components decoded. Moments decay
// as M = M_batch + exp(-seconds/memory) M.
func (e estimate) with(from batch, used []component, faults []preprocess.Fault) (*estimate, error) {
	d, model, channels := e.model.design(), *e.model, len(faults)
	if e.watched == nil {
		e.idle = linalg.NewMoments(model.shape(channels))
		e.watched = e.idle.Plus(min(e.givenSeconds(), mostGivenSeconds)*d.RateHz, model.moments(channels))
	}
	e.model = &model
	e.recalibrate(from, used)

	watched, idle := sumMoments(e.idle.Shape, from.watched), linalg.NewMoments(e.idle.Shape)
	for _, s := range from.idle {
		none := make([]float64, s.To)
		idle.Add(s.Signal, slices.Repeat([][]float64{none}, d.kinds), s.Span)
	}
	e.watched = watched.Plus(math.Exp(-watched.Count/d.RateHz/responseMemory), e.watched)
	e.idle = idle.Plus(math.Exp(-float64(from.samples)/d.RateHz/backgroundMemory), e.idle)

	// The priors were chosen for the calibration's length, and count for less beside more data.
	model.LearntSeconds = e.watched.Count / d.RateHz
	first, share := e.given, e.givenSeconds()/model.LearntSeconds
	// An adapted model's must also grow back, or they would dwindle from one run to the next.
	if first.LearntSeconds == 0 {
		share = min(1, share)
	}
	model.Ridge, model.Shrinkage = share*first.Ridge, share*first.Shrinkage
	model.Smoothness = share * first.Smoothness

	all := e.watched.Plus(1, e.idle)
	if model.Samples > 0 {
		model.Samples = all.Count
	}
	fit, err := model.refitWithout(all, faults, e.header.Sizes)
	if err == nil && !(information(all, fit) > 0) {
		err = linalg.ErrDegenerate
	}
	model.Components, model.Moments = fit, all.Pack()
	return &e, err
}

// recalibrate measures again how far to trust the evidence. The batch is held-out data, for the
// components were fitted before it.
func (e *estimate) recalibrate(from batch, components []component) {
	m, d := e.model, e.model.design()
	predict := func(segments []dataset.Segment) (p *prediction, share float64) {
		p = &prediction{design: d, z: make([][]float64, len(components))}
		p.m = slices.Clone(p.z)
		p.extend(components, segments)
		return p, float64(len(p.z[0])) / d.RateHz / min(calibrationMemory, 2*e.watched.Count/d.RateHz)
	}
	watched, watchedShare := predict(from.watched)
	quiet, quietShare := predict(from.idle)
	if watchedShare > 0 {
		e.recalibrateResponse(watched, components, min(1, watchedShare))
	}
	// Taking the response out leaves its scatter in, so this errs on the safe side.
	if quietShare < watchedShare/4 {
		quiet, quietShare = watched.withoutResponse(), watchedShare
	}
	if samples := len(quiet.z[0]); samples >= d.Samples(2*surrogateSpan) {
		quiet.weigh(quiet.noiseLevels(components, linalg.Over(0, samples)), m.UsualNoise)
		fall, variance := quiet.nullSpread(d.surrogateDelays(d.Samples(surrogateSpan)), 2*briefChunks)
		was, share := m.Idle.Drift/m.Idle.Exponent, min(1, quietShare)
		m.Idle = gaussianNull(towards(was, fall, share), towards(2*was/m.Idle.Exponent, variance, share))
		m.Scale = towards(m.Scale, m.Idle.Exponent, share)
	}
}

func (e *estimate) recalibrateResponse(p *prediction, components []component, share float64) {
	m, whole := e.model, linalg.Over(0, len(p.z[0]))
	m.Fading = towards(m.Fading, 0, share) // the gains take it over
	m.Corrections, e.gains = slices.Clone(m.Corrections), slices.Clone(e.gains)
	quiet := p.withoutResponse()
	for i := range components {
		c := &m.Corrections[i]
		variance := floats.Dot(quiet.z[i], quiet.z[i]) / float64(whole.To)
		c.Spread *= math.Sqrt(towards(1, variance, share))
		// A component whose gain is 0 predicts nothing to measure, so it gets another chance.
		measured := 0.5
		if power := floats.Dot(p.m[i], p.m[i]); power > 0 {
			measured = c.Gain * floats.Dot(p.m[i], p.z[i]) / power
		}
		e.gains[i] = towards(e.gains[i], max(-2, min(3, measured)), share)
		c.Gain = max(0, e.gains[i])
	}
	usual := usualNoise(p.noiseLevels(components, whole))
	m.UsualNoise.Broad = towards(m.UsualNoise.Broad, usual.Broad, share)
	m.UsualNoise.Narrow = towards(m.UsualNoise.Narrow, usual.Narrow, share)
	m.IdleNarrow = towards(m.IdleNarrow, meanNarrow(quiet.noiseLevels(components, whole)), share)
}

func towards(old, measured, share float64) float64 { return old + share*(measured-old) }
