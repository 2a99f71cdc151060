package stimulus

import (
	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

// Events holds each target's edges less their mean rate, so that flicker as such, which all targets
// share, is evidence for none of them. In a matrix it is the mean over the targets at that moment.
type Events struct {
	IsMatrix      bool
	expected      []float64 // edges of each kind in a sample
	means, Values [][EdgeKinds]float64
	prior, memory int
	seen          int
}

// NewEvents returns those of a layout, at the rate of a band.
func NewEvents(b preprocess.Band, layout *paradigm.Layout) *Events {
	targets := len(layout.Targets)
	e := &Events{
		IsMatrix: layout.Paradigm == paradigm.P300,
		expected: make([]float64, targets), prior: b.Samples(ratePrior), memory: b.Samples(rateMemory),
		means: make([][EdgeKinds]float64, targets), Values: make([][EdgeKinds]float64, targets),
	}
	for k := range e.expected {
		e.expected[k] = risesABit(layout.Targets[k].Code) * layout.BitRate / b.RateHz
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

// Step is called for each sample of a trial.
func (e *Events) Step(view *View) {
	if e.IsMatrix {
		e.contrast(view)
		return
	}
	if view.Began {
		e.seen = e.prior
		for k, rate := range e.expected {
			e.means[k] = [EdgeKinds]float64{rate, rate}
		}
	}
	e.seen = min(e.seen+1, e.memory)
	for k, edges := range view.Edges {
		for kind, edge := range edges {
			e.Values[k][kind] = edge - e.means[k][kind]
			e.means[k][kind] += e.Values[k][kind] / float64(e.seen)
		}
	}
}

// contrast takes rises alone: a flash is so short that the response to its end is part of theirs.
func (e *Events) contrast(view *View) {
	mean := 0.0
	for _, edges := range view.Edges {
		mean += edges[0] / float64(len(view.Edges))
	}
	for k, edges := range view.Edges {
		e.Values[k][0] = edges[0] - mean
	}
}
