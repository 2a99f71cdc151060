package reconvolution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/stopping"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// Train ranks the channels, chooses the settings by cross-validation, and then fits to all of the data.
func (m *Model) Train(h *method.Header, runs []*dataset.Run, options method.Options) error {
	m.Matrix = h.Paradigm == paradigm.P300
	d, offered := m.design(), len(h.Channels)
	ranked, err := ScreenChannels(runs, h, maxChannels)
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
	h.Narrow(ranked[:chosen.channels])
	result, err := f.finish(m, chosen)
	if err != nil {
		return err
	}
	chunks := d.figureChunks(runs)
	h.Figures = method.Measure(result.leads(chunks, chunks), len(runs[0].Layout.Targets))
	h.Figures.Seconds = dataset.WatchedSeconds(runs, d.Band)
	h.Figures.WindowSeconds = float64(chunks*d.chunkSamples) / d.RateHz
	if d.isMatrix() {
		m.Scale *= dataset.LetterShare(runs)
		h.Figures.Significance -= selectionBias(offered)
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
	model.Components, err = model.refit(model.moments(c.channels), linalg.Indices(c.channels))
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

// ScreenChannels divides each channel by its size, discards artefacts, and returns the best channels.
func ScreenChannels(runs []*dataset.Run, h *method.Header, most int) ([]int, error) {
	d := (&Model{Matrix: h.Paradigm == paradigm.P300}).design()
	for _, t := range runs {
		for c, channel := range t.Signal {
			floats.Scale(1/h.Sizes[c], channel)
		}
	}
	discardArtefacts(runs, d)
	if err := dataset.CheckEnough(runs, d.Band); err != nil {
		return nil, err
	}
	return rankChannels(runs, d, most)
}

// discardArtefacts drops blinks, pops and muscle bursts, which would rule a least-squares fit. The
// channels must have been brought to one size.
func discardArtefacts(runs []*dataset.Run, d design) {
	step := d.Samples(artefactSpan)
	for _, t := range runs {
		var powers []float64
		for from := 0; from+step <= len(t.Labels); from += step {
			power := 0.0
			for _, channel := range t.Signal {
				// Differences make light of alpha and blinks, which the model can learn to cancel.
				change := floats.Distance(channel[from+1:from+step], channel[from:from+step-1], 2)
				power += change * change
			}
			powers = append(powers, power)
		}
		limit := artefactRatio * stats.LowerMedian(slices.Clone(powers))
		for i, power := range powers {
			if power > limit {
				t.Discard(i*step, (i+1)*step+d.maxPast)
			}
		}
	}
}

// rankChannels returns up to most channels, each the one that adds most to what the events explain
// of those before it. So it finds the channels that cancel noise as well as those that respond.
func rankChannels(runs []*dataset.Run, d design, most int) ([]int, error) {
	flatten, signal := flattener(runs), make([][]float64, len(runs[0].Signal))
	m := linalg.NewMoments(linalg.Shape{Channels: len(signal), Length: d.maxLength, Kinds: d.kinds})
	watched, _ := dataset.Segments(runs, dataset.Watching, d.maxLength)
	for _, s := range watched {
		// Only a piece is flattened at a time, to spare a copy of the whole signal.
		for _, piece := range s.Pieces(m.Channels + d.kinds) {
			first := piece.From - d.maxLength
			for c, values := range s.Signal {
				signal[c] = flatten(signal[c], values[first:piece.To])
			}
			edges := [][]float64{s.Edges[0][first:], s.Edges[1][first:]}
			m.Add(signal, edges, linalg.Over(d.maxLength, piece.To-first))
		}
	}
	x := m.Signals(linalg.Indices(m.Channels), 0, 0)
	total := m.Block(x, x)
	explained, err := explainedByEvents(m, total, d)
	if err != nil {
		return nil, err
	}
	return rankByShare(explained, total, most), nil
}

// explainedByEvents returns the part of the channels' products that follows the events. For a code it
// counts only the strongest responses, since in a short calibration the others are chance.
func explainedByEvents(m *linalg.Moments, total *mat.Dense, d design) (*mat.Dense, error) {
	x, e := m.Signals(linalg.Indices(m.Channels), 0, 0), m.Events(m.Length)
	cross, events := m.Block(x, e), linalg.Ridged(m.Block(e, e), 1e-2)
	if d.isMatrix() {
		weights, err := linalg.Solve(events, cross.T())
		if err != nil {
			return nil, err
		}
		return linalg.Mul(cross, weights), nil
	}
	signal := linalg.Ridged(total, spatialRidge)
	events, err := withEnvelope(signal, events, cross, m.Count)
	if err != nil {
		return nil, err
	}
	_, responses, _, err := linalg.CCA(signal, events, cross, maxComponents)
	if err != nil {
		return nil, err
	}
	patterns := linalg.Mul(cross, responses)
	patterns.Apply(func(_, i int, v float64) float64 { return v * d.rankWeight(i, m.Count) }, patterns)
	return linalg.Mul(patterns, patterns.T()), nil
}

func rankByShare(explained, total *mat.Dense, most int) []int {
	n, _ := total.Dims()
	floor := 1e-3 * total.Trace() / float64(n)
	var ranked []int
	for len(ranked) < min(n, most) {
		share := func(c int) float64 { return explained.At(c, c) / (total.At(c, c) + floor) }
		next := linalg.ArgMax(n, ranked, share)
		ranked = append(ranked, next)
		// Each channel becomes its remainder after regression on the chosen one.
		slope := mat.Col(nil, next, total)
		floats.Scale(1/(total.At(next, next)+floor), slope)
		for _, m := range []*mat.Dense{explained, total} {
			with := mat.Col(nil, next, m)
			m.Apply(func(i, j int, v float64) float64 {
				return v - slope[i]*with[j] - slope[j]*with[i] + slope[i]*slope[j]*with[next]
			}, m)
		}
	}
	return ranked
}

// flattener returns a filter that roughly whitens all channels alike: the error of the second-order
// prediction that suits them best together.
func flattener(runs []*dataset.Run) func(into, values []float64) []float64 {
	var r [3]float64
	watched, _ := dataset.Segments(runs, dataset.Watching, len(r))
	for _, s := range watched {
		for _, values := range s.Signal {
			for lag := range r {
				r[lag] += floats.Dot(values[s.From:s.To], values[s.From-lag:s.To-lag])
			}
		}
	}
	r[0] *= 1.01
	det := r[0]*r[0] - r[1]*r[1]
	a1, a2 := r[1]*(r[0]-r[2])/det, (r[0]*r[2]-r[1]*r[1])/det
	return func(into, values []float64) []float64 {
		flat := append(into[:0], values...)
		for i := 2; i < len(values); i++ {
			flat[i] -= a1*values[i-1] + a2*values[i-2]
		}
		return flat
	}
}
