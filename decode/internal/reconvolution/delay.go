package reconvolution

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// delayBank follows the delay from screen to signal. For each delay d it runs a hidden Markov model of
// the gaze, chunk by chunk (Rabiner 1989), whose likelihood L_d is that of the signal if the response
// came so late. Page's test of each delay against the present one,
//
//	S_d = max(0, S_d + log L_d - log L_present),
//
// moves to the best once it leads by delayNats. Without a look, none gains.
type delayBank struct {
	design
	early, late int // how far it reaches
	shift       int
	// isInDoubt is true while another delay leads clearly, and a command may be for the wrong target.
	isInDoubt bool
	support   float64 // the evidence of looks that no other delay explains better

	weighted    ring.History // z, times each sample's weight
	row         []float64
	filled      int
	weights     float64
	beliefs     [][]float64 // for each delay: in each target, and last in none
	powers      [][]float64 // for each target, the running sum of |m|² back from the present
	nats, leads []float64
}

// newDelayBank reaches less than half way to the next shift of a code, where a delay is another target.
func newDelayBank(d design, layout *paradigm.Layout, width int) *delayBank {
	reach := d.Samples(maxDelay)
	if apart, isShifted := layout.ClosestShift(); isShifted {
		reach = max(0, min(reach, int(math.Ceil(apart.Seconds()*d.RateHz/2-0.01))-1))
	}
	sums := func(int) []float64 { return make([]float64, d.chunkSamples+reach+1) }
	early := min(reach, d.Samples(maxEarly))
	belief := func(int) []float64 { return make([]float64, len(layout.Targets)+1) }
	b := &delayBank{
		design: d, early: early, late: reach, weighted: ring.NewHistory(d.chunkSamples+early, width),
		row: make([]float64, width), beliefs: linalg.Tabulate(early+reach+1, belief),
		powers: linalg.Tabulate(len(layout.Targets), sums),
		nats:   make([]float64, early+reach+1), leads: make([]float64, early+reach+1),
	}
	b.start(linalg.Indices(len(layout.Targets)))
	return b
}

func (b *delayBank) start(open []int) {
	b.weighted.Clear()
	b.filled, b.weights = 0, 0
	for _, belief := range b.beliefs {
		clear(belief)
		b.moveGaze(belief, 1, open)
	}
}

// moveGaze gives a share of a belief over to the prior, in which a look and none are equally likely.
func (*delayBank) moveGaze(belief []float64, share float64, open []int) {
	floats.Scale(1-share, belief)
	for _, k := range open {
		belief[k] += share / 2 / float64(len(open))
	}
	belief[len(belief)-1] += share / 2
}

// takeOver goes on from where another bank stands.
func (b *delayBank) takeOver(other *delayBank) {
	b.shift, b.isInDoubt, b.support = other.shift, other.isInDoubt, other.support
	copy(b.leads, other.leads)
}

// step follows each scored sample.
func (b *delayBank) step(s *scorer, isOnset bool) {
	if isOnset {
		b.start(s.open)
	}
	weight := s.weight
	if !s.latest.Trusted {
		weight = 0
	}
	b.weighted.Push(floats.ScaleTo(b.row, weight, s.z)...)
	b.filled, b.weights = b.filled+1, b.weights+weight
	if b.filled < b.chunkSamples {
		return
	}
	for _, k := range s.open {
		m, powers := s.predictions[k].Values(), b.powers[k]
		for ago := range len(powers) - 1 {
			_, power := products(m[ago*s.width:][:s.width], m[ago*s.width:])
			powers[ago+1] = powers[ago] + power
		}
	}
	for i := range b.nats {
		b.nats[i] = b.logLikelihood(s, i-b.early, b.beliefs[i])
	}
	b.filled, b.weights = 0, 0
	present := b.nats[b.shift+b.early]
	fade := delayFade * s.latest.Null.Drift * float64(b.chunkSamples) / b.RateHz
	for i := range b.nats {
		b.leads[i] = max(0, b.leads[i]+b.nats[i]-present-fade)
	}
	best := floats.MaxIdx(b.leads)
	isFar := math.Abs(float64(best-b.early-b.shift)) > doubtSeconds*b.RateHz
	if b.support < confirmedNats {
		b.support = max(0, b.support+present)
		if isFar && b.leads[best] > doubtNats {
			b.support = 0
		}
	}
	lead := b.leads[best]
	if !isFar || b.support >= confirmedNats {
		lead /= firmness
	}
	b.isInDoubt = isFar && lead > doubtNats && b.support < confirmedNats
	if lead >= delayNats {
		b.shift, b.isInDoubt, b.support = best-b.early, false, 0
		clear(b.leads)
	}
}

func (b *delayBank) logLikelihood(s *scorer, delay int, belief []float64) float64 {
	const gain = stopping.TestedGain
	size, weight := b.chunkSamples*s.width, b.weights/float64(b.chunkSamples)
	z, late := b.weighted.Values()[max(0, -delay)*s.width:][:size], max(0, delay)
	b.moveGaze(belief, gazeMoves, s.open)
	for _, k := range s.open {
		m, powers := s.predictions[k].Values()[late*s.width:][:size], b.powers[k][late:]
		ratio := gain * (floats.Dot(m, z) - weight*gain*(powers[b.chunkSamples]-powers[0])/2)
		belief[k] *= math.Exp(min(50, s.latest.Null.Exponent*ratio))
	}
	total := floats.Sum(belief)
	floats.Scale(1/total, belief)
	return math.Log(total)
}
