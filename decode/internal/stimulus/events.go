package stimulus

import (
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

// Events holds each target's edges less their mean rate, so that flicker as such, which all targets
// share, is evidence for none of them. In a matrix it is the mean over the targets at that moment.
type Events struct {
	IsMatrix                bool
	expected, means, Values [][EventKinds]float64 // expected is the code's own rate in a sample
	prior, memory           int
	seen                    int
}

// NewEvents returns those of a layout, at the rate of a band.
func NewEvents(b preprocess.Band, layout *paradigm.Layout) *Events {
	each := func() [][EventKinds]float64 { return make([][EventKinds]float64, len(layout.Targets)) }
	e := &Events{
		IsMatrix: layout.Paradigm == paradigm.P300,
		expected: each(), means: each(), Values: each(),
		prior: b.Samples(ratePrior), memory: b.Samples(rateMemory),
	}
	for k := range e.expected {
		e.expected[k] = eventsABit(layout.Targets[k].Code, layout.BitRate)
		floats.Scale(layout.BitRate/b.RateHz, e.expected[k][:])
	}
	return e
}

func eventsABit(code paradigm.Code, bitRate float64) (rates [EventKinds]float64) {
	bit := preprocess.Seconds(1 / bitRate)
	if len(code) == 0 { // as for random bits, whose gaps are geometric
		soon := soonness(bit) / (2 - soonness(bit))
		return [EventKinds]float64{0.25, 0.25, soon / 4, soon / 4}
	}
	last := -len(code)
	for n := -len(code); n < len(code); n++ {
		if code.At(n) == code.At(n-1) {
			continue
		}
		if n >= 0 {
			kind := 1
			if code.At(n) {
				kind = 0
			}
			rates[kind]++
			rates[EdgeKinds+kind] += soonness(time.Duration(n-last) * bit)
		}
		last = n
	}
	floats.Scale(1/float64(len(code)), rates[:])
	return rates
}

// Step is called for each sample of a trial.
func (e *Events) Step(view *View) {
	if e.IsMatrix {
		e.contrast(view)
		return
	}
	if view.Began {
		e.seen = e.prior
		copy(e.means, e.expected)
	}
	e.seen = min(e.seen+1, e.memory)
	for k, edges := range view.Edges {
		for kind, edge := range [EventKinds]float64{edges[0], edges[1], view.Soon[k][0], view.Soon[k][1]} {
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
