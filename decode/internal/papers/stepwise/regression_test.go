package stepwise

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
)

func randomColumns(columns, rows int) [][]float64 {
	random, all := rand.New(rand.NewPCG(1, 2)), make([][]float64, columns)
	for j := range all {
		for range rows {
			all[j] = append(all[j], 1+random.NormFloat64())
		}
	}
	return all
}

// leastSquares fits by QR. The last weight is the intercept.
func leastSquares(columns [][]float64, y []float64) (weights []float64, unexplained float64) {
	x := mat.NewDense(len(y), len(columns)+1, nil)
	for j, column := range append(slices.Clip(columns), slices.Repeat([]float64{1}, len(y))) {
		x.SetCol(j, column)
	}
	var w mat.Dense
	if err := w.Solve(x, mat.NewVecDense(len(y), y)); err != nil {
		panic(err)
	}
	return w.RawMatrix().Data, math.Pow(floats.Distance(linalg.Mul(x, &w).RawMatrix().Data, y, 2), 2)
}

func TestStepwiseRegressionEndsWhereNoFeatureMayEnterOrLeave(t *testing.T) {
	const rows = 400
	build := func() ([][]float64, []float64) {
		columns := randomColumns(41, rows)
		y := columns[40]
		for i := range y {
			sum := columns[1][i] + columns[2][i]
			y[i], columns[0][i] = 0.3*y[i]+sum, 0.5*columns[0][i]+sum // the best alone, and later of no use
		}
		return columns[:40], y
	}
	chosen, weights, intercept := stepwiseFit(build())
	columns, y := build()
	want, unexplained := leastSquares(linalg.Pick(columns, chosen), y)
	if !floats.EqualApprox(append(weights, intercept), want, 1e-8) || slices.Contains(chosen, 0) {
		t.Errorf("columns %v have weights %v, want %v", chosen, weights, want)
	}
	const toEnter, toRemove = 2.718, 2.081 // F(1, 390) at p = 0.10 and 0.15
	for j := range columns {
		others := slices.DeleteFunc(slices.Clone(chosen), func(k int) bool { return k == j })
		isChosen := len(others) < len(chosen)
		if !isChosen {
			others = append(others, j)
		}
		_, changed := leastSquares(linalg.Pick(columns, others), y)
		f := math.Abs(changed-unexplained) / min(changed, unexplained) * float64(rows-len(chosen)-1)
		if isChosen && f < toRemove || !isChosen && f > toEnter {
			t.Errorf("column %d has F = %.2f, and chosen is %v", j, f, isChosen)
		}
	}
}

func TestStepwiseRegressionTakesSixtyAtMostAndNoneFlatOrRepeated(t *testing.T) {
	columns, y := randomColumns(100, 500), make([]float64, 500)
	for _, column := range columns {
		floats.Add(y, column)
	}
	floats.AddScaled(y, 5, columns[1])
	clear(columns[0])
	copy(columns[2], columns[1])
	chosen, _, _ := stepwiseFit(columns, y)
	if len(chosen) != 60 || slices.Contains(chosen, 0) || slices.Contains(chosen, 2) {
		t.Errorf("chose %d: %v", len(chosen), chosen)
	}
}

// The size is that of Brunner et al. 2011, with 98 channels.
func BenchmarkStepwiseFit(b *testing.B) {
	for b.Loop() {
		b.StopTimer()
		columns := randomColumns(98*EpochSamples+1, 2340)
		b.StartTimer()
		stepwiseFit(columns[1:], columns[0])
	}
}
