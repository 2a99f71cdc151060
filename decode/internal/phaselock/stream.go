package phaselock

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
)

// Memory is how many samples before the present one a [Stream] depends on.
const Memory = max(pastLags, responseLags-1)

// Stream is a model at work on a signal and some targets' edges. A step does not allocate.
type Stream struct {
	// Components is z at the latest sample, and Predicted each target's m.
	Components []float64
	Predicted  [][]float64

	model         *Model
	classes       []Class
	sizes, scaled []float64
	filters       [][]float64
	kernels       []Kernel
	signal        ring.History
	edges         []ring.History
}

// NewStream starts one with every channel, for a target of each class.
func (m *Model) NewStream(sizes []float64, classes []Class) *Stream {
	row := func(Class) []float64 { return make([]float64, len(m.Filters)) }
	return &Stream{
		Components: row(Class{}), Predicted: linalg.Map(classes, row),
		model: m, classes: classes, sizes: sizes, scaled: make([]float64, len(sizes)),
		filters: m.Filters, kernels: linalg.Map(classes, m.kernel),
		signal: ring.NewHistory(pastLags+1, len(sizes)),
		edges: linalg.Map(classes, func(Class) ring.History {
			return ring.NewHistory(responseLags, stimulus.EdgeKinds)
		}),
	}
}

// Step takes a sample, and each target's edges at it, which are nil while nothing flickers.
func (s *Stream) Step(sample []float64, edges [][stimulus.EdgeKinds]float64) {
	s.signal.Push(floats.DivTo(s.scaled, sample, s.sizes)...)
	for d, filter := range s.filters {
		s.Components[d] = floats.Dot(filter, s.signal.Values())
	}
	for k := range s.edges {
		if edges == nil {
			s.edges[k].Push(0, 0)
			clear(s.Predicted[k])
			continue
		}
		s.edges[k].Push(edges[k][:]...)
		for d, row := range s.kernels[k] {
			s.Predicted[k][d] = floats.Dot(row, s.edges[k].Values())
		}
	}
}

// Ratios writes each target's log-likelihood ratio at the latest sample, which has this weight.
func (s *Stream) Ratios(to []float64, weight float64) {
	for k, m := range s.Predicted {
		to[k] = weight * (floats.Dot(m, s.Components) - floats.Dot(m, m)/2)
	}
}

// Restrict uses only some combinations of the channels, the columns of a basis, and reports whether
// enough of the response is left in them. With T that basis at every lag and C the noise, the filters
// G = T (T'CT)⁻¹ T'CF come closest to F. They pass the response as Qm, in noise of covariance
// Q = G'CG = V Λ V', so the new components are Λ^(-1/2) V'G'x, and their response is Λ^(1/2) V'm.
func (s *Stream) Restrict(basis *mat.Dense) (isEnough bool) {
	channels, kept := basis.Dims()
	s.filters, s.kernels = s.model.Filters, linalg.Map(s.classes, s.model.kernel)
	if kept == channels {
		return true
	}
	lagged := mat.NewDense(signalSize(channels), signalSize(kept), nil)
	for lag := range pastLags + 1 {
		lagged.Slice(lag*channels, (lag+1)*channels, lag*kept, (lag+1)*kept).(*mat.Dense).Copy(basis)
	}
	noise := s.model.noise(channels)
	weights, err := linalg.Solve(linalg.Ridged(linalg.Congruent(noise, lagged), leastRidge),
		linalg.Mul(lagged.T(), linalg.Mul(noise, s.model.filters())))
	if err != nil {
		return false
	}
	nearest := linalg.Mul(lagged, weights)
	values, vectors, err := linalg.Eigen(linalg.Ridged(linalg.Congruent(noise, nearest), leastRidge))
	if err != nil || !(values[0] > 0) {
		return false
	}
	full := power(s.kernels)
	s.filters = scaledColumns(linalg.Mul(nearest, vectors), values, -0.5)
	for k, kernel := range s.kernels {
		s.kernels[k] = scaledColumns(linalg.Mul(fromRows(kernel).T(), vectors), values, 0.5)
	}
	return power(s.kernels) >= leastShare*full
}

func scaledColumns(m *mat.Dense, values []float64, exponent float64) [][]float64 {
	columns := columnsOf(m)
	for d, column := range columns {
		floats.Scale(math.Pow(values[d], exponent), column)
	}
	return columns
}

func power(kernels []Kernel) (sum float64) {
	for _, kernel := range kernels {
		for _, row := range kernel {
			sum += floats.Dot(row, row)
		}
	}
	return sum
}
