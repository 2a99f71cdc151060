package decode

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// discriminant is a multi-class linear discriminant with equal priors (Duda et al. 2000).
type discriminant struct {
	Weights [][]float64 `json:"weights"` // for each class
	Offsets []float64   `json:"offsets"`
	// Temperature is that of the softmax on the scores.
	Temperature float64 `json:"temperature"`
}

// fitDiscriminant takes, for each class, its examples' features.
func fitDiscriminant(classes [][][]float64) (discriminant, error) {
	n := len(classes[0][0])
	means, scatter := mat.NewDense(len(classes), n, nil), mat.NewDense(n, n, nil)
	for k, examples := range classes {
		mean, apart := means.RawRowView(k), make([]float64, n)
		for _, example := range examples {
			floats.AddScaled(mean, 1/float64(len(examples)), example)
		}
		for _, example := range examples {
			floats.SubTo(apart, example, mean)
			for i, value := range apart {
				floats.AddScaled(scatter.RawRowView(i), value/float64(len(classes)*len(examples)), apart)
			}
		}
	}
	weights, err := solve(ridged(scatter, 1e-3), means.T())
	if err != nil {
		return discriminant{}, err
	}
	d := discriminant{Temperature: 1}
	for k := range classes {
		d.Weights = append(d.Weights, mat.Col(nil, k, weights))
		d.Offsets = append(d.Offsets, -floats.Dot(d.Weights[k], means.RawRowView(k))/2)
	}
	return d, nil
}

// classify returns the best class and its probability. It overwrites scores.
func (d *discriminant) classify(features, scores []float64) (class int, probability float64) {
	for k, weights := range d.Weights {
		scores[k] = floats.Dot(weights, features) + d.Offsets[k]
	}
	return best(scores, 1/d.Temperature)
}

// fitTemperature raises the softmax's temperature, which the papers do not give, until no more than
// zeroClassFalseShare of some examples that match no class reach [zeroClassLevel].
func (d *discriminant) fitTemperature(unmatched [][]float64) {
	scores := make([]float64, len(d.Offsets))
	for ; d.Temperature < 1000; d.Temperature *= 1.05 {
		passed := 0
		for _, features := range unmatched {
			if _, probability := d.classify(features, scores); probability >= zeroClassLevel {
				passed++
			}
		}
		if float64(passed) <= zeroClassFalseShare*float64(len(unmatched)) {
			return
		}
	}
}

// fits reports whether a stored classifier has n classes and n features.
func (d *discriminant) fits(n int) bool {
	misfits := func(weights []float64) bool { return len(weights) != n }
	return len(d.Weights) == n && len(d.Offsets) == n && !slices.ContainsFunc(d.Weights, misfits) &&
		d.Temperature > 0
}
