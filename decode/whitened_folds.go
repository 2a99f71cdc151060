package decode

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

const foldCount = 5

// stretch is a span of one take.
type stretch struct {
	*take
	span
}

func stretches(takes []*take, doing task) (all []stretch, samples int) {
	for _, t := range takes {
		for _, s := range t.spans(doing, maxLength) {
			all, samples = append(all, stretch{t, s}), samples+s.length()
		}
	}
	return all, samples
}

// cut divides stretches after so many samples.
func cut(all []stretch, samples int) (head, tail []stretch) {
	for _, s := range all {
		middle := s.from + max(0, min(samples, s.length()))
		samples -= s.length()
		if middle > s.from {
			head = append(head, stretch{s.take, span{s.from, middle}})
		}
		if middle < s.to {
			tail = append(tail, stretch{s.take, span{middle, s.to}})
		}
	}
	return head, tail
}

// folds holds the watched flicker in consecutive parts, each to be held out in turn, and the rest.
type folds struct {
	parts         [foldCount][]stretch
	moments       [foldCount]*moments
	all, ofRest   *moments
	rest          []stretch
	decoys        []int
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
}

func newFolds(takes []*take, b band) *folds {
	s := shape{len(takes[0].signal), maxPast, maxLength}
	f := &folds{all: newMoments(s), lastRegressed: map[int]regressed{}}
	sum := func(stretches []stretch) *moments {
		m := newMoments(s)
		for _, s := range stretches {
			m.add(s.signal, s.edges, s.span)
		}
		return m
	}
	left, samples := stretches(takes, watching)
	var rises []float64
	for _, s := range left {
		rises = append(rises, s.edges[0][s.from:s.to]...)
	}
	f.decoys = chooseDecoys(rises, b)
	for i := range f.parts {
		f.parts[i], left = cut(left, samples/foldCount)
		// A gap keeps one part's samples out of the next one's past.
		_, left = cut(left, maxPast)
		f.moments[i] = sum(f.parts[i])
		f.all = f.all.plus(1, f.moments[i])
	}
	rest, _ := stretches(takes, resting)
	f.rest, _ = cut(rest, 2*samples)
	f.ofRest = sum(f.rest)
	return f
}

func (f *folds) withRest(m *moments, b background) *moments {
	if b.useRest {
		return m.plus(1, f.ofRest)
	}
	return m
}

// fit returns, for each part, the components fitted to all the others.
func (f *folds) fit(c candidate) (fits [foldCount][]component, err error) {
	for i := range fits {
		last := f.lastRegressed[i]
		if last.background != c.background {
			others := f.withRest(f.all.plus(-1, f.moments[i]), c.background)
			last.innovations, err = regressOutPast(others, upTo(c.channels), c.noiseSettings)
			if err != nil {
				return fits, err
			}
			last.background = c.background
			f.lastRegressed[i] = last
		}
		if fits[i], err = last.fit(c.responseSettings); err != nil {
			return fits, err
		}
	}
	return fits, nil
}

// predict runs each part through its own fit, and joins the results end to end.
func (f *folds) predict(fits [foldCount][]component) *prediction {
	p := newPrediction(len(fits[0]))
	for i, components := range fits {
		p.extend(components, f.parts[i])
	}
	return p
}

// prediction holds z and m of each component over held-out samples.
type prediction struct {
	z, m    [][]float64
	weights []float64 // of the samples; nil counts all in full
}

func newPrediction(components int) *prediction {
	return &prediction{z: make([][]float64, components), m: make([][]float64, components)}
}

func (p *prediction) extend(components []component, stretches []stretch) {
	for _, s := range stretches {
		for i, c := range components {
			p.z[i] = appendFiltered(p.z[i], c.Signal, s.signal, s.span)
			p.m[i] = appendFiltered(p.m[i], c.Response, s.edges[:], s.span)
		}
	}
}

// appendFiltered appends the sum of the series, each through its taps, which are stored lag by lag.
func appendFiltered(out, taps []float64, series [][]float64, s span) []float64 {
	out = slices.Grow(out, s.length())
	added := out[len(out):][:s.length()]
	clear(added)
	for i, tap := range taps {
		if lag := i / len(series); tap != 0 {
			floats.AddScaled(added, tap, series[i%len(series)][s.from-lag:s.to-lag])
		}
	}
	return out[:len(out)+len(added)]
}
