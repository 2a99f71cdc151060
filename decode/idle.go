package decode

import (
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// decoySpan is about the longest delay of a decoy.
const decoySpan = 1100 * time.Millisecond

// idleStatistics describes the evidence for a target that is not being watched.
type idleStatistics struct {
	// Exponent turns it into nats: its sum passes h with a probability of about exp(-Exponent h).
	Exponent float64 `json:"exponent"`
	// Drift is how many nats it falls in a second.
	Drift float64 `json:"drift"`
}

// fitIdle describes the totals of codes that were not watched, taking their sums as Gaussian.
func fitIdle(decoys [][]float64, d design) idleStatistics {
	return newIdleStatistics(spreadOf(decoys, d, briefChunks))
}

// newIdleStatistics solves E exp(θ l) = 1 for a Gaussian l: θ = 2 fall / variance.
func newIdleStatistics(fall, variance float64) idleStatistics {
	exponent := max(0.02, min(1, 2*fall/max(variance, 1e-12)))
	return idleStatistics{exponent, max(0.1, exponent*fall)}
}

// idleTowards moves the statistics a share of the way to those of new totals.
func idleTowards(s idleStatistics, c contest, d design, share float64) idleStatistics {
	fall, variance := spreadOf(c.decoys, d, 2*briefChunks)
	oldFall := s.Drift / s.Exponent
	fall, variance = towards(oldFall, fall, share), towards(2*oldFall/s.Exponent, variance, share)
	return newIdleStatistics(fall, variance)
}

// spreadOf returns by how much totals fall in a second, and by how much their variance grows.
func spreadOf(decoys [][]float64, d design, chunks int) (fall, variance float64) {
	scale := d.rateHz / float64(chunks*d.chunkSamples*len(decoys))
	for _, totals := range decoys {
		sums := floats.SubTo(make([]float64, len(totals)-chunks),
			totals[chunks:], totals[:len(totals)-chunks])
		m, v := stat.MeanVariance(sums, nil)
		fall, variance = fall-m*scale, variance+v*scale
	}
	return fall, variance
}
