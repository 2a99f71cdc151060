package ssvep

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/ring"
)

// prewhitener takes out what the signal's past predicts, and evens out the level of what is left, so
// that a burst counts for little.
type prewhitener struct {
	taps, sizes []float64
	white       *mat.Dense // a filter in each row
	usual       float64
	level       float64
	weight      float64 // the inverse of the latest sample's level
	past        ring.History
	values      []float64
}

func newPrewhitener(m *model, sizes []float64) *prewhitener {
	return &prewhitener{
		taps: m.Taps, sizes: sizes, usual: m.UsualLevel, level: 1,
		past: ring.NewHistory(len(m.Taps), len(sizes)), values: make([]float64, len(sizes)),
	}
}

func (v *prewhitener) predict(sample []float64) {
	v.past.Push(floats.DivTo(v.values, sample, v.sizes)...)
	clear(v.values)
	for lag, tap := range v.taps {
		floats.AddScaled(v.values, tap, v.past.Values()[lag*len(v.values):][:len(v.values)])
	}
}

func (v *prewhitener) power() (power float64) {
	rows, _ := v.white.Dims()
	for i := range rows {
		z := floats.Dot(v.white.RawRowView(i), v.values)
		power += z * z / float64(rows)
	}
	return power
}

func (v *prewhitener) even() (trusted bool) {
	// The cap keeps one huge artefact from blinding the decoder for many seconds.
	const most, pop = 100, 4
	power := v.power() / v.usual
	v.level += (min(power, most) - v.level) / levelSamples
	level := max(lowestLevel, v.level, power/pop)
	v.weight = 1 / level
	floats.Scale(1/math.Sqrt(level), v.values)
	return v.level <= highestLevel
}
