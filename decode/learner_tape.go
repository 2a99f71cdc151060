package decode

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/internal/stats"
	"fovea/paradigm"
)

// All of these are in samples of the whitened band.
const (
	// lessonSamples are half a second, in which the gaze is taken to stay in one place.
	lessonSamples = 60
	tapeSamples   = 180 * lessonSamples
	// The background is fitted to the last noiseSamples. While the tape is shorter than youngSamples,
	// all of it is whitened again by each fit.
	noiseSamples, youngSamples = 80 * lessonSamples, 50 * lessonSamples
	// loudestInnovation is where a whitened sample is clipped.
	loudestInnovation = 4
)

// tape holds the latest flicker, sample by sample, with the pauses cut out.
type tape struct {
	signal    [][]float64 // for each channel
	faults    [][]fault
	usable    []bool
	edges     [][edgeKinds][]float64 // each target's events
	isAverage bool

	// white is what the background's past does not predict of each channel, and 0 where that is not
	// usable. It may lag behind the signal, by whole lessons.
	white [][]float64
	// shares has the usable share of each lesson in white.
	shares []float64
	sizes  []float64
	// filter turns the channels' present and past, over their sizes, into white. It may be nil.
	filter *mat.Dense
	events *events
}

func newTape(channels int, layout *paradigm.Layout) *tape {
	return &tape{
		signal: make([][]float64, channels), faults: make([][]fault, channels),
		white: make([][]float64, channels), edges: make([][edgeKinds][]float64, len(layout.Targets)),
		events: newEvents(whitenedBand(), layout),
	}
}

// add reports whether the sample was kept. A little of each pause is, to keep the trials apart.
func (t *tape) add(s *sample, shown *view) bool {
	const keptPause = 100 * time.Millisecond
	if shown.flickering {
		t.events.step(shown)
	} else if len(t.usable) == 0 || s.at-shown.end > keptPause {
		return false
	}
	for c, value := range s.values {
		t.signal[c], t.faults[c] = append(t.signal[c], value), append(t.faults[c], s.faults[c])
	}
	for k := range t.edges {
		for kind, edge := range t.events.values[k] {
			if !shown.flickering {
				edge = 0
			}
			t.edges[k][kind] = append(t.edges[k][kind], edge)
		}
	}
	t.usable = append(t.usable, shown.flickering && s.real && s.at-shown.onset >= onsetResponse)
	t.isAverage = s.isAverage
	return true
}

// forget drops the oldest lessons of a tape that has grown too long.
func (t *tape) forget() {
	lessons := max(0, len(t.usable)-tapeSamples) / lessonSamples
	n, whitened := lessons*lessonSamples, min(lessons, len(t.shares))
	for c := range t.signal {
		t.signal[c], t.faults[c] = slices.Delete(t.signal[c], 0, n), slices.Delete(t.faults[c], 0, n)
		t.white[c] = slices.Delete(t.white[c], 0, whitened*lessonSamples)
	}
	for k := range t.edges {
		for kind, edges := range t.edges[k] {
			t.edges[k][kind] = slices.Delete(edges, 0, n)
		}
	}
	t.usable, t.shares = slices.Delete(t.usable, 0, n), slices.Delete(t.shares, 0, whitened)
}

// tamed returns a span of each channel over its size, clipped, and 0 where it is at fault.
func (t *tape) tamed(s span) [][]float64 {
	tamed := make([][]float64, len(t.signal))
	for c, size := range t.sizes {
		tamed[c] = make([]float64, s.length())
		for i := max(0, s.from); size > 0 && i < s.to; i++ {
			if t.faults[c][i] == healthy {
				tamed[c][i-s.from] = clipped(t.signal[c][i]/size, loudest)
			}
		}
	}
	return tamed
}

func (t *tape) fitBackground() {
	recent := span{max(0, len(t.usable)-noiseSamples), len(t.usable)}
	t.sizes = make([]float64, len(t.signal))
	for c, values := range t.signal {
		const stride = 7
		var magnitudes []float64
		for i := recent.from; i < recent.to; i += stride {
			if t.usable[i] && t.faults[c][i] == healthy {
				magnitudes = append(magnitudes, math.Abs(values[i]))
			}
		}
		t.sizes[c] = stats.LowerMedian(magnitudes)
	}
	m := newMoments(shape{channels: len(t.signal), past: learnerPast})
	m.add(t.tamed(recent), nil, span{learnerPast, recent.length()})
	// With a signal that does not vary there is no filter, and so nothing to learn from.
	t.filter, _ = whiteningFilter(m)
	if len(t.usable) < youngSamples {
		t.shares = t.shares[:0]
	}
}

// whiten brings white up to the last whole lesson.
func (t *tape) whiten() {
	for len(t.shares) < len(t.usable)/lessonSamples {
		from := len(t.shares) * lessonSamples
		white, usable := t.whitened(from), 0.0
		for i, isUsable := range t.usable[from:][:lessonSamples] {
			for c := range t.white {
				if white.Set(c, i, clipped(white.At(c, i), loudestInnovation)); !isUsable {
					white.Set(c, i, 0)
				}
			}
			if isUsable {
				usable++
			}
		}
		// A loud lesson counts for less, as a Gaussian's evidence falls with its variance.
		all := white.RawMatrix().Data
		floats.Scale(1/max(1, floats.Dot(all, all)/float64(len(all))), all)
		for c := range t.white {
			t.white[c] = append(t.white[c][:from], white.RawRowView(c)...)
		}
		t.shares = append(t.shares, usable/lessonSamples)
	}
}

func (t *tape) whitened(from int) *mat.Dense {
	if t.filter == nil {
		return mat.NewDense(len(t.signal), lessonSamples, nil)
	}
	tamed := t.tamed(span{from - learnerPast, from + lessonSamples})
	return unpredicted(t.filter, tamed, span{learnerPast, learnerPast + lessonSamples})
}

// last returns the span of so many of the latest whitened lessons, less what has too little past.
func (t *tape) last(lessons int) span {
	end := len(t.shares) * lessonSamples
	return span{max(basisLength+lateSamples, end-lessons*lessonSamples), end}
}

// mixed returns a span of the whitened channels through a spatial filter.
func (t *tape) mixed(spatial []float64, s span) []float64 {
	return appendFiltered(nil, spatial, t.white, s)
}
