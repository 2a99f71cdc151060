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

func stretches(takes []*take, doing task, first int) (all []stretch, samples int) {
	for _, t := range takes {
		for _, s := range t.spans(doing, first) {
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
	design
	parts         [foldCount][]stretch
	moments       [foldCount]*moments
	all, ofRest   *moments
	rest          []stretch
	decoys        []int // delays of a code, or the numbers of a matrix's rivals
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
func (c candidate) response(m *moments) responseSettings {
	if c.hasEnvelope {
		c.Samples = m.count
	}
	return c.responseSettings
}

func newFolds(takes []*take, d design) *folds {
	s := shape{len(takes[0].signal), d.maxPast, d.maxLength, d.kinds}
	f := &folds{design: d, all: newMoments(s), lastRegressed: map[int]regressed{}}
	sum := func(stretches []stretch) *moments {
		m := newMoments(s)
		for _, s := range stretches {
			m.add(s.signal, s.edges[:], s.span)
		}
		return m
	}
	left, samples := stretches(takes, watching, d.maxLength)
	if d.isMatrix() {
		f.decoys = upTo(rivalCount(takes))
	} else {
		f.decoys = chooseDecoys(left, d.band)
	}
	for i := range f.parts {
		f.parts[i], left = cut(left, samples/foldCount)
		// A gap keeps one part's samples out of the next one's past.
		_, left = cut(left, d.maxPast)
		f.moments[i] = sum(f.parts[i])
		f.all = f.all.plus(1, f.moments[i])
	}
	rest, _ := stretches(takes, resting, d.maxLength)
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
		if fits[i], err = last.fit(c.response(last.of)); err != nil {
			return fits, err
		}
	}
	return fits, nil
}

// predict runs each part through its own fit, and joins the results end to end.
func (f *folds) predict(fits [foldCount][]component) *prediction {
	p := f.newPrediction(len(fits[0]))
	for i := range p.z {
		p.z[i], p.m[i] = make([]float64, 0, int(f.all.count)), make([]float64, 0, int(f.all.count))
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
		for range f.decoys {
			p.rivals = append(p.rivals, make([][]float64, components))
		}
	}
	return p
}

func (p *prediction) extend(components []component, stretches []stretch) {
	for _, s := range stretches {
		for i, c := range components {
			p.z[i] = appendFiltered(p.z[i], c.Signal, s.signal, s.span)
			p.m[i] = appendFiltered(p.m[i], c.Response, s.edges[:p.kinds], s.span)
			for j, m := range p.rivals {
				m[i] = appendFiltered(m[i], c.Response, s.rivals[j:j+1], s.span)
			}
		}
	}
}

// appendFiltered appends the sum of the series, each through its taps, which are stored lag by lag.
func appendFiltered(out, taps []float64, series [][]float64, s span) []float64 {
	out = slices.Grow(out, s.length())
	added := out[len(out):][:s.length()]
	clear(added)
	for piece := range s.pieces(max(len(series), 64)) { // so that the sum stays in the nearest cache
		sum := added[piece.from-s.from : piece.to-s.from]
		for i, tap := range taps {
			if lag := i / len(series); tap != 0 {
				floats.AddScaled(sum, tap, series[i%len(series)][piece.from-lag:piece.to-lag])
			}
		}
	}
	return out[:len(out)+len(added)]
}
