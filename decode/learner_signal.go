package decode

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/internal/stats"
)

const (
	// A response lasts basisLength samples, and is a sum of basisSize shapes.
	basisLength, basisSize = 36, 32
	learnerPast            = 4
	// pastPrior is the prior on the background's predictor, in samples that show no dependence.
	pastPrior = 30
	// loudest is where a sample is clipped, in its channel's median magnitudes.
	loudest = 10
)

// responseBasis returns, as columns scaled by their likely size, the shapes that a visual response is
// made of: smooth, and mostly between 50 and 250 ms. Rises and falls have their own.
func responseBasis() *mat.Dense {
	const peak, width, delay, smoothness = 0.12, 0.07, 0.045, 0.012 // seconds
	size := func(t float64) float64 { return -bell((t-peak)/width) * math.Expm1(-math.Pow(t/delay, 4)) }
	n, step := basisLength*edgeKinds, 1/whitenedBand().rateHz
	covariance := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j += edgeKinds {
			a, b := float64(i/edgeKinds)*step, float64(j/edgeKinds)*step
			covariance.SetSym(i, j, size(a)*size(b)*bell((a-b)/smoothness))
		}
	}
	var eigen mat.EigenSym
	var vectors, basis mat.Dense
	eigen.Factorize(covariance, true)
	eigen.VectorsTo(&vectors)
	variances := eigen.RawValues()[n-basisSize:]
	basis.Apply(func(_, j int, v float64) float64 { return v * math.Sqrt(variances[j]) },
		vectors.Slice(0, n, n-basisSize, n))
	return &basis
}

func clipped(value, limit float64) float64 { return max(-limit, min(limit, value)) }

// whiteningFilter leaves what the signal's past does not predict. It needs no labels, since the
// response is small beside the background. Its whitening is the symmetric one, so that each row goes on
// standing for its electrode from one fit to the next.
func whiteningFilter(m *moments) (*mat.Dense, error) {
	channels := upTo(m.channels)
	now, before := m.signals(channels, 0, 0), m.signals(channels, 1, m.past)
	present, past := submatrix(m.sum, now, now), submatrix(m.sum, before, before)
	for lag := 0; lag < len(before); lag += len(now) {
		block := past.Slice(lag, lag+len(now), lag, lag+len(now)).(*mat.Dense)
		block.Scale(1+pastPrior/m.count, block)
	}
	cross := submatrix(m.sum, before, now)
	weights, err := solve(ridged(past, 1e-4), cross)
	if err != nil {
		return nil, err
	}
	present.Sub(present, product(cross.T(), weights))
	present.Scale(1/m.count, present)
	white, err := whitener(ridged(present, 1e-3))
	if err != nil {
		return nil, err
	}
	axes := mat.DenseCopyOf(white.T())
	for i := range now {
		floats.Scale(1/floats.Norm(axes.RawRowView(i), 2), axes.RawRowView(i))
	}
	white = product(white, axes)
	weights.Scale(-1, weights)
	var filter mat.Dense
	filter.Augment(white, product(white, weights.T()))
	return &filter, nil
}

// unpredicted returns a span of the channels through a whitening filter, with a row for each.
func unpredicted(filter *mat.Dense, signal [][]float64, s span) *mat.Dense {
	lagged := mat.NewDense((learnerPast+1)*len(signal), s.length(), nil)
	for c, values := range signal {
		for lag := range learnerPast + 1 {
			lagged.SetRow(lag*len(signal)+c, values[s.from-lag:s.to-lag])
		}
	}
	return product(filter, lagged)
}

// whitenLessons returns each lesson's whitened signal after its lead-in, with a row for each channel.
func whitenLessons(lessons []lesson) ([]*mat.Dense, error) {
	signal := tamed(lessons)
	m, spans, end := newMoments(shape{channels: len(signal), past: learnerPast}), []span{}, 0
	for _, l := range lessons {
		used := span{end + whitenedBand().samples(lessonLeadIn), end + len(l.rows)}
		m.add(signal, nil, used)
		spans, end = append(spans, used), used.to
	}
	filter, err := whiteningFilter(m)
	if err != nil {
		return nil, err
	}
	white := make([]*mat.Dense, len(lessons))
	for i, used := range spans {
		white[i] = unpredicted(filter, signal, used)
	}
	return white, nil
}

// tamed joins the lessons' signals, with each channel brought to one size and its artefacts clipped.
func tamed(lessons []lesson) [][]float64 {
	signal := make([][]float64, len(lessons[0].rows[0]))
	for c := range signal {
		var magnitudes []float64
		for _, l := range lessons {
			for _, row := range l.rows {
				signal[c], magnitudes = append(signal[c], row[c]), append(magnitudes, math.Abs(row[c]))
			}
		}
		usual := stats.LowerMedian(magnitudes)
		for i, value := range signal[c] {
			if signal[c][i] = 0; usual > 0 {
				signal[c][i] = clipped(value/usual, loudest)
			}
		}
	}
	return signal
}
