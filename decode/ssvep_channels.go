package decode

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// mostSteadyChannels is as many as a minute of calibration can find spatial filters for.
const mostSteadyChannels = 12

// narrowSteady keeps the channels whose power at a frequency rises most while it is watched.
func narrowSteady(file *modelFile, b band, takes []*take, frequencies []float64, gazes []gaze) {
	if len(file.Channels) <= mostSteadyChannels {
		return
	}
	falls := make([]float64, len(file.Channels))
	for class, fundamental := range frequencies {
		for _, hz := range harmonicsOf(fundamental, steadyHarmonics) {
			for c := range falls {
				var watched, other []float64
				for _, g := range gazes {
					power := logPower(takes[g.take].signal[c][g.from:g.to], hz/b.rateHz)
					if g.class == class {
						watched = append(watched, power)
					} else {
						other = append(other, power)
					}
				}
				falls[c] += floats.Sum(other)/float64(len(other)) - floats.Sum(watched)/float64(len(watched))
			}
		}
	}
	ranked := make([]int, len(falls))
	floats.Argsort(falls, ranked)
	kept := slices.Sorted(slices.Values(ranked[:mostSteadyChannels]))
	file.narrow(kept)
	for _, t := range takes {
		t.keep(kept, b)
	}
}

// logPower is that of a signal at so many cycles a sample. The logarithm tames artefacts.
func logPower(signal []float64, cycles float64) float64 {
	var cosines, sines float64
	sinStep, cosStep := math.Sincos(2 * math.Pi * cycles)
	sin, cos := 0.0, 1.0
	for _, value := range signal {
		cosines, sines = cosines+cos*value, sines+sin*value
		sin, cos = sin*cosStep+cos*sinStep, cos*cosStep-sin*sinStep
	}
	return math.Log((cosines*cosines+sines*sines)/float64(len(signal)) + 1e-30)
}
