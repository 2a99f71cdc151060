package participant

import (
	"math"
	"math/rand/v2"
)

// The photodiode is on a 10-bit input.
const (
	darkCounts, whiteCounts, noiseCounts = 120, 820, 3
	// settleSeconds is its time constant, which makes it rise from 10 to 90 % in 3.3 ms.
	settleSeconds = 0.0015
)

// light is a luminance from a time on.
type light struct{ time, luminance float64 }

func (l light) when() float64 { return l.time }

// photodiode follows the light between samples too, so an edge can be timed to less than a period.
type photodiode struct {
	random                 *rand.Rand
	lights                 *queue[light]
	time, luminance, level float64
}

func newPhotodiode(random *rand.Rand) *photodiode {
	return &photodiode{random: random, lights: newQueue[light]()}
}

func (d *photodiode) sample(t float64) float32 {
	for next, ok := d.lights.pop(t); ok; next, ok = d.lights.pop(t) {
		d.settle(next.time)
		d.luminance = next.luminance
	}
	d.settle(t)
	counts := darkCounts + (whiteCounts-darkCounts)*d.level + noiseCounts*d.random.NormFloat64()
	return float32(math.Round(counts))
}

func (d *photodiode) settle(until float64) {
	if until > d.time {
		d.level = d.luminance + (d.level-d.luminance)*math.Exp((d.time-until)/settleSeconds)
		d.time = until
	}
}
