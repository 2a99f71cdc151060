package decode

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A response is first taken to lie around firstLatency, with firstShare of the noise's power at each
// lag. All times are in seconds.
const (
	firstLatency, firstWidth = 0.12, 0.07
	firstShare, firstFloor   = 0.003, 0.01
	// Its size is then measured over envelopeWidth to either side of each lag, for envelopeRounds.
	envelopeWidth, envelopeFloor = 0.015, 0.003
	envelopeRounds               = 3
)

// withEnvelope adds to the events' products a penalty on the lags at which the response is weak, so
// that a short calibration has few numbers to learn. The penalty is itself learnt, by MacKay's (1992)
// evidence approximation. The products stand for so many samples, and cross is with the signal.
func withEnvelope(signal, events *mat.SymDense, cross *mat.Dense, samples float64,
) (*mat.SymDense, error) {
	white, err := whitener(signal)
	if err != nil {
		return nil, err
	}
	even := product(cross.T(), white)
	mixEdges(even)
	events = withEdgesMixed(events)
	penalties := make([]float64, events.SymmetricDim())
	for i := range penalties {
		size := bell((lagSeconds(i)-firstLatency)/firstWidth) + firstFloor
		penalties[i] = events.Trace() / float64(len(penalties)) / (samples * firstShare * size)
	}
	for range envelopeRounds {
		response, learnt, err := strongestResponse(penalised(events, penalties), even, penalties)
		if err != nil {
			return nil, err
		}
		for i, variance := range envelope(response, learnt) {
			penalties[i] = 1 / (samples * variance)
		}
	}
	return withEdgesMixed(penalised(events, penalties)), nil
}

func lagSeconds(position int) float64 { return float64(position/edgeKinds) / whitenedBand().rateHz }

func bell(x float64) float64 { return math.Exp(-x * x / 2) }

// envelope returns the variance of a response around each of its numbers.
func envelope(response, learnt []float64) []float64 {
	variances := make([]float64, len(response))
	for i := range variances {
		var power, weight float64
		for j := i % edgeKinds; j < len(response); j += edgeKinds {
			near := bell((lagSeconds(i) - lagSeconds(j)) / envelopeWidth)
			power, weight = power+near*response[j]*response[j], weight+near*learnt[j]
		}
		variances[i] = power / weight
	}
	floats.AddConst(envelopeFloor*floats.Max(variances), variances)
	return variances
}

// mixEdges turns each lag's rows for a rise and a fall into their sum and difference, or back. Those
// are the responses to contrast and to brightness, of which one is usually much the larger.
func mixEdges(m *mat.Dense) {
	rows, _ := m.Dims()
	for i := 0; i < rows; i += edgeKinds {
		rises, falls := m.RawRowView(i), m.RawRowView(i+1)
		for j, rise := range rises {
			rises[j], falls[j] = (rise+falls[j])/math.Sqrt2, (rise-falls[j])/math.Sqrt2
		}
	}
}

func withEdgesMixed(products *mat.SymDense) *mat.SymDense {
	m := mat.DenseCopyOf(products)
	mixEdges(m)
	m = transposed(m)
	mixEdges(m)
	return ridged(m, 0)
}

func penalised(products *mat.SymDense, penalties []float64) *mat.SymDense {
	sum := mat.NewSymDense(len(penalties), nil)
	sum.CopySym(products)
	for i, penalty := range penalties {
		sum.SetSym(i, i, sum.At(i, i)+penalty)
	}
	return sum
}

// strongestResponse returns the first component's response, and for each of its numbers the share that
// the data decided and not the penalty.
func strongestResponse(events *mat.SymDense, even *mat.Dense, penalties []float64,
) (response, learnt []float64, _ error) {
	var cholesky mat.Cholesky
	var inverse mat.SymDense
	if !cholesky.Factorize(events) || cholesky.InverseTo(&inverse) != nil {
		return nil, nil, errDegenerate
	}
	responses := product(&inverse, even)
	var eigen mat.EigenSym
	if !eigen.Factorize(ridged(product(even.T(), responses), 0), true) {
		return nil, nil, errDegenerate
	}
	var directions mat.Dense
	eigen.VectorsTo(&directions)
	_, channels := even.Dims()
	for i, penalty := range penalties {
		learnt = append(learnt, max(1e-9, 1-penalty*inverse.At(i, i)))
	}
	return mat.Col(nil, 0, product(responses, directions.ColView(channels-1))), learnt, nil
}
