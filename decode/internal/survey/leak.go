package survey

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
)

// findLeak returns the fit of a copy of the light, and its first lag, if there is one in the signal. A
// brain's response also follows the light, but late, in several waves, and to contrast too. So a leak
// is a direction in which a few taps on the light explain most of what any response could.
func (s *scan) findLeak() (leak *fit, lag int) {
	for first := 0; first+s.Samples(responseSpan) < s.Length; first++ {
		centre := first + leakTaps/2 - s.Samples(lead)
		isEarly := centre <= s.Samples(earliestResponse)
		if !isEarly && centre < s.Samples(latestResponse) {
			continue
		}
		f := strongest(s.products(s.rows(first, first+leakTaps, lightKind)))
		if f.share < 2*overChance*s.chance(leakTaps) || leak != nil && f.share < leak.share {
			continue
		}
		needed := lateShare
		if isEarly {
			needed = earlyShare
		}
		if f.share >= needed*s.explainedAround(first, f.spatial) {
			leak, lag = &f, first
		}
	}
	return leak, lag
}

// explainedAround returns the share of a direction that any response near a lag explains, beyond
// chance.
func (s *scan) explainedAround(lag int, spatial []float64) float64 {
	half := s.Samples(responseSpan) / 2
	rows := s.rows(max(0, lag-half), max(0, lag-half)+2*half, 0, lightKind)
	events, cross := s.products(rows)
	share := strongest(events, linalg.Mul(cross, mat.NewVecDense(len(spatial), spatial))).share
	return share - (1-share)*float64(len(rows)-leakTaps)/s.Count
}

// pattern regresses each channel on the leak's time course, whose taps are scaled to a gain of 1.
func (s *scan) pattern(leak *fit, lag int) []float64 {
	at := linalg.Pick(s.Events(s.Length), s.rows(lag, lag+leakTaps, lightKind))
	pattern := linalg.MulVec(s.Block(s.Signals(linalg.Indices(s.Channels), 0, 0), at), leak.weights)
	gain := math.Sqrt(linalg.Quadratic(s.Sum, at, leak.weights) * s.Sum.At(at[0], at[0]))
	floats.Scale(1/gain, pattern)
	return pattern
}
