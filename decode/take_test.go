package decode

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestALongSpanGivesTheSameSumsPieceByPiece(t *testing.T) {
	const samples = 70_000
	series, whole := noiseMatrix(4, 3, samples), span{10, samples}
	x, e := series.RawRowView(0), [][]float64{series.RawRowView(1), series.RawRowView(2)}
	pieces := 0
	for range whole.pieces(3) {
		pieces++
	}
	m := newMoments(shape{1, 2, 5, edgeKinds})
	m.add([][]float64{x}, e, whole)
	got, want := m.sum.At(m.signal(2, 0), m.event(4, 1)), floats.Dot(x[8:samples-2], e[1][6:samples-4])
	if pieces < 3 || math.Abs(got-want) > 1e-8 || int(m.count) != whole.length() {
		t.Errorf("%d pieces of %g samples give %g, not %g", pieces, m.count, got, want)
	}
	for i, got := range appendFiltered(nil, []float64{2, 0, -3}, [][]float64{x}, whole) {
		if want := 2*x[10+i] - 3*x[8+i]; math.Abs(got-want) > 1e-12 {
			t.Fatalf("sample %d is filtered to %g, not %g", i, got, want)
		}
	}
}
