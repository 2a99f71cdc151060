package participant

import (
	"math"
	"math/rand/v2"
)

const (
	attentionSpread = 0.2   // of the logarithm of the gain
	latencyJitter   = 0.002 // seconds, from step to step and again as a slow wander
)

// fatigue is a resource that steps use up and time restores.
type fatigue struct {
	cost, recoverySeconds float64
	used                  float64
}

// spend returns the share that is left after a rest, and then uses some for a step.
func (f *fatigue) spend(restSeconds, effort float64) (left float64) {
	left = 1 - f.used*math.Exp(-restSeconds/f.recoverySeconds)
	f.used = 1 - left*(1-f.cost*effort)
	return left
}

// cortex turns steps of light into the potentials of the visual areas.
type cortex struct {
	responses  *[areas]response
	p300       *p300
	steps      *queue[step]
	microvolts float64
	period     float64
	drift      float64 // of the latency, in seconds a second

	random, jitter     *rand.Rand
	attention, latency wander

	lastStep                         float64
	refractory, habituation, novelty fatigue

	future [][areas]float64 // a ring, by sample number, that covers the longest response
}

func newCortex(a *anatomy, p Profile, period float64, steps *queue[step]) *cortex {
	random := p.random(cortexStream)
	return &cortex{
		responses: &a.responses, steps: steps, period: period, p300: newP300(p, period),
		microvolts: responseMicrovolts[p.Electrodes][p.Strength],
		drift:      p.Drift.Hours(),
		random:     random, jitter: p.random(jitterStream),
		attention:   newWander(4, period, random),
		latency:     newWander(10, period, random),
		refractory:  fatigue{cost: 0.3, recoverySeconds: 0.04},
		habituation: fatigue{cost: 0.003, recoverySeconds: 3},
		novelty:     fatigue{cost: 1, recoverySeconds: 0.8},
		future:      make([][areas]float64, max(128, int(math.Round(responseMs/(1000*period))))),
	}
}

// sample returns the areas' potentials at sample n, and the P300. sight is the share of the light that
// gets in.
func (c *cortex) sample(n int, sight float64) (potentials [areas]float64, late float64) {
	attention := math.Exp(attentionSpread * c.attention.next(c.random))
	lag := latencyJitter*c.latency.next(c.random) + c.drift*float64(n)*c.period
	// Taking each step at the last moment makes the samples independent of when it was queued.
	for {
		s, ok := c.steps.pop(float64(n)*c.period - minLatency)
		if !ok {
			break
		}
		s.on, s.off = s.on*sight, s.off*sight
		c.respond(n, s, c.microvolts*attention, lag+latencyJitter*c.jitter.NormFloat64())
		if s.surprise > 0 {
			c.p300.respond(n, s, attention*sight)
		}
	}
	now := &c.future[n%len(c.future)]
	potentials = *now
	clear(now[:])
	return potentials, c.p300.take(n)
}

// respond adds the response to one step, from sample n on.
func (c *cortex) respond(n int, s step, gain, lag float64) {
	// Any clear step tires the cortex alike; slight ones, from the periphery, do so less.
	size := s.on + s.off
	effort, rest := min(2.5*size, 1), max(s.time-c.lastStep, 0)
	c.lastStep = s.time
	adapted := gain * c.refractory.spend(rest, effort) * c.habituation.spend(rest, effort)
	novelty := c.novelty.spend(rest, effort)
	onset := gain * size * novelty * novelty

	for k := n; k < n+len(c.future); k++ {
		age := float64(k)*c.period - s.time - lag
		for area := range c.responses {
			c.future[k%len(c.future)][area] += c.responses[area].at(age, adapted*s.on, adapted*s.off, onset)
		}
	}
}
