package participant

import (
	"cmp"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

const (
	maxOffsetMicrovolts = 20_000
	popMicrovolts       = 200
	// jawGain is the slow potential of chewing, relative to the muscles' pattern.
	jawGain = 6
)

// body adds up, at the electrodes, the response and everything that hides it.
type body struct {
	anatomy   *anatomy
	cortex    *cortex
	artefacts *artefacts
	leads     *leads
	period    float64
	samples   int
	dies      float64 // when the best channel does, or 0

	random, muscleRandom *rand.Rand
	sharedPink, ownPink  *pinkFilter
	visual               [areas]pinkState
	shared, own          []pinkState
	alpha                [2]rhythm
	arousal              wander
	pops                 []episodes // the jumps of each poor contact
	offsets, sum         []float64
}

func newBody(a *anatomy, p Profile, period float64, steps *queue[step], screen *queue[light]) *body {
	random, channels := p.random(backgroundStream), len(a.names)
	b := &body{
		anatomy: a, period: period, dies: p.Dies.Seconds(),
		random: random, muscleRandom: p.random(muscleStream),
		cortex:     newCortex(a, p, period, steps),
		artefacts:  newArtefacts(p.random(artefactStream), period, float64(cmp.Or(p.MainsHz, 50))),
		leads:      newLeads(p, a.visual[striate], a.sound(), screen),
		sharedPink: newPinkFilter(a.sharedExponent, period),
		ownPink:    newPinkFilter(a.ownExponent, period),
		shared:     make([]pinkState, len(a.shared)), own: make([]pinkState, channels),
		alpha:   [2]rhythm{newRhythm(a.alphaHz-0.2, 1, period), newRhythm(a.alphaHz+0.2, 1, period)},
		arousal: newWander(8, period, random),
		offsets: make([]float64, channels), sum: make([]float64, channels),
	}
	for c := range b.offsets {
		b.offsets[c] = between(random, -maxOffsetMicrovolts, maxOffsetMicrovolts)
	}
	for range a.noisy {
		b.pops = append(b.pops, episodes{meanPause: 4, shortest: 0.2, longest: 1})
	}
	return b
}

// sample writes the next sample of every channel.
func (b *body) sample(out []float32, state State) {
	t := float64(b.samples) * b.period
	d := b.artefacts.at(t, state)
	clear(b.sum)
	b.addBrain(d)
	b.addArtefacts(t, d)
	b.leads.apply(t, b.sum)
	for _, c := range b.anatomy.dead {
		b.sum[c] = 0
	}
	if b.dies > 0 && t >= b.dies {
		b.sum[b.leads.best(b.dies)] = 0
	}
	for c, value := range b.sum {
		out[c] = float32(b.offsets[c] + value)
	}
	b.samples++
}

func (b *body) addBrain(d disturbance) {
	a := b.anatomy
	potentials, late := b.cortex.sample(b.samples, d.sight)
	b.add(a.p300, late)
	for area, evoked := range potentials {
		b.add(a.visual[area], evoked+a.visualNoise*b.sharedPink.next(&b.visual[area], b.random))
	}
	for s, p := range a.shared {
		b.add(p, b.sharedPink.next(&b.shared[s], b.random))
	}
	alpha := d.alpha * math.Exp(0.3*b.arousal.next(b.random))
	for s, p := range a.alpha {
		b.add(p, alpha*b.alpha[s].next(b.random))
	}
	whiteSD := math.Sqrt(0.5 / b.period) // of a density of 1 per √Hz
	for c := range b.sum {
		b.sum[c] += a.own[c] * b.ownPink.next(&b.own[c], b.random)
		b.sum[c] += a.white[c] * whiteSD * b.random.NormFloat64()
	}
}

func (b *body) addArtefacts(t float64, d disturbance) {
	a := b.anatomy
	b.add(a.mains, d.mains)
	b.add(a.blink, d.blink)
	b.add(a.seizure, d.seizure)
	b.add(a.muscle, jawGain*d.jaw)
	if d.muscle > 0 {
		common := b.muscleRandom.NormFloat64()
		for c, weight := range a.muscle {
			b.sum[c] += weight * d.muscle * (0.6*common + 0.8*b.muscleRandom.NormFloat64())
		}
	}
	for i, c := range a.noisy {
		b.sum[c] += popMicrovolts * b.pops[i].at(t, b.random)
	}
}

func (b *body) add(p pattern, level float64) {
	if level != 0 {
		floats.AddScaled(b.sum, level, p)
	}
}
