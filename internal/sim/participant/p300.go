package participant

import (
	"math"
	"math/rand/v2"
)

const (
	// p300Seconds is when the last effect of a counted flash has died away.
	p300Seconds = 0.9
	// A flash within blindSeconds of the last is not told from it. After that the P300 recovers.
	blindSeconds, p300RecoverySeconds = 0.1, 0.5

	p300Jitter = 0.03 // seconds, from flash to flash
	p300Spread = 0.3  // of the logarithm of the size, likewise
)

// surprise is the share of a full P300 that a flash evokes after a pause in seconds.
func surprise(pause float64) float64 {
	return 1 - math.Exp(-max(pause-blindSeconds, 0)/p300RecoverySeconds)
}

// p300 is the response to counted flashes: a small N200 and a broad positive peak. Its random numbers
// are its own, so that counting changes nothing else in the signal.
type p300 struct {
	peaks      [2]peak
	microvolts float64
	period     float64
	random     *rand.Rand
	future     []float64 // a ring, by sample number
}

func newP300(p Profile, period float64) *p300 {
	person := newRandom(p300ShapeStream, 0, uint64(p.Person))
	latency := between(person, 330, 390)
	return &p300{
		peaks:      [2]peak{{latency - 125, 25, -0.3}, {latency, between(person, 55, 70), 1}},
		microvolts: p300Microvolts[p.Electrodes][p.Strength],
		period:     period, random: p.random(p300Stream),
		future: make([]float64, int(p300Seconds/period)),
	}
}

// respond adds the response to a step, from sample n on.
func (p *p300) respond(n int, s step, gain float64) {
	size := p.microvolts * gain * s.surprise * math.Exp(p300Spread*p.random.NormFloat64())
	start := s.time + p300Jitter*p.random.NormFloat64()
	for k := n; k < n+len(p.future); k++ {
		ms := 1000 * (float64(k)*p.period - start)
		for _, peak := range p.peaks {
			p.future[k%len(p.future)] += size * peak.height * bell((ms-peak.latency)/peak.width)
		}
	}
}

// take returns the potential at sample n, and frees its place.
func (p *p300) take(n int) float64 {
	now := &p.future[n%len(p.future)]
	potential := *now
	*now = 0
	return potential
}
