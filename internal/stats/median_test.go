package stats

import (
	"slices"
	"testing"
)

func TestMedians(t *testing.T) {
	for _, c := range []struct {
		values        []float64
		median, lower float64
	}{
		{nil, 0, 0},
		{[]float64{7}, 7, 7},
		{[]float64{9, 1, 4}, 4, 4},
		{[]float64{1000, 2, 1, 4}, 3, 2},
	} {
		median, lower := Median(slices.Clone(c.values)), LowerMedian(slices.Clone(c.values))
		if median != c.median || lower != c.lower {
			t.Errorf("%v: got %g and %g", c.values, median, lower)
		}
	}
}
