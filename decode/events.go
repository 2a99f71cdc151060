package decode

import (
	"time"

	"fovea/paradigm"
)

// A target's mean rate of edges starts from its code's, as if seen for ratePrior, and then follows
// the last rateMemory of the frames.
const (
	ratePrior  = 4 * time.Second
	rateMemory = 10 * time.Second
)

// events holds each target's edges less their mean rate, so that flicker as such, which all targets
// share, is evidence for none of them. In a matrix it is the mean over the targets at that moment.
type events struct {
	isMatrix      bool
	expected      []float64 // edges of each kind in a sample
	means, values [][edgeKinds]float64
	prior, memory int
	seen          int
}

func newEvents(b band, layout *paradigm.Layout) *events {
	targets := len(layout.Targets)
	e := &events{
		isMatrix: layout.Paradigm == paradigm.P300,
		expected: make([]float64, targets), prior: b.samples(ratePrior), memory: b.samples(rateMemory),
		means: make([][edgeKinds]float64, targets), values: make([][edgeKinds]float64, targets),
	}
	for k := range e.expected {
		e.expected[k] = risesABit(layout.Targets[k].Code) * layout.BitRate / b.rateHz
	}
	return e
}

func risesABit(code paradigm.Code) float64 {
	if len(code) == 0 {
		return 0.25 // as for random bits
	}
	rises := 0
	for n, light := range code {
		if light && !code.At(n-1) {
			rises++
		}
	}
	return float64(rises) / float64(len(code))
}

// step is called for each sample of a trial.
func (e *events) step(shown *view) {
	if e.isMatrix {
		e.contrast(shown)
		return
	}
	if shown.began {
		e.seen = e.prior
		for k, rate := range e.expected {
			e.means[k] = [edgeKinds]float64{rate, rate}
		}
	}
	e.seen = min(e.seen+1, e.memory)
	for k, edges := range shown.edges {
		for kind, edge := range edges {
			e.values[k][kind] = edge - e.means[k][kind]
			e.means[k][kind] += e.values[k][kind] / float64(e.seen)
		}
	}
}

// contrast takes rises alone: a flash is so short that the response to its end is part of theirs.
func (e *events) contrast(shown *view) {
	mean := 0.0
	for _, edges := range shown.edges {
		mean += edges[0] / float64(len(shown.edges))
	}
	for k, edges := range shown.edges {
		e.values[k][0] = edges[0] - mean
	}
}
