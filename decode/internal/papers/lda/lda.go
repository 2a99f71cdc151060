package lda

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/stopping"
)

// The values of Kapeller et al. 2013 and 2014.
const (
	// UpdateInterval is the time between classifications.
	UpdateInterval = 200 * time.Millisecond
	// zeroClassLevel is the probability below which the result is idle.
	zeroClassLevel = 0.97
	// zeroClassFalseShare is the false-positive rate of the 2014 paper. Neither gives the softmax's
	// temperature, so it is fitted to this.
	zeroClassFalseShare = 0.05
)

// Discriminant is a linear one with equal priors (Duda et al. 2000). For class means μ_k and pooled
// covariance Σ, features x score w_k·x - w_k·μ_k/2, where w_k = Σ⁻¹μ_k.
type Discriminant struct {
	Weights [][]float64 `json:"weights"` // for each class
	Offsets []float64   `json:"offsets"`
	// Temperature is that of the softmax on the scores.
	Temperature float64 `json:"temperature"`
}

// Fit takes, for each class, its examples' features.
func Fit(classes [][][]float64) (Discriminant, error) {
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
	weights, err := linalg.Solve(linalg.Ridged(scatter, 1e-3), means.T())
	if err != nil {
		return Discriminant{}, err
	}
	d := Discriminant{Temperature: 1}
	for k := range classes {
		d.Weights = append(d.Weights, mat.Col(nil, k, weights))
		d.Offsets = append(d.Offsets, -floats.Dot(d.Weights[k], means.RawRowView(k))/2)
	}
	return d, nil
}

// Classify returns the best class and its probability. It overwrites scores.
func (d *Discriminant) Classify(features, scores []float64) (class int, probability float64) {
	for k, weights := range d.Weights {
		scores[k] = floats.Dot(weights, features) + d.Offsets[k]
	}
	return linalg.Softmax(scores, 1/d.Temperature)
}

// FitTemperature raises the softmax's temperature, which the papers do not give, until no more than
// zeroClassFalseShare of some examples that match no class reach [zeroClassLevel].
func (d *Discriminant) FitTemperature(unmatched [][]float64) {
	scores := make([]float64, len(d.Offsets))
	for ; d.Temperature < 1000; d.Temperature *= 1.05 {
		passed := 0
		for _, features := range unmatched {
			if _, probability := d.Classify(features, scores); probability >= zeroClassLevel {
				passed++
			}
		}
		if float64(passed) <= zeroClassFalseShare*float64(len(unmatched)) {
			return
		}
	}
}

// Fits reports whether a stored classifier has n classes and n features.
func (d *Discriminant) Fits(n int) bool {
	misfits := func(weights []float64) bool { return len(weights) != n }
	return len(d.Weights) == n && len(d.Offsets) == n && !slices.ContainsFunc(d.Weights, misfits) &&
		d.Temperature > 0
}

// Classifier classifies at a fixed interval within a trial, and holds the result in between.
type Classifier struct {
	Discriminant
	latest stopping.Evidence
	next   time.Duration
	scores []float64
}

// Spec describes its evidence.
func (c *Classifier) Spec() stopping.Spec {
	held := func(time.Duration) (int, float64, bool) { return c.latest.Target, c.latest.Confidence, true }
	return stopping.Spec{Kind: stopping.Classifications, Level: zeroClassLevel, Best: held}
}

// Start begins a trial.
func (c *Classifier) Start(onset time.Duration) {
	c.next = onset + UpdateInterval
	c.Update(nil, false)
}

// IsDue is asked once for each sample. An update falls on the last one before its time, so that a
// window that ends then has it.
func (c *Classifier) IsDue(in method.Input) bool {
	if !in.View.Flickering || in.At+2*in.View.Period < c.next {
		return false
	}
	c.next = max(c.next+UpdateInterval, in.At)
	return true
}

// Update classifies features. With none, every class is as likely.
func (c *Classifier) Update(features []float64, trusted bool) *stopping.Evidence {
	c.latest = stopping.Evidence{Trusted: trusted, Confidence: 1 / float64(len(c.Offsets))}
	if features != nil {
		c.scores = append(c.scores[:0], c.Offsets...)
		c.latest.Target, c.latest.Confidence = c.Classify(features, c.scores)
	}
	return &c.latest
}
