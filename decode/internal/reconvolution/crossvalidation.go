package reconvolution

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
)

// folds holds the watched flicker in consecutive parts, each to be held out in turn, and the rest.
type folds struct {
	design
	parts         [dataset.FoldCount][]dataset.Segment
	moments       [dataset.FoldCount]*linalg.Moments
	all, ofRest   *linalg.Moments
	rest          []dataset.Segment
	surrogates    []int // delays of a code, or the numbers of a matrix's rivals
	leak          []float64
	lastRegressed map[int]regressed
	// envelopes are each fold's, by their length. They are costly, and hardly depend on the other
	// settings.
	envelopes [dataset.FoldCount]map[int][]float64
}

// regressed saves the costly half of a fold's fit while only the response's settings change.
type regressed struct {
	background
	*innovations
}

// background is every choice that bears on the prediction of the background.
type background struct {
	noiseSettings
	channels int  // how many of the ranked ones are used
	useRest  bool // whether it is fitted to rest as well as to flicker
}

type candidate struct {
	background
	responseSettings
	hasEnvelope bool
}

// response returns the settings for a fit to these moments.
func (c candidate) response(m *linalg.Moments) responseSettings {
	if c.hasEnvelope {
		c.Samples = m.Count
	}
	return c.responseSettings
}

func newFolds(runs []*dataset.Run, d design, leak []float64) *folds {
	s := linalg.Shape{Channels: len(runs[0].Signal), Past: d.maxPast, Length: d.maxLength, Kinds: d.kinds}
	f := &folds{design: d, leak: leak, all: linalg.NewMoments(s), lastRegressed: map[int]regressed{}}
	left, samples := dataset.Segments(runs, dataset.Watching, d.maxLength)
	if d.isMatrix() {
		f.surrogates = linalg.Indices(dataset.RivalCount(runs))
	} else {
		f.surrogates = d.chooseSurrogates(left)
	}
	for i := range f.parts {
		f.parts[i], left = dataset.Cut(left, samples/dataset.FoldCount)
		// A gap keeps one part's samples out of the next one's past.
		_, left = dataset.Cut(left, d.maxPast)
		f.moments[i], f.envelopes[i] = sumMoments(s, f.parts[i]), map[int][]float64{}
		f.all = f.all.Plus(1, f.moments[i])
	}
	rest, _ := dataset.Segments(runs, dataset.Resting, d.maxLength)
	f.rest, _ = dataset.Cut(rest, 2*samples)
	f.ofRest = sumMoments(s, f.rest)
	return f
}

func (f *folds) withRest(m *linalg.Moments, b background) *linalg.Moments {
	if b.useRest {
		return m.Plus(1, f.ofRest)
	}
	return m
}

// fit returns, for each part, the components fitted to all the others.
func (f *folds) fit(c candidate) (fits [][]component, err error) {
	fits = make([][]component, len(f.parts))
	for i := range fits {
		last := f.lastRegressed[i]
		if last.background != c.background {
			others := f.withRest(f.all.Plus(-1, f.moments[i]), c.background)
			last.innovations, err = regressOutPast(others, linalg.Indices(c.channels), c.noiseSettings,
				f.leak)
			if err != nil {
				return fits, err
			}
			last.background = c.background
			f.lastRegressed[i] = last
		}
		if fits[i], err = last.fit(f.design, c.response(last.of), f.envelopes[i]); err != nil {
			return fits, err
		}
	}
	return fits, nil
}

// predict runs each part through its own fit, and joins the results end to end.
func (f *folds) predict(fits [][]component) *prediction {
	p := f.newPrediction(len(fits[0]))
	for i := range p.z {
		p.z[i], p.m[i] = make([]float64, 0, int(f.all.Count)), make([]float64, 0, int(f.all.Count))
	}
	for i, components := range fits {
		p.extend(components, f.parts[i])
	}
	return p
}

func sumMoments(shape linalg.Shape, segments []dataset.Segment) *linalg.Moments {
	m := linalg.NewMoments(shape)
	for _, s := range segments {
		m.Add(s.Signal, s.Edges[:], s.Span)
	}
	return m
}

// chooseSurrogates returns delays, in samples, that turn the watched code into rivals that were never
// shown. None comes near a whole number of cycles.
func (d design) chooseSurrogates(watched []dataset.Segment) []int {
	var rises []float64
	for _, s := range watched {
		rises = append(rises, s.Edges[0][s.From:s.To]...)
	}
	rises = rises[:min(len(rises), d.Samples(20*time.Second))]
	resembles := func(delay int) bool {
		head, tail := rises[:len(rises)-delay], rises[delay:]
		return floats.Dot(head, tail) > 0.6*floats.Dot(tail, tail)
	}
	var surrogates []int
	for _, delay := range d.surrogateDelays(len(rises) / 2) {
		if len(surrogates) < dataset.MaxSurrogates &&
			!slices.ContainsFunc([]int{delay - 2, delay - 1, delay, delay + 1, delay + 2}, resembles) {
			surrogates = append(surrogates, delay)
		}
	}
	return surrogates
}
