package phaselock

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stimulus"
)

// The reference is the same model over samples, z ~ N(0, I + v ESS'E'), which needs no eigenbasis.
func TestALevelIsTheGaussianPosteriorUnderTheLikeliestPrior(t *testing.T) {
	const samples = 150
	random := rand.New(rand.NewPCG(1, 1))
	normal := func(rows, columns int, size float64) *mat.Dense {
		values := linalg.Tabulate(rows*columns, func(int) float64 { return size * random.NormFloat64() })
		return mat.NewDense(rows, columns, values)
	}
	e, z := normal(samples, kernelSize, 1), normal(samples, 1, 1)
	es := linalg.Mul(e, smoothing())
	z.Add(z, linalg.Mul(es, normal(kernelSize, 1, 0.2)))
	var want *mat.Dense
	best := math.Inf(-1)
	for step := range priorSteps {
		var response mat.SymDense
		response.SymOuterK(math.Ldexp(leastPrior, step), es)
		total := linalg.Ridged(mat.DenseCopyOf(&response), samples/response.Trace())
		density, _ := distmv.NewNormal(make([]float64, samples), total, nil)
		if likelihood := density.LogProb(z.RawMatrix().Data); likelihood > best {
			weights, _ := linalg.Solve(total, z)
			best, want = likelihood, linalg.Mul(&response, weights)
		}
	}
	levels, err := newLevels([]Class{{}}, []*mat.Dense{linalg.Mul(e.T(), e)})
	if err != nil {
		t.Fatal(err)
	}
	levels[sharedLevel].fit([]*mat.Dense{linalg.Mul(e.T(), z)})
	if got := linalg.Mul(e, levels[sharedLevel][0].kernel); !mat.EqualApprox(got, want, 1e-8) {
		t.Errorf("got %v, want %v", got.RawMatrix().Data[:3], want.RawMatrix().Data[:3])
	}
}

// In two channels of white noise, a response m along (0.6, 0.8) is 0.6 m in the first alone.
func TestWithoutAChannelTheRatioIsThatOfTheOther(t *testing.T) {
	noise := linalg.NewMoments(signalShape(2))
	noise.Count = 1
	for i := range signalSize(2) {
		noise.Sum.Set(i, i, 1)
	}
	filter := make([]float64, signalSize(2))
	m := &Model{Filters: [][]float64{filter}, Noise: noise.Pack(), Shared: newKernel(1)}
	filter[0], filter[1], m.Shared[0][0] = 0.6, 0.8, 2
	s, got := m.NewStream([]float64{1, 1}, []Class{{Frequency: -1}}), []float64{0}
	if !s.Restrict(mat.NewDense(2, 1, []float64{1, 0})) {
		t.Fatal("a third of the power was not enough")
	}
	s.Step([]float64{1.5, 99}, [][stimulus.EdgeKinds]float64{{1, 0}})
	s.Ratios(got, 1)
	if want := 1.2*1.5 - 1.2*1.2/2; math.Abs(got[0]-want) > 1e-4 {
		t.Errorf("got %g, want %g", got[0], want)
	}
}
