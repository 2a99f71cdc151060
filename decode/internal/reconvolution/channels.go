package reconvolution

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// ScreenChannels divides each channel by its size, discards artefacts, and returns the best channels.
func ScreenChannels(runs []*dataset.Run, h *method.Header, most int) ([]int, error) {
	d := (&Model{Matrix: h.Paradigm == paradigm.P300}).design()
	if err := normalise(runs, h, d); err != nil {
		return nil, err
	}
	return rankChannels(runs, d, scaledLeak(h), most)
}

func normalise(runs []*dataset.Run, h *method.Header, d design) error {
	for _, t := range runs {
		for c, channel := range t.Signal {
			floats.Scale(1/h.Sizes[c], channel)
		}
	}
	discardArtefacts(runs, d)
	return dataset.CheckEnough(runs, d.Band)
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
func rankChannels(runs []*dataset.Run, d design, leak []float64, most int) ([]int, error) {
	d.kinds = min(d.kinds, edgeKinds)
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
	floor := 1e-3 * total.Trace() / float64(m.Channels)
	explained, err := explainedByEvents(m, blindTo(leak, linalg.Ridged(total, spatialRidge)), d)
	if err != nil {
		return nil, err
	}
	return rankByShare(explained, mat.DenseCopyOf(blindTo(leak, linalg.Ridged(total, 0))), floor,
		most), nil
}

// explainedByEvents returns the part of the channels' products that follows the events. For a code it
// counts only the strongest responses, since in a short calibration the others are chance.
func explainedByEvents(m *linalg.Moments, signal *mat.SymDense, d design) (*mat.Dense, error) {
	x, e := m.Signals(linalg.Indices(m.Channels), 0, 0), m.Events(m.Length)
	cross, events := m.Block(x, e), linalg.Ridged(m.Block(e, e), 1e-2)
	if d.isMatrix() {
		weights, err := linalg.Solve(events, cross.T())
		if err != nil {
			return nil, err
		}
		return linalg.Mul(cross, weights), nil
	}
	envelope, err := d.learnEnvelope(signal, events, cross, m.Count)
	if err != nil {
		return nil, err
	}
	_, responses, _, err := linalg.RidgeCCA(signal, withEnvelope(events, envelope), cross, maxComponents)
	if err != nil {
		return nil, err
	}
	patterns := linalg.Mul(cross, responses)
	patterns.Apply(func(_, i int, v float64) float64 { return v * d.rankWeight(i, m.Count) }, patterns)
	return linalg.Mul(patterns, patterns.T()), nil
}

func rankByShare(explained, total *mat.Dense, floor float64, most int) []int {
	n, _ := total.Dims()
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
