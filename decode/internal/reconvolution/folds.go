package reconvolution

import (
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
	lastRegressed map[int]regressed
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

func newFolds(runs []*dataset.Run, d design) *folds {
	s := linalg.Shape{Channels: len(runs[0].Signal), Past: d.maxPast, Length: d.maxLength, Kinds: d.kinds}
	f := &folds{design: d, all: linalg.NewMoments(s), lastRegressed: map[int]regressed{}}
	sum := func(segments []dataset.Segment) *linalg.Moments {
		m := linalg.NewMoments(s)
		for _, s := range segments {
			m.Add(s.Signal, s.Edges[:], s.Span)
		}
		return m
	}
	left, samples := dataset.Segments(runs, dataset.Watching, d.maxLength)
	if d.isMatrix() {
		f.surrogates = linalg.Indices(dataset.RivalCount(runs))
	} else {
		f.surrogates = chooseSurrogates(left, d.Band)
	}
	for i := range f.parts {
		f.parts[i], left = dataset.Cut(left, samples/dataset.FoldCount)
		// A gap keeps one part's samples out of the next one's past.
		_, left = dataset.Cut(left, d.maxPast)
		f.moments[i] = sum(f.parts[i])
		f.all = f.all.Plus(1, f.moments[i])
	}
	rest, _ := dataset.Segments(runs, dataset.Resting, d.maxLength)
	f.rest, _ = dataset.Cut(rest, 2*samples)
	f.ofRest = sum(f.rest)
	return f
}

func (f *folds) withRest(m *linalg.Moments, b background) *linalg.Moments {
	if b.useRest {
		return m.Plus(1, f.ofRest)
	}
	return m
}

// fit returns, for each part, the components fitted to all the others.
func (f *folds) fit(c candidate) (fits [dataset.FoldCount][]component, err error) {
	for i := range fits {
		last := f.lastRegressed[i]
		if last.background != c.background {
			others := f.withRest(f.all.Plus(-1, f.moments[i]), c.background)
			last.innovations, err = regressOutPast(others, linalg.Indices(c.channels), c.noiseSettings)
			if err != nil {
				return fits, err
			}
			last.background = c.background
			f.lastRegressed[i] = last
		}
		if fits[i], err = last.fit(c.response(last.of)); err != nil {
			return fits, err
		}
	}
	return fits, nil
}

// predict runs each part through its own fit, and joins the results end to end.
func (f *folds) predict(fits [dataset.FoldCount][]component) *prediction {
	p := f.newPrediction(len(fits[0]))
	for i := range p.z {
		p.z[i], p.m[i] = make([]float64, 0, int(f.all.Count)), make([]float64, 0, int(f.all.Count))
	}
	for i, components := range fits {
		p.extend(components, f.parts[i])
	}
	return p
}

// prediction holds z and m of each component over held-out samples.
type prediction struct {
	design
	z, m    [][]float64
	rivals  [][][]float64 // m again for each of a matrix's other targets
	weights []float64     // of the samples; nil counts all in full
}

func (f *folds) newPrediction(components int) *prediction {
	p := &prediction{design: f.design, z: make([][]float64, components), m: make([][]float64, components)}
	if f.isMatrix() {
		for range f.surrogates {
			p.rivals = append(p.rivals, make([][]float64, components))
		}
	}
	return p
}

func (p *prediction) extend(components []component, segments []dataset.Segment) {
	for _, s := range segments {
		for i, c := range components {
			p.z[i] = linalg.AppendFiltered(p.z[i], c.Signal, s.Signal, s.Span)
			p.m[i] = linalg.AppendFiltered(p.m[i], c.Response, s.Edges[:p.kinds], s.Span)
			for j, m := range p.rivals {
				m[i] = linalg.AppendFiltered(m[i], c.Response, s.Rivals[j:j+1], s.Span)
			}
		}
	}
}
