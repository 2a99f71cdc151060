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
	envelopeRounds               = 2
)

// withEnvelope adds to the events' products a penalty on the lags at which the response is weak, so that
// a short calibration has few numbers to learn. The penalty is itself learnt, by MacKay's (1992)
// evidence approximation. The products stand for so many samples, and cross is with the signal.
func withEnvelope(signal, events *mat.SymDense, cross *mat.Dense, samples float64,
) (*mat.SymDense, error) {
	white, err := whitener(signal)
	if err != nil {
		return nil, err
	}
	n, step := events.SymmetricDim(), 1/whitenedBand().rateHz
	seconds := func(i int) float64 { return float64(i/edgeKinds) * step }
	even := product(cross.T(), white)
	penalties := make([]float64, n)
	for i := range penalties {
		size := bell((seconds(i)-firstLatency)/firstWidth) + firstFloor
		penalties[i] = events.Trace() / float64(n) / (samples * firstShare * size)
	}
	for range envelopeRounds {
		response, learnt, err := strongestResponse(penalised(events, penalties), even, penalties)
		if err != nil {
			return nil, err
		}
		variances := make([]float64, n)
		for i := range variances {
			var power, weight float64
			for j, value := range response {
				near := bell((seconds(i) - seconds(j)) / envelopeWidth)
				power, weight = power+near*value*value, weight+near*learnt[j]
			}
			variances[i] = samples * power / weight
		}
		floats.AddConst(envelopeFloor*floats.Max(variances), variances)
		for i, variance := range variances {
			penalties[i] = 1 / variance
		}
	}
	return penalised(events, penalties), nil
}

func bell(x float64) float64 { return math.Exp(-x * x / 2) }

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
