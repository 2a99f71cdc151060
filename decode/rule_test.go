package decode

import (
	"math"
	"testing"
)

func TestRoundingDoesNotBreakATie(t *testing.T) {
	index, chance := best([]float64{-90, 3, 3 + 1e-13}, 1)
	if index != 1 || math.Abs(chance-0.5) > 1e-9 {
		t.Errorf("of a tie, got %d with the chance %g", index, chance)
	}
	if index, _ := best([]float64{-90, 3, 3.00001}, 1); index != 2 {
		t.Errorf("of a near tie, got %d", index)
	}
}
