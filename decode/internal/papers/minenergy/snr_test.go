package minenergy

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestMinimumEnergyCancelsSharedNoiseAndGivesTheTrueRatio(t *testing.T) {
	const samples, buffers, size = 512, 100, 0.5
	random, meter := rand.New(rand.NewPCG(1, 4)), newSNRMeter([]float64{12, 17}, samples)
	var watched, other float64
	for range buffers {
		y := mat.NewDense(2, samples, nil)
		for i := range samples {
			shared, wave := 1.5*random.NormFloat64(), size*math.Sin(2*math.Pi*12*float64(i)/256)
			y.Set(0, i, shared+random.NormFloat64()+wave)
			y.Set(1, i, shared+random.NormFloat64()-wave)
		}
		ratios := meter.ratios(y)
		watched, other = watched+ratios[0]/buffers, other+ratios[1]/buffers
	}
	// The channels' difference has 15 % of the noise, so it alone is kept. It has a wave of twice the
	// size in noise of variance 2, at one of two harmonics.
	want := 1 + (2*size)*(2*size)*samples/4/2/2
	if math.Abs(watched/want-1) > 0.15 || math.Abs(other-1) > 0.25 {
		t.Errorf("got %.1f and %.2f, want %.1f and 1", watched, other, want)
	}
}
