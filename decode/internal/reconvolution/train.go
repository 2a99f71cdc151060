package reconvolution

import (
	"math"
	"slices"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/stopping"
)

// Train finds the screen's leak, the response's latency, the best channels and the best band. It then
// chooses the settings by cross-validation, and fits to all of the data.
func (m *Model) Train(h *method.Header, runs []*dataset.Run, options method.Options) error {
	offered := len(h.Channels)
	v, err := chooseView(*h, runs, options.Recordings)
	if err != nil {
		return err
	}
	*m, *h = v.model, v.header
	f, d := v.folds, v.folds.design
	chosen := f.search(v.separation, options.Progress)
	h.Narrow(linalg.Indices(chosen.channels))
	m.Leak = scaledLeak(h)
	result, err := f.finish(m, chosen)
	if err != nil {
		return err
	}
	chunks := d.figureChunks(v.runs)
	h.Figures = method.Measure(result.leads(chunks, chunks), len(runs[0].Layout.Targets))
	h.Figures.Seconds = dataset.WatchedSeconds(v.runs, d.Band)
	h.Figures.WindowSeconds = float64(chunks*d.chunkSamples) / d.RateHz
	if d.isMatrix() {
		// A few letters measure the scale poorly, and one lapse drags it down. Errors come from the tail of
		// the targets that are not watched, which the exponent measures on all of them.
		m.Scale = max(m.Scale, m.Idle.Exponent) * dataset.LetterShare(v.runs)
		h.Figures.Significance -= selectionBias(offered)
	} else {
		m.expect(&h.Figures)
	}
	return nil
}

// firstCandidate is where the search starts.
func (f *folds) firstCandidate() candidate {
	c := candidate{background{f.noise, f.all.Channels, false}, f.response, false}
	if !f.isMatrix() {
		c.channels, c.hasEnvelope = min(f.all.Channels, firstChannels), true
	}
	return c
}

// search tries one setting at a time, and keeps each change that separates held-out data better.
func (f *folds) search(top float64, progress func(float64)) candidate {
	chosen, needed := f.firstCandidate(), minGain
	if !f.isMatrix() {
		needed = max(minGain, 1+math.Pow(float64(f.Samples(searchPenalty))/f.all.Count, 2))
	}
	changes := f.changes()
	for i, change := range changes {
		progress(float64(i+1) / float64(len(changes)+2))
		tried := chosen
		change(&tried)
		if tried == chosen {
			continue
		}
		// A setting with which the fit fails is simply not the best.
		if score, err := f.separation(tried); err == nil && score > top*needed {
			chosen, top = tried, score
		}
	}
	return chosen
}

// changes lists the settings to try, in order.
func (f *folds) changes() []func(*candidate) {
	counts := linalg.Map([]int{16, maxChannels, 8, 4}, func(n int) int { return min(n, f.all.Channels) })
	return slices.Concat(
		tries(func(c *candidate) *float64 { return &c.Smoothness }, f.smoothnesses...),
		tries(func(c *candidate) *float64 { return &c.Shrinkage }, 0.03, 0.3),
		tries(func(c *candidate) *int { return &c.Length }, f.lengths...),
		tries(func(c *candidate) *bool { return &c.useRest }, len(f.rest) > 0),
		tries(func(c *candidate) *bool { return &c.hasEnvelope }, false),
		tries(func(c *candidate) *int { return &c.channels }, counts...),
		tries(func(c *candidate) *float64 { return &c.Ridge }, 1e-1, 1e-3, 1e-4),
		tries(func(c *candidate) *int { return &c.Past }, f.pasts...))
}

func tries[T any](field func(*candidate) *T, values ...T) []func(*candidate) {
	return linalg.Map(values, func(v T) func(*candidate) { return func(c *candidate) { *field(c) = v } })
}

func (f *folds) separation(c candidate) (float64, error) {
	fits, err := f.fit(c)
	if err != nil {
		return 0, err
	}
	p := f.predict(fits)
	p.correct(p.corrections())
	// A third of the surrogates rank settings as well as all do.
	some := linalg.Tabulate((len(f.surrogates)+2)/3, func(i int) int { return f.surrogates[3*i] })
	return p.accumulate(some).separation(), nil
}

// finish measures on held-out data how far to trust the evidence, then fits to all of the data.
func (f *folds) finish(model *Model, c candidate) (cumulativeScores, error) {
	for _, envelopes := range f.envelopes {
		clear(envelopes)
	}
	fits, err := f.fit(c)
	if err != nil {
		return cumulativeScores{}, err
	}
	p, all := f.predict(fits), f.withRest(f.all, c.background)
	model.noiseSettings, model.responseSettings = c.noiseSettings, c.response(all)
	model.Corrections, model.Moments = p.corrections(), all.Trimmed(model.shape(c.channels)).Pack()
	p.correct(model.Corrections)

	levels := f.noiseLevels(p, fits, model.Corrections)
	model.IdleNarrow = meanNarrow(f.noiseLevels(p.withoutResponse(), fits, model.Corrections))
	model.UsualNoise = usualNoise(levels)
	p.weigh(levels, model.UsualNoise)
	result := p.accumulate(f.surrogates)
	model.Scale = result.scale()
	model.Idle = f.fitNull(p.withoutResponse())
	rest, isEnough := f.nullAtRest(corrected(fits[0], model.Corrections), model)
	if isEnough && rest.Exponent < model.Idle.Exponent {
		model.Idle = rest
	}
	model.Components, err = model.refit(model.moments(c.channels), linalg.Indices(c.channels), model.Leak)
	return result, err
}

func (f *folds) noiseLevels(p *prediction, fits [][]component, corrections []correction,
) (levels []noiseLevel) {
	for i, fit := range fits {
		part := linalg.Over(len(levels), len(levels)+int(f.moments[i].Count))
		levels = append(levels, p.noiseLevels(corrected(fit, corrections), part)...)
	}
	return levels
}

// nullAtRest scores the predicted responses against the signal of a participant who saw no flicker.
func (f *folds) nullAtRest(fit []component, model *Model) (stopping.NullStatistics, bool) {
	rest, flicker := f.newPrediction(len(fit)), f.newPrediction(len(fit))
	rest.extend(fit, f.rest)
	samples := len(rest.z[0])
	if samples < f.Samples(minRest) {
		return stopping.NullStatistics{}, false
	}
	flicker.extend(fit, slices.Concat(f.parts[:]...))
	rest.m, rest.rivals = flicker.m, flicker.rivals
	levels, guard := rest.noiseLevels(fit, linalg.Over(0, samples)),
		newNoiseGuard(f.design, fit, model.IdleNarrow)
	rest.weigh(levels, model.UsualNoise)
	for t, level := range levels {
		rest.weights[t] *= guard.weigh(level.Narrow)
	}
	return f.fitNull(rest), true
}

// figureChunks returns the window of the cross-validated accuracy. A very short calibration gets a
// shorter one, so that there are several.
func (d design) figureChunks(runs []*dataset.Run) int {
	if !d.isMatrix() {
		return 2 * briefChunks
	}
	wanted := dataset.FigureSequences * dataset.SequenceSeconds(runs, d.Band)
	window := min(wanted, dataset.WatchedSeconds(runs, d.Band)/4)
	return max(1, int(math.Round(window*d.RateHz/float64(d.chunkSamples))))
}
