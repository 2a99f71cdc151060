package decode

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A change of reference adds one signal to every channel, and so leaves their differences as they
// were. After one, a model is fitted again to the differences from a channel that is given up.

// referenced returns the moments with a reference channel taken off each of the given ones. ratios
// holds, for each channel, the reference's size over its own.
func (m *moments) referenced(reference int, channels []int, ratios []float64) *moments {
	out := m.plus(0, m)
	for range 2 {
		for lag := range m.past + 1 {
			from := out.sum.RawRowView(m.signal(lag, reference))
			for _, c := range channels {
				floats.AddScaled(out.sum.RawRowView(m.signal(lag, c)), -ratios[c], from)
			}
		}
		out.sum = transposed(out.sum)
	}
	return out
}

// unreference turns filters on those differences into filters on the channels themselves.
func unreference(components []component, reference int, ratios []float64) {
	for _, c := range components {
		for weights := range slices.Chunk(c.Signal, len(ratios)) {
			weights[reference] = -floats.Dot(weights, ratios)
		}
	}
}
