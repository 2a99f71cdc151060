package participant

import (
	"math"
	"math/rand/v2"
	"time"

	"fovea/acquisition"
)

// amplifier decides when samples are taken and when they reach the computer. Like a real one it
// hands on only its counter and the arrivals, from which the sample clock must find the times.
type amplifier struct {
	random, lossRandom *rand.Rand
	clock              *acquisition.Clock
	start              time.Duration
	period             float64 // the true one
	burst              int     // samples in a packet, or 0 for a few
	loss               float64

	// The packet on its way.
	first   int64
	count   int
	arrival time.Duration
}

func newAmplifier(nominalHz float64, p Profile, start time.Duration) *amplifier {
	a := &amplifier{
		random: p.random(deliveryStream), clock: acquisition.NewClock(nominalHz),
		start: start, arrival: start, loss: p.Loss, lossRandom: p.random(lossStream),
	}
	ppm := between(a.random, 30, 90) * sign(a.random)
	a.period = 1 / (nominalHz * (1 + ppm/1e6))
	if p.Burst > 0 {
		a.burst = int(math.Ceil(p.Burst.Seconds() * nominalHz))
	}
	a.send()
	return a
}

func (a *amplifier) send() {
	a.first += int64(a.count)
	a.count = a.burst
	if a.burst == 0 {
		a.count = int(math.Round(float64(4+a.random.IntN(4)) * 0.004 / a.period)) // 16 to 28 ms
	}
	delay := 0.0006 + min(0.0012*a.random.ExpFloat64(), 0.006)
	if a.random.Float64() < 0.02 { // the computer was busy
		delay += between(a.random, 0.002, 0.012)
	}
	taken := float64(a.first+int64(a.count)-1) * a.period
	a.arrival = max(a.arrival, a.start+duration(taken+delay))
}

// deliver returns the packets that have arrived by now as one block, without its samples, and the
// counter at each of them.
func (a *amplifier) deliver(now time.Duration) (block acquisition.Block, counters []int) {
	for ; a.arrival <= now; a.send() {
		if a.lossRandom.Float64() < a.loss {
			continue
		}
		for i := range a.count {
			counters = append(counters, int(a.first)+i)
		}
		times, lost := a.clock.Stamp(a.first, a.count, a.arrival)
		block.Times = append(block.Times, times...)
		block.Lost += lost
		block.Arrival = a.arrival
	}
	return block, counters
}
