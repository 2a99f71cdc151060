package evaluation

import (
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestRatesHaveSciPysIntervals(t *testing.T) {
	// In half an hour: chi2.ppf(0.025, 2n) and chi2.ppf(0.975, 2n + 2).
	for count, want := range map[int][]float64{
		0: {0, 0, 7.377759}, 1: {2, 0.050636, 11.143287}, 10: {20, 9.590777, 36.780712},
	} {
		r := MeasureRate(count, 1800)
		if !floats.EqualApprox([]float64{r.AnHour, r.Low, r.High}, want, 1e-6) {
			t.Errorf("%d gives %+v, want %v", count, r, want)
		}
	}
}
