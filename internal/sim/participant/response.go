package participant

import (
	"math"
	"math/rand/v2"
)

// The areas of the brain that respond to light.
const (
	striate      = iota // early and sharp; most of the response
	extrastriate        // later and slower
	parietal            // mostly to the start of flicker
	areas
)

const (
	// minLatency is how long, in seconds, light takes to have any effect.
	minLatency = 0.04
	// responseMs is when the last effect has died away.
	responseMs = 500
)

// wave is a potential, millisecond by millisecond after its cause.
type wave [responseMs + 1]float64

// response is what one area does when the light goes up, goes down, or starts to flicker.
type response struct{ on, off, onset wave }

// peak is one deflection of a wave. The latency and the width are in milliseconds.
type peak struct{ latency, width, height float64 }

// newResponses varies the textbook N75, P100 and N135 for one person.
func newResponses(random *rand.Rand) [areas]response {
	delay := between(random, -6, 14)
	vary := func(peaks ...peak) []peak {
		for i := range peaks {
			peaks[i].latency += delay + between(random, -2, 2)
			peaks[i].width *= between(random, 0.9, 1.1)
			peaks[i].height *= between(random, 0.75, 1.25)
		}
		return peaks
	}
	r := [areas]response{
		striate: {
			on: newWave(vary(peak{72, 8, -0.6}, peak{98, 10, 1}, peak{132, 14, -0.55},
				peak{185, 24, 0.15})),
			off:   newWave(vary(peak{78, 9, 0.25}, peak{105, 12, -0.35}, peak{146, 18, 0.2})),
			onset: newWave(vary(peak{125, 18, 0.6}, peak{210, 30, -0.4})),
		},
		extrastriate: {
			on:    newWave(vary(peak{110, 13, 0.8}, peak{158, 18, -0.9}, peak{225, 28, 0.35})),
			off:   newWave(vary(peak{122, 14, 0.45}, peak{172, 22, -0.4})),
			onset: newWave(vary(peak{170, 22, -1.5}, peak{250, 35, 0.7})),
		},
		parietal: {
			on:    newWave(vary(peak{120, 14, -0.3}, peak{165, 22, 0.25})),
			onset: newWave(vary(peak{150, 22, -0.7}, peak{290, 55, 0.9})),
		},
	}
	// People differ in the shape of their response, but hardly in its strength.
	const textbook = 8
	scale := textbook / r[striate].flickerSize()
	for ms := range r[striate].on {
		r[striate].on[ms] *= scale
		r[striate].off[ms] *= scale
	}
	return r
}

func newWave(peaks []peak) (w wave) {
	for ms := range w {
		t := float64(ms)
		for _, p := range peaks {
			w[ms] += p.height * bell((t-p.latency)/p.width)
		}
		w[ms] *= min(max((t-1000*minLatency)/10, 0), 1) // nothing comes before the latency
	}
	return w
}

// flickerSize is proportional to the RMS response to random flicker at 60 bit/s. The part that
// follows the light responds to a whole bit, and the rest to an edge of either sign.
func (r *response) flickerSize() float64 {
	const bitMs = 17
	var sum float64
	for ms := bitMs; ms < responseMs; ms++ {
		bit := r.on[ms] - r.off[ms] - (r.on[ms-bitMs] - r.off[ms-bitMs])
		edge := r.on[ms] + r.off[ms]
		sum += bit*bit + edge*edge
	}
	return math.Sqrt(sum)
}

// at returns the potential at a time in seconds after a step with these three drives.
func (r *response) at(seconds, on, off, onset float64) float64 {
	if seconds <= 0 || seconds*1000 >= responseMs {
		return 0
	}
	ms := int(seconds * 1000)
	before := on*r.on[ms] + off*r.off[ms] + onset*r.onset[ms]
	after := on*r.on[ms+1] + off*r.off[ms+1] + onset*r.onset[ms+1]
	return before + (seconds*1000-float64(ms))*(after-before)
}
