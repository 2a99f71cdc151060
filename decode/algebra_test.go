package decode

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func noiseMatrix(seed uint64, rows, columns int) *mat.Dense {
	random, m := rand.New(rand.NewPCG(seed, 0)), mat.NewDense(rows, columns, nil)
	m.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, m)
	return m
}

func TestMomentsEqualTheProductsOfTheLaggedMatrix(t *testing.T) {
	series, s, samples := noiseMatrix(1, 5, 100), shape{3, 2, 5, edgeKinds}, span{10, 90}
	row := series.RawRowView
	m := newMoments(s)
	m.add([][]float64{row(0), row(1), row(2)}, [][]float64{row(3), row(4)}, samples)

	vectors := mat.NewDense(samples.length(), s.size(), nil)
	for i := range samples.length() {
		var v []float64
		for lag := range s.past + 1 {
			v = append(v, mat.Col(nil, samples.from+i-lag, series)[:3]...)
		}
		for lag := range s.length {
			v = append(v, mat.Col(nil, samples.from+i-lag, series)[3:]...)
		}
		vectors.SetRow(i, v)
	}
	if !mat.EqualApprox(m.sum, product(vectors.T(), vectors), 1e-10) {
		t.Error("they differ")
	}
}

func TestCanonicalAgreesWithGonumAndSurvivesAFlatChannel(t *testing.T) {
	data := product(noiseMatrix(2, 500, 7), noiseMatrix(3, 7, 7))
	var cc stat.CC
	left, right := data.Slice(0, 500, 0, 4), data.Slice(0, 500, 4, 7)
	if err := cc.CanonicalCorrelations(left, right, nil); err != nil {
		t.Fatal(err)
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, data.Grow(0, 1), nil)
	c, x, y := mat.DenseCopyOf(&covariance), []int{0, 1, 7, 2, 3}, []int{4, 5, 6}
	_, _, rho, err := canonical(ridged(submatrix(c, x, x), 0), ridged(submatrix(c, y, y), 0),
		submatrix(c, x, y), 3)
	for i, want := range cc.CorrsTo(nil) {
		if err != nil || math.Abs(rho[i]-want) > 1e-8 {
			t.Fatalf("got %v, %v; want %v", rho, err, cc.CorrsTo(nil))
		}
	}
}
