package stepwise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"

	"fovea/decode/internal/linalg"
)

// regression is a least-squares fit to some of many columns (Jennrich 1977). It keeps the chosen
// columns' rows of the Cholesky factor of all columns' products, so that a step tests every other
// column at once, and only the products with a chosen column are ever worked out.
type regression struct {
	columns  [][]float64 // less their means; the last is the one to predict
	means    []float64
	squares  []float64 // of each column
	products map[int][]float64

	chosen []int
	factor [][]float64
	// What the chosen columns leave of each column: its squares, and its product with the last.
	left, shared []float64
}

// newRegression starts with no column chosen. It overwrites the columns and y.
func newRegression(columns [][]float64, y []float64) *regression {
	r := &regression{columns: append(slices.Clip(columns), y), products: map[int][]float64{}}
	for _, column := range r.columns {
		mean := floats.Sum(column) / float64(len(column))
		floats.AddConst(-mean, column)
		r.means, r.squares = append(r.means, mean), append(r.squares, floats.Dot(column, column))
	}
	r.restart(nil)
	return r
}

// stepwiseFit returns the columns that predict y, their weights, and the intercept.
func stepwiseFit(columns [][]float64, y []float64) (chosen []int, weights []float64, offset float64) {
	r := newRegression(columns, y)
	for range maxSteps {
		entered, removed := r.enterBest(), r.removeWorst()
		if !entered && !removed {
			break
		}
	}
	weights, _ = r.solve()
	return r.chosen, weights, r.means[len(columns)] - floats.Dot(weights, linalg.Pick(r.means, r.chosen))
}

func (r *regression) last() int { return len(r.columns) - 1 }

func (r *regression) productsWith(j int) []float64 {
	if r.products[j] == nil {
		product := func(column []float64) float64 { return floats.Dot(column, r.columns[j]) }
		r.products[j] = linalg.Map(r.columns, product)
	}
	return r.products[j]
}

func (r *regression) restart(chosen []int) {
	r.chosen, r.factor = nil, nil
	r.left, r.shared = slices.Clone(r.squares), slices.Clone(r.productsWith(r.last()))
	for _, j := range chosen {
		r.enter(j)
	}
}

func (r *regression) enter(j int) {
	row := slices.Clone(r.productsWith(j))
	for _, earlier := range r.factor {
		floats.AddScaled(row, -earlier[j], earlier)
	}
	floats.Scale(1/math.Sqrt(r.left[j]), row)
	for i, value := range row {
		r.left[i] -= value * value
		r.shared[i] -= value * row[r.last()]
	}
	r.chosen, r.factor = append(r.chosen, j), append(r.factor, row)
}

func (r *regression) enterBest() bool {
	const tolerance = 1e-8 // a column with less of itself left repeats the chosen ones
	best, most := -1, 0.0
	for j, left := range r.left[:r.last()] {
		explained := r.shared[j] * r.shared[j] / left
		if left > tolerance*r.squares[j] && explained > most {
			best, most = j, explained
		}
	}
	if best < 0 || len(r.chosen) == maxFeatures ||
		r.pValue(most, r.left[r.last()]-most, len(r.chosen)+1) >= pToEnter {
		return false
	}
	r.enter(best)
	return true
}

func (r *regression) removeWorst() bool {
	_, explained := r.solve()
	if len(explained) == 0 {
		return false
	}
	worst := floats.MinIdx(explained)
	if r.pValue(explained[worst], r.left[r.last()], len(r.chosen)) <= pToRemove {
		return false
	}
	r.restart(slices.Delete(r.chosen, worst, worst+1))
	return true
}

// pValue is that of the F test for one of so many columns, from the squares that it alone explains
// and those that all leave unexplained.
func (r *regression) pValue(explained, unexplained float64, columns int) float64 {
	freedom := len(r.columns[0]) - columns - 1
	unexplained = max(0, unexplained)
	if freedom < 1 || !(explained > 0) {
		return 1
	}
	return mathext.RegIncBeta(float64(freedom)/2, 0.5, unexplained/(unexplained+explained))
}

// solve returns each chosen column's weight, and the squares that it alone explains.
func (r *regression) solve() (weights, explained []float64) {
	n := len(r.chosen)
	if n == 0 {
		return nil, nil
	}
	inverse, y := mat.NewTriDense(n, mat.Upper, nil), make([]float64, n)
	for i, row := range r.factor {
		y[i] = row[r.last()]
		for j := i; j < n; j++ {
			inverse.SetTri(i, j, row[r.chosen[j]])
		}
	}
	_ = inverse.InverseTri(inverse) // enterBest's tolerance keeps it from being singular
	for row := range slices.Chunk(inverse.RawTriangular().Data, n) {
		weight := floats.Dot(row, y)
		weights, explained = append(weights, weight), append(explained, weight*weight/floats.Dot(row, row))
	}
	return weights, explained
}

// ElectrodeSearch is a regression that takes in a channel's whole epoch at a time.
type ElectrodeSearch struct {
	*regression
	own []*mat.Dense // the products of each channel's columns
}

// NewElectrodeSearch starts with no channel entered.
func NewElectrodeSearch(epochs []Epoch) *ElectrodeSearch {
	s := &ElectrodeSearch{regression: newRegression(designMatrix(epochs))}
	for columns := range slices.Chunk(s.columns[:s.last()], EpochSamples) {
		s.own = append(s.own, epochProducts(func(i, j int) float64 {
			return floats.Dot(columns[i], columns[j])
		}))
	}
	return s
}

func epochProducts(at func(i, j int) float64) *mat.Dense {
	products := mat.NewDense(EpochSamples, EpochSamples, nil)
	for i := range EpochSamples {
		for j := range i + 1 {
			value := at(i, j)
			products.Set(i, j, value)
			products.Set(j, i, value)
		}
	}
	return products
}

// Gain returns the squares that a channel would explain, beyond those already entered.
func (s *ElectrodeSearch) Gain(channel int) float64 {
	first := channel * EpochSamples
	return explainedBy(epochProducts(func(i, j int) float64 {
		left := s.own[channel].At(i, j)
		for _, row := range s.factor {
			left -= row[first+i] * row[first+j]
		}
		return left
	}), s.shared[first:][:EpochSamples])
}

// PairGain returns the squares that the difference of two channels explains by itself.
func (s *ElectrodeSearch) PairGain(channel, reference int) float64 {
	a, b, labels := channel*EpochSamples, reference*EpochSamples, s.productsWith(s.last())
	return explainedBy(epochProducts(func(i, j int) float64 {
		between := s.productsWith(a + i)[b+j] + s.productsWith(a + j)[b+i]
		return s.own[channel].At(i, j) + s.own[reference].At(i, j) - between
	}), floats.SubTo(make([]float64, EpochSamples), labels[a:][:EpochSamples], labels[b:][:EpochSamples]))
}

func explainedBy(products *mat.Dense, shared []float64) float64 {
	weights, err := linalg.Solve(linalg.Ridged(products, 1e-6), mat.NewDense(len(shared), 1, shared))
	if err != nil {
		return 0
	}
	return floats.Dot(mat.Col(nil, 0, weights), shared)
}

// EnterChannel adds one to the regression.
func (s *ElectrodeSearch) EnterChannel(channel int) {
	for j := channel * EpochSamples; j < (channel+1)*EpochSamples; j++ {
		if s.left[j] > 1e-8*s.squares[j] { // else it repeats the columns entered
			s.enter(j)
		}
	}
}
