package linalg

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func noiseMatrix(seed uint64, rows, columns int) *mat.Dense {
	random, m := rand.New(rand.NewPCG(seed, 0)), mat.NewDense(rows, columns, nil)
	m.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, m)
	return m
}

func TestMomentsEqualTheProductsOfTheLaggedMatrix(t *testing.T) {
	series, s, samples := noiseMatrix(1, 5, 100), Shape{3, 2, 5, 2}, Span{10, 90}
	row := series.RawRowView
	m := NewMoments(s)
	m.Add([][]float64{row(0), row(1), row(2)}, [][]float64{row(3), row(4)}, samples)

	vectors := mat.NewDense(samples.Length(), s.size(), nil)
	for i := range samples.Length() {
		var v []float64
		for lag := range s.Past + 1 {
			v = append(v, mat.Col(nil, samples.From+i-lag, series)[:3]...)
		}
		for lag := range s.Length {
			v = append(v, mat.Col(nil, samples.From+i-lag, series)[3:]...)
		}
		vectors.SetRow(i, v)
	}
	if !mat.EqualApprox(m.Sum, Mul(vectors.T(), vectors), 1e-10) {
		t.Error("they differ")
	}
}

func TestCanonicalAgreesWithGonumAndSurvivesAFlatChannel(t *testing.T) {
	data := Mul(noiseMatrix(2, 500, 7), noiseMatrix(3, 7, 7))
	var cc stat.CC
	left, right := data.Slice(0, 500, 0, 4), data.Slice(0, 500, 4, 7)
	if err := cc.CanonicalCorrelations(left, right, nil); err != nil {
		t.Fatal(err)
	}
	var covariance mat.SymDense
	stat.CovarianceMatrix(&covariance, data.Grow(0, 1), nil)
	c, x, y := mat.DenseCopyOf(&covariance), []int{0, 1, 7, 2, 3}, []int{4, 5, 6}
	_, _, rho, err := CCA(Ridged(Submatrix(c, x, x), 0), Ridged(Submatrix(c, y, y), 0),
		Submatrix(c, x, y), 3)
	for i, want := range cc.CorrsTo(nil) {
		if err != nil || math.Abs(rho[i]-want) > 1e-8 {
			t.Fatalf("got %v, %v; want %v", rho, err, cc.CorrsTo(nil))
		}
	}
}

func TestALongSpanGivesTheSameSumsPieceByPiece(t *testing.T) {
	const samples = 70_000
	series, whole := noiseMatrix(4, 3, samples), Span{10, samples}
	x, e := series.RawRowView(0), [][]float64{series.RawRowView(1), series.RawRowView(2)}
	pieces := 0
	for range whole.Pieces(3) {
		pieces++
	}
	m := NewMoments(Shape{1, 2, 5, 2})
	m.Add([][]float64{x}, e, whole)
	got, want := m.Sum.At(m.signal(2, 0), m.event(4, 1)), floats.Dot(x[8:samples-2], e[1][6:samples-4])
	if pieces < 3 || math.Abs(got-want) > 1e-8 || int(m.Count) != whole.Length() {
		t.Errorf("%d pieces of %g samples give %g, not %g", pieces, m.Count, got, want)
	}
	for i, got := range AppendFiltered(nil, []float64{2, 0, -3}, [][]float64{x}, whole) {
		if want := 2*x[10+i] - 3*x[8+i]; math.Abs(got-want) > 1e-12 {
			t.Fatalf("sample %d is filtered to %g, not %g", i, got, want)
		}
	}
}

func TestRoundingDoesNotBreakATie(t *testing.T) {
	index, chance := Softmax([]float64{-90, 3, 3 + 1e-13}, 1)
	if index != 1 || math.Abs(chance-0.5) > 1e-9 {
		t.Errorf("of a tie, got %d with the chance %g", index, chance)
	}
	if index, _ := Softmax([]float64{-90, 3, 3.00001}, 1); index != 2 {
		t.Errorf("of a near tie, got %d", index)
	}
}

func TestLevinsonSolvesTheYuleWalkerEquations(t *testing.T) {
	r := []float64{4, 2.5, 0.5, -0.75}
	toeplitz := mat.NewSymDense(3, []float64{r[0], r[1], r[2], r[1], r[0], r[1], r[2], r[1], r[0]})
	solution, err := Solve(toeplitz, mat.NewVecDense(3, []float64{-r[1], -r[2], -r[3]}))
	if err != nil {
		t.Fatal(err)
	}
	want := mat.Col(nil, 0, solution)
	taps, variance := Levinson(r)
	if !floats.EqualApprox(taps[1:], want, 1e-12) || math.Abs(variance-floats.Dot(taps, r)) > 1e-12 {
		t.Errorf("got %v and %g, want %v", taps, variance, want)
	}
}
