package decode

import (
	"math"
	"slices"
	"time"

	"fovea/paradigm"
)

const (
	maxChannels = 32
	// minGain is by how much a setting must beat the one it replaces, against chasing noise.
	minGain = 1.005
	// A code's search starts from firstChannels, and a change must gain more the shorter the
	// calibration: a quarter in twice searchDoubt, and a hundredth in ten times.
	firstChannels, searchDoubt = 8, 4 * time.Second
	// minRest is the least rest from which the idle statistics are measured.
	minRest = 8 * time.Second
)

// Train implements [stored]. It ranks the channels, chooses the settings by cross-validation, and
// then fits to all of the data.
func (m *whitenedModel) Train(file *modelFile, takes []*take, options trainOptions) error {
	m.Matrix = file.Paradigm == paradigm.P300
	d := m.design()
	offered := len(file.Channels)
	ranked, err := screenChannels(takes, file.Sizes, d, maxChannels)
	if err != nil {
		return err
	}
	for _, t := range takes {
		t.signal = pick(t.signal, ranked)
	}
	f := newFolds(takes, d)
	if len(f.decoys) == 0 {
		return errDegenerate
	}
	chosen, err := f.search(options.Progress)
	if err != nil {
		return err
	}
	file.narrow(ranked[:chosen.channels])
	model, result, err := f.finish(chosen)
	if err != nil {
		return err
	}
	*m = *model
	chunks := d.figureChunks(takes)
	file.Figures = measure(result.leads(chunks, chunks), len(takes[0].layout.Targets))
	file.Figures.Seconds = watchedSeconds(takes, d.band)
	file.Figures.WindowSeconds = float64(chunks*d.chunkSamples) / d.rateHz
	if d.isMatrix() {
		m.Scale *= letterShare(takes)
		file.Figures.Significance -= searchOptimism(offered)
	}
	return nil
}

// search tries one setting at a time, and keeps each change that separates held-out data better.
func (f *folds) search(progress func(float64)) (candidate, error) {
	chosen, needed := candidate{background{f.noise, f.all.channels, false}, f.response, false}, minGain
	if !f.isMatrix() {
		chosen.channels, chosen.hasEnvelope = min(f.all.channels, firstChannels), true
		needed = max(minGain, 1+math.Pow(float64(f.samples(searchDoubt))/f.all.count, 2))
	}
	top, err := f.separation(chosen)
	if err != nil {
		return chosen, err
	}
	changes := f.changes()
	for i, change := range changes {
		progress(float64(i+1) / float64(len(changes)+2))
		tried := chosen
		if change(&tried); tried == chosen {
			continue
		}
		// A setting with which the fit fails is simply not the best.
		if score, err := f.separation(tried); err == nil && score > top*needed {
			chosen, top = tried, score
		}
	}
	return chosen, nil
}

func (f *folds) changes() []func(*candidate) {
	var changes []func(*candidate)
	add := func(change func(*candidate)) { changes = append(changes, change) }
	for _, smoothness := range f.smoothnesses {
		add(func(c *candidate) { c.Smoothness = smoothness })
	}
	for _, shrinkage := range []float64{0.03, 0.3} {
		add(func(c *candidate) { c.Shrinkage = shrinkage })
	}
	for _, length := range f.lengths {
		add(func(c *candidate) { c.Length = length })
	}
	add(func(c *candidate) { c.useRest = len(f.rest) > 0 })
	add(func(c *candidate) { c.hasEnvelope = false })
	for _, channels := range []int{16, maxChannels, 8, 4} {
		add(func(c *candidate) { c.channels = min(channels, f.all.channels) })
	}
	for _, ridge := range []float64{1e-1, 1e-3, 1e-4} {
		add(func(c *candidate) { c.Ridge = ridge })
	}
	for _, past := range f.pasts {
		add(func(c *candidate) { c.Past = past })
	}
	return changes
}

func (f *folds) separation(c candidate) (float64, error) {
	fits, err := f.fit(c)
	if err != nil {
		return 0, err
	}
	p := f.predict(fits)
	p.correct(p.corrections())
	var some []int // a third of the decoys rank settings as well as all do
	for group := range slices.Chunk(f.decoys, 3) {
		some = append(some, group[0])
	}
	return p.contest(some).separation(), nil
}

// finish measures on held-out data how far to trust the evidence, then fits to all of the data.
func (f *folds) finish(c candidate) (*whitenedModel, contest, error) {
	fits, err := f.fit(c)
	if err != nil {
		return nil, contest{}, err
	}
	p := f.predict(fits)
	all := f.withRest(f.all, c.background)
	model := &whitenedModel{
		Matrix: f.isMatrix(), noiseSettings: c.noiseSettings, responseSettings: c.response(all),
		Corrections: p.corrections(),
		Moments:     all.trimmed(shape{c.channels, c.Past, c.Length, f.kinds}).pack(),
	}
	p.correct(model.Corrections)

	levels := f.noiseLevels(p, fits, model.Corrections)
	for _, level := range f.noiseLevels(p.withoutResponse(), fits, model.Corrections) {
		model.IdleNarrow += min(level.Narrow, noiseLimit) / float64(len(levels))
	}
	model.UsualNoise = usualNoise(levels)
	p.weigh(levels, model.UsualNoise)
	result := p.contest(f.decoys)
	model.Scale = result.scale()
	model.Idle = fitIdle(p.withoutResponse().contest(f.decoys).decoys, f.design)
	rest, isEnough := f.idleAtRest(corrected(fits[0], model.Corrections), model)
	if isEnough && rest.Exponent < model.Idle.Exponent {
		model.Idle = rest
	}
	model.Components, err = model.refit(model.moments(c.channels), upTo(c.channels))
	return model, result, err
}

func (f *folds) noiseLevels(p *prediction, fits [foldCount][]component, corrections []correction,
) (levels []noiseLevel) {
	for i, fit := range fits {
		part := span{len(levels), len(levels) + int(f.moments[i].count)}
		levels = append(levels, p.noiseLevels(corrected(fit, corrections), part)...)
	}
	return levels
}

// idleAtRest scores the predicted responses against the signal of a participant who saw no flicker.
func (f *folds) idleAtRest(fit []component, model *whitenedModel) (idleStatistics, bool) {
	rest, flicker := f.newPrediction(len(fit)), f.newPrediction(len(fit))
	rest.extend(fit, f.rest)
	samples := len(rest.z[0])
	if samples < f.samples(minRest) {
		return idleStatistics{}, false
	}
	flicker.extend(fit, slices.Concat(f.parts[:]...))
	rest.m, rest.rivals = flicker.m, flicker.rivals
	levels, caution := rest.noiseLevels(fit, span{0, samples}),
		newCaution(f.design, fit, model.IdleNarrow)
	rest.weigh(levels, model.UsualNoise)
	for t, level := range levels {
		rest.weights[t] *= caution.weigh(level.Narrow)
	}
	return fitIdle(rest.contest(f.decoys).decoys, f.design), true
}
