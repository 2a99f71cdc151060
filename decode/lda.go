package decode

import (
	"slices"
	"time"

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

// updater classifies at a fixed interval within a trial, and holds the result in between.
type updater struct {
	discriminant
	latest evidence
	next   time.Duration
	scores []float64
}

// Spec describes its evidence.
func (u *updater) Spec() evidenceSpec {
	held := func(time.Duration) (int, float64, bool) { return u.latest.Target, u.latest.Confidence, true }
	return evidenceSpec{Kind: classifications, Level: zeroClassLevel, Best: held}
}

// Start begins a trial.
func (u *updater) Start(onset time.Duration) {
	u.next = onset + updateInterval
	u.Update(nil, false)
}

// IsDue is asked once for each sample. An update falls on the last one before its time, so that a
// window that ends then has it.
func (u *updater) IsDue(in input) bool {
	if !in.shown.flickering || in.at+2*in.shown.period < u.next {
		return false
	}
	u.next = max(u.next+updateInterval, in.at)
	return true
}

// Update classifies features. With none, every class is as likely.
func (u *updater) Update(features []float64, trusted bool) *evidence {
	u.latest = evidence{trusted: trusted, Confidence: 1 / float64(len(u.Offsets))}
	if features != nil {
		u.scores = append(u.scores[:0], u.Offsets...)
		u.latest.Target, u.latest.Confidence = u.classify(features, u.scores)
	}
	return &u.latest
}

// The values of Kapeller et al. 2013 and 2014.
const (
	// updateInterval is the time between classifications.
	updateInterval = 200 * time.Millisecond
	// zeroClassLevel is the probability below which the result is idle.
	zeroClassLevel = 0.97
	// zeroClassFalseShare is the false-positive rate of the 2014 paper. Neither gives the softmax's
	// temperature, so it is fitted to this.
	zeroClassFalseShare = 0.05
)
