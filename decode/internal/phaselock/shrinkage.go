package phaselock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stimulus"
)

// A class's kernel is the sum of one from each level.
const (
	sharedLevel = iota
	frequencyLevel
	phaseLevel
	levelCount
)

// level is a set of groups whose kernels have one prior, N(0, v S S') in each component. S smooths
// over lags, and the variance v is learnt, so a level that the data do not call for shrinks to nothing.
type level []*group

// group is some classes that have a kernel in common. With S'(Σ ee)S = V Λ V', its basis is SV, in
// which both the prior and the data's precision are diagonal.
type group struct {
	classes []int
	values  []float64 // Λ
	basis   *mat.Dense
	kernel  *mat.Dense // a column for each component; nil before the first fit
}

func newLevels(classes []Class, ee []*mat.Dense) (levels [levelCount]level, _ error) {
	levels[sharedLevel] = level{{classes: linalg.Indices(len(classes))}}
	for k, class := range classes {
		for len(levels[frequencyLevel]) <= class.Frequency {
			levels[frequencyLevel] = append(levels[frequencyLevel], &group{})
		}
		g := levels[frequencyLevel][class.Frequency]
		g.classes = append(g.classes, k)
	}
	for k, class := range classes {
		if len(levels[frequencyLevel][class.Frequency].classes) > 1 {
			levels[phaseLevel] = append(levels[phaseLevel], &group{classes: []int{k}})
		}
	}
	smooth := smoothing()
	for _, g := range slices.Concat(levels[:]...) {
		precision := linalg.Congruent(sumOf(ee, g.classes), smooth)
		values, vectors, err := linalg.Eigen(linalg.Ridged(precision, 0))
		if err != nil {
			return levels, err
		}
		g.values = linalg.Map(values, func(value float64) float64 { return max(0, value) })
		g.basis = linalg.Mul(smooth, vectors)
	}
	return levels, nil
}

// smoothing returns S, which keeps rises and falls apart.
func smoothing() *mat.Dense {
	s := mat.NewDense(kernelSize, kernelSize, nil)
	for i := range kernelSize {
		for j := i % stimulus.EdgeKinds; j < kernelSize; j += stimulus.EdgeKinds {
			s.Set(i, j, linalg.Gaussian(float64((i-j)/stimulus.EdgeKinds)/smoothLags))
		}
	}
	return s
}

// fitLevels fits each level in turn to what the others leave (backfitting). It uses up ez, the sums of
// each class's edges times the components.
func fitLevels(levels [levelCount]level, ee, ez []*mat.Dense) {
	for range passes {
		for _, l := range levels {
			l.addTo(ez, 1, ee)
			l.fit(ez)
			l.addTo(ez, -1, ee)
		}
	}
}

func (l level) addTo(ez []*mat.Dense, sign float64, ee []*mat.Dense) {
	for _, g := range l {
		if g.kernel == nil {
			continue
		}
		for _, k := range g.classes {
			floats.AddScaled(ez[k].RawMatrix().Data, sign, linalg.Mul(ee[k], g.kernel).RawMatrix().Data)
		}
	}
}

// fit gives each group the posterior mean b / (Λ + 1/v) in its basis, where b is its part of ez.
func (l level) fit(ez []*mat.Dense) {
	sums := linalg.Map(l, func(g *group) *mat.Dense {
		return linalg.Mul(g.basis.T(), sumOf(ez, g.classes))
	})
	_, columns := ez[0].Dims()
	variances := linalg.Tabulate(columns, func(c int) float64 { return l.likeliestVariance(sums, c) })
	for j, g := range l {
		shrunk := func(i, c int, b float64) float64 { return b / (g.values[i] + 1/variances[c]) }
		sums[j].Apply(shrunk, sums[j])
		g.kernel = linalg.Mul(g.basis, sums[j])
	}
}

// likeliestVariance maximises a component's marginal likelihood, whose logarithm is half of
//
//	Σ b² / (Λ + 1/v) - log(1 + vΛ).
func (l level) likeliestVariance(sums []*mat.Dense, component int) float64 {
	variance := func(step int) float64 { return math.Ldexp(leastPrior, step) }
	return variance(floats.MaxIdx(linalg.Tabulate(priorSteps, func(step int) (likelihood float64) {
		v := variance(step)
		for j, g := range l {
			for i, value := range g.values {
				b := sums[j].At(i, component)
				likelihood += b*b/(value+1/v) - math.Log1p(v*value)
			}
		}
		return likelihood
	})))
}
