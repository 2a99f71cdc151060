package decode

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/internal/stats"
)

const (
	// A stretch of artefactSpan with artefactRatio times the usual power is left out of training.
	artefactSpan  = 250 * time.Millisecond
	artefactRatio = 5
)

// screenChannels divides each channel by its size, discards artefacts, and returns the best channels.
func screenChannels(takes []*take, sizes []float64, d design, most int) ([]int, error) {
	for _, t := range takes {
		for c, channel := range t.signal {
			floats.Scale(1/sizes[c], channel)
		}
	}
	discardArtefacts(takes, d)
	if err := checkEnough(takes, d.band); err != nil {
		return nil, err
	}
	return rankChannels(takes, d, most)
}

// discardArtefacts drops blinks, pops and muscle bursts, which would rule a least-squares fit. The
// channels must have been brought to one size.
func discardArtefacts(takes []*take, d design) {
	step := d.samples(artefactSpan)
	for _, t := range takes {
		var powers []float64
		for from := 0; from+step <= len(t.tasks); from += step {
			power := 0.0
			for _, channel := range t.signal {
				// Differences make light of alpha and blinks, which the model can learn to cancel.
				change := floats.Distance(channel[from+1:from+step], channel[from:from+step-1], 2)
				power += change * change
			}
			powers = append(powers, power)
		}
		limit := artefactRatio * stats.LowerMedian(slices.Clone(powers))
		for i, power := range powers {
			if power > limit {
				t.discard(span{i * step, (i+1)*step + d.maxPast})
			}
		}
	}
}

// rankChannels returns up to most channels, each the one that adds most to what the events explain
// of those before it. So it finds the channels that cancel noise as well as those that respond.
func rankChannels(takes []*take, d design, most int) ([]int, error) {
	m := newMoments(shape{len(takes[0].signal), 0, d.maxLength, d.kinds})
	flatten, signal := flattener(takes), make([][]float64, m.channels)
	for _, t := range takes {
		for _, s := range t.spans(watching, d.maxLength) {
			// Only a piece is flattened at a time, to spare a copy of the whole signal.
			for piece := range s.pieces(m.channels + d.kinds) {
				first := piece.from - d.maxLength
				for c, values := range t.signal {
					signal[c] = flatten(signal[c], values[first:piece.to])
				}
				var edges [edgeKinds][]float64
				for kind := range d.kinds {
					edges[kind] = t.edges[kind][first:]
				}
				m.add(signal, edges[:], span{d.maxLength, piece.to - first})
			}
		}
	}
	x := m.signals(upTo(m.channels), 0, 0)
	total := submatrix(m.sum, x, x)
	explained, err := explainedByEvents(m, total, d)
	if err != nil {
		return nil, err
	}
	return rankByShare(explained, total, most), nil
}

// explainedByEvents returns the part of the channels' products that follows the events. For a code it
// counts only the strongest responses, since in a short calibration the others are chance.
func explainedByEvents(m *moments, total *mat.Dense, d design) (*mat.Dense, error) {
	x, e := m.signals(upTo(m.channels), 0, 0), m.events(m.length)
	cross, events := submatrix(m.sum, x, e), ridged(submatrix(m.sum, e, e), 1e-2)
	if d.isMatrix() {
		weights, err := solve(events, cross.T())
		if err != nil {
			return nil, err
		}
		return product(cross, weights), nil
	}
	signal := ridged(total, spatialRidge)
	events, err := withEnvelope(signal, events, cross, m.count)
	if err != nil {
		return nil, err
	}
	_, responses, _, err := canonical(signal, events, cross, maxComponents)
	if err != nil {
		return nil, err
	}
	patterns := product(cross, responses)
	patterns.Apply(func(_, i int, v float64) float64 { return v * d.credence(i, m.count) }, patterns)
	return product(patterns, patterns.T()), nil
}

func rankByShare(explained, total *mat.Dense, most int) []int {
	n, _ := total.Dims()
	floor := 1e-3 * total.Trace() / float64(n)
	var ranked []int
	for len(ranked) < min(n, most) {
		shares := make([]float64, n)
		for c := range shares {
			if shares[c] = explained.At(c, c) / (total.At(c, c) + floor); slices.Contains(ranked, c) {
				shares[c] = math.Inf(-1)
			}
		}
		next := floats.MaxIdx(shares)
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
func flattener(takes []*take) func(into, values []float64) []float64 {
	var r [3]float64
	for _, t := range takes {
		for _, s := range t.spans(watching, len(r)) {
			for _, values := range t.signal {
				for lag := range r {
					r[lag] += floats.Dot(values[s.from:s.to], values[s.from-lag:s.to-lag])
				}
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
