package zerotrain

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestOddsAgainstSurrogatesAreFairToColouredNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(size float64) []float64 {
		values, last := make([]float64, 2*epochSamples), 0.0
		for i := range values {
			last = 0.8*last + random.NormFloat64()
			values[i] = size * last
		}
		return values
	}
	const draws = 3000
	mean := 0.0
	for range draws {
		mean += floats.Sum(surrogateOdds(draw(50), [][]float64{draw(1), draw(1)})) / draws
	}
	if math.Abs(mean-1) > 0.2 {
		t.Errorf("on noise the odds are %.2f on average", mean)
	}
	view := draw(1)
	odds := surrogateOdds(slices.Clone(view), [][]float64{draw(1), view})
	if odds[1] < surrogateSets {
		t.Errorf("the odds of the very prediction are %v", odds)
	}
}
