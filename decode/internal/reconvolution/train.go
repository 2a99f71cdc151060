package reconvolution

import (
	"math"
	"slices"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// Train implements [method.Model]. It ranks the channels, chooses the settings by cross-validation, and
// then fits to all of the data.
func (m *Model) Train(header *method.Header, runs []*dataset.Run, options method.Options) error {
	m.Matrix = header.Paradigm == paradigm.P300
	d := m.design()
	offered := len(header.Channels)
	ranked, err := ScreenChannels(runs, header.Sizes, d, maxChannels)
	if err != nil {
		return err
	}
	for _, t := range runs {
		t.Signal = linalg.Pick(t.Signal, ranked)
	}
	f := newFolds(runs, d)
	if len(f.surrogates) == 0 {
		return linalg.ErrDegenerate
	}
	chosen, err := f.search(options.Progress)
	if err != nil {
		return err
	}
	header.Narrow(ranked[:chosen.channels])
	model, result, err := f.finish(chosen)
	if err != nil {
		return err
	}
	*m = *model
	chunks := d.figureChunks(runs)
	header.Figures = method.Measure(result.leads(chunks, chunks), len(runs[0].Layout.Targets))
	header.Figures.Seconds = dataset.WatchedSeconds(runs, d.Band)
	header.Figures.WindowSeconds = float64(chunks*d.chunkSamples) / d.RateHz
	if d.isMatrix() {
		m.Scale *= dataset.LetterShare(runs)
		header.Figures.Significance -= selectionBias(offered)
	}
	return nil
}

// search tries one setting at a time, and keeps each change that separates held-out data better.
func (f *folds) search(progress func(float64)) (candidate, error) {
	chosen, needed := candidate{background{f.noise, f.all.Channels, false}, f.response, false}, minGain
	if !f.isMatrix() {
		chosen.channels, chosen.hasEnvelope = min(f.all.Channels, firstChannels), true
		needed = max(minGain, 1+math.Pow(float64(f.Samples(searchPenalty))/f.all.Count, 2))
	}
	top, err := f.separation(chosen)
	if err != nil {
		return chosen, err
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
		add(func(c *candidate) { c.channels = min(channels, f.all.Channels) })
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
	var some []int // a third of the surrogates rank settings as well as all do
	for group := range slices.Chunk(f.surrogates, 3) {
		some = append(some, group[0])
	}
	return p.accumulate(some).separation(), nil
}

// finish measures on held-out data how far to trust the evidence, then fits to all of the data.
func (f *folds) finish(c candidate) (*Model, cumulativeScores, error) {
	fits, err := f.fit(c)
	if err != nil {
		return nil, cumulativeScores{}, err
	}
	p := f.predict(fits)
	all := f.withRest(f.all, c.background)
	model := &Model{
		Matrix: f.isMatrix(), noiseSettings: c.noiseSettings, responseSettings: c.response(all),
		Corrections: p.corrections(),
		Moments:     all.Trimmed(linalg.Shape{Channels: c.channels, Past: c.Past, Length: c.Length, Kinds: f.kinds}).Pack(),
	}
	p.correct(model.Corrections)

	levels := f.noiseLevels(p, fits, model.Corrections)
	for _, level := range f.noiseLevels(p.withoutResponse(), fits, model.Corrections) {
		model.IdleNarrow += min(level.Narrow, noiseLimit) / float64(len(levels))
	}
	model.UsualNoise = usualNoise(levels)
	p.weigh(levels, model.UsualNoise)
	result := p.accumulate(f.surrogates)
	model.Scale = result.scale()
	model.Idle = fitNull(p.withoutResponse().accumulate(f.surrogates).surrogates, f.design)
	rest, isEnough := f.nullAtRest(corrected(fits[0], model.Corrections), model)
	if isEnough && rest.Exponent < model.Idle.Exponent {
		model.Idle = rest
	}
	model.Components, err = model.refit(model.moments(c.channels), linalg.Indices(c.channels))
	return model, result, err
}

func (f *folds) noiseLevels(p *prediction, fits [dataset.FoldCount][]component, corrections []correction,
) (levels []noiseLevel) {
	for i, fit := range fits {
		part := linalg.Span{From: len(levels), To: len(levels) + int(f.moments[i].Count)}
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
	levels, guard := rest.noiseLevels(fit, linalg.Span{From: 0, To: samples}),
		newNoiseGuard(f.design, fit, model.IdleNarrow)
	rest.weigh(levels, model.UsualNoise)
	for t, level := range levels {
		rest.weights[t] *= guard.weigh(level.Narrow)
	}
	return fitNull(rest.accumulate(f.surrogates).surrogates, f.design), true
}

// selectionBias is taken off a matrix's significance, for its few flashes let the choice of channels,
// settings and gains make much of chance. With no response, the significance averaged 3.1 from 8
// channels and 5.7 from 100. This brings both to about 1.5.
func selectionBias(channels int) float64 { return 0.9 * math.Log(float64(max(4, channels))) }

// figureChunks returns the window of the cross-validated accuracy. A very short calibration gets a
// shorter one, so that there are several.
func (d design) figureChunks(runs []*dataset.Run) int {
	if !d.isMatrix() {
		return 2 * briefChunks
	}
	window := min(dataset.FigureSequences*dataset.SequenceSeconds(runs, d.Band), dataset.WatchedSeconds(runs, d.Band)/4)
	return max(1, int(math.Round(window*d.RateHz/float64(d.chunkSamples))))
}
