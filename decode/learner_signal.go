package decode

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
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
	bell := func(x float64) float64 { return math.Exp(-x * x / 2) }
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

// innovationsOf returns what the signal's past does not predict, whitened, for each sample of each
// lesson after its lead-in. That needs no labels, since the response is small beside the background.
func innovationsOf(lessons []lesson) (*mat.Dense, error) {
	x, err := whiten(tamed(lessons), 1e-4)
	if err != nil {
		return nil, err
	}
	samples, channels := x.Dims()
	lead := whitenedBand().samples(lessonLeadIn)
	used := samples - lead*len(lessons)
	present, past := mat.NewDense(used, channels, nil), mat.NewDense(used, channels*learnerPast, nil)
	first, row := 0, 0
	for _, l := range lessons {
		for i := first + lead; i < first+len(l.rows); i, row = i+1, row+1 {
			present.SetRow(row, x.RawRowView(i))
			past.SetRow(row, x.RawMatrix().Data[(i-learnerPast)*channels:i*channels])
		}
		first += len(l.rows)
	}
	weights, err := solve(ridged(product(past.T(), past), pastPrior/float64(used)),
		product(past.T(), present))
	if err != nil {
		return nil, err
	}
	present.Sub(present, product(past, weights))
	return whiten(present, 1e-3)
}

// tamed joins the lessons' signals, with each channel brought to one size and its artefacts clipped.
func tamed(lessons []lesson) *mat.Dense {
	x, row := mat.NewDense(countRows(lessons), len(lessons[0].rows[0]), nil), 0
	for _, l := range lessons {
		for _, values := range l.rows {
			x.SetRow(row, values)
			row++
		}
	}
	magnitudes := make([]float64, row)
	for c := range lessons[0].rows[0] {
		column := mat.Col(nil, c, x)
		for i, value := range column {
			magnitudes[i] = math.Abs(value)
		}
		if usual := median(magnitudes); usual > 0 {
			for i, value := range column {
				column[i] = max(-loudest, min(loudest, value/usual))
			}
		} else {
			floats.Scale(0, column)
		}
		x.SetCol(c, column)
	}
	return x
}

func whiten(x *mat.Dense, ridge float64) (*mat.Dense, error) {
	samples, _ := x.Dims()
	white, err := whitener(ridged(product(x.T(), x), ridge))
	if err != nil {
		return nil, err
	}
	white.Scale(math.Sqrt(float64(samples)), white)
	return product(x, white), nil
}
