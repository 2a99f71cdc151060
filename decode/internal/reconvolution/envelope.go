package reconvolution

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
)

// learnEnvelope returns a penalty on the lags at which the response is weak, so that a short
// calibration has few numbers to learn. It is learnt by MacKay's (1992) evidence approximation. The
// products stand for so many samples, and cross is with the signal.
func (d design) learnEnvelope(signal, events *mat.SymDense, cross *mat.Dense, samples float64,
) ([]float64, error) {
	white, err := linalg.Whitener(signal)
	if err != nil {
		return nil, err
	}
	even := mixEdges(linalg.Mul(cross.T(), white))
	events = withEdgesMixed(events)
	penalties := make([]float64, events.SymmetricDim())
	edgePower := (events.At(0, 0) + events.At(1, 1)) / 2
	for i := range penalties {
		size := linalg.Gaussian((d.lagSeconds(i)-firstLatency)/firstWidth) + firstFloor
		penalties[i] = edgePower / (samples * firstShare * size)
	}
	for range envelopeRounds {
		response, learnt, err := strongestResponse(penalised(events, penalties), even, penalties)
		if err != nil {
			return nil, err
		}
		for i, variance := range d.envelope(response, learnt) {
			penalties[i] = 1 / (samples * variance)
		}
	}
	return penalties, nil
}

// withEnvelope adds what [design.learnEnvelope] gave to the events' products.
func withEnvelope(events *mat.SymDense, penalties []float64) *mat.SymDense {
	return withEdgesMixed(penalised(withEdgesMixed(events), penalties))
}

func (d design) lagSeconds(position int) float64 { return float64(position/d.kinds) / d.RateHz }

// envelope returns the variance of a response around each of its numbers.
func (d design) envelope(response, learnt []float64) []float64 {
	variances := make([]float64, len(response))
	nearness := linalg.Tabulate(len(response), func(apart int) float64 {
		return linalg.Gaussian(d.lagSeconds(apart) / envelopeWidth)
	})
	for i := range variances {
		var power, weight float64
		for j := i % d.kinds; j < len(response); j += d.kinds {
			near := nearness[max(i-j, j-i)]
			power, weight = power+near*response[j]*response[j], weight+near*learnt[j]
		}
		variances[i] = power / weight
	}
	floats.AddConst(envelopeFloor*floats.Max(variances), variances)
	return variances
}

// mixEdges turns each lag's rows for a rise and a fall into their sum and difference, or back. Those
// are the responses to contrast and to brightness, of which one is usually much the larger.
func mixEdges(m *mat.Dense) *mat.Dense {
	rows, _ := m.Dims()
	for i := 0; i < rows; i += edgeKinds {
		rises, falls := m.RawRowView(i), m.RawRowView(i+1)
		for j, rise := range rises {
			rises[j], falls[j] = (rise+falls[j])/math.Sqrt2, (rise-falls[j])/math.Sqrt2
		}
	}
	return m
}

func withEdgesMixed(products *mat.SymDense) *mat.SymDense {
	return linalg.Ridged(mixEdges(linalg.Transposed(mixEdges(mat.DenseCopyOf(products)))), 0)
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
		return nil, nil, linalg.ErrDegenerate
	}
	responses := linalg.Mul(&inverse, even)
	values, directions, err := linalg.Eigen(linalg.Ridged(linalg.Mul(even.T(), responses), 0))
	if err != nil {
		return nil, nil, err
	}
	for i, penalty := range penalties {
		learnt = append(learnt, max(1e-9, 1-penalty*inverse.At(i, i)))
	}
	return mat.Col(nil, 0, linalg.Mul(responses, directions.ColView(len(values)-1))), learnt, nil
}
