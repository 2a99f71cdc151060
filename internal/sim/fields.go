package sim

import (
	"math"
	"slices"

	"fovea/internal/display"
	"fovea/paradigm"
)

const (
	// A receptive field is a square of fieldSide by fieldSide points, which spans fieldDegrees.
	fieldSide, fieldDegrees = 4, 0.6
	fieldPoints             = fieldSide * fieldSide
	// contrastGain makes a texture count for about half the step between its target's two colours. It is
	// not measured: it only lets textures be run, and keeps them from doing better than plain flashes.
	contrastGain = 6
)

// fields let the virtual participant see a pattern whose mean luminance is constant.
type fields struct {
	points []paradigm.Point
	light  []float64
}

// read gives the light at each point of the retina. On a page with a texture, local contrast adds to
// it.
func (f *fields) read(
	page *paradigm.Layout, window display.Surface, retina []paradigm.Point, light []float64,
) {
	v := window.Viewing()
	hasTexture := false
	for k := range page.Targets {
		hasTexture = hasTexture || page.Targets[k].Texture != ""
	}
	if !hasTexture || v.WidthCm <= 0 || v.HeightCm <= 0 {
		window.Light(retina, light)
		return
	}
	f.points = f.points[:0]
	stepCm := v.SpanCm(fieldDegrees) / fieldSide
	for _, middle := range retina {
		for i := range fieldPoints {
			across, down := float64(i%fieldSide)-(fieldSide-1)/2.0, float64(i/fieldSide)-(fieldSide-1)/2.0
			f.points = append(f.points,
				paradigm.Point{X: middle.X + across*stepCm/v.WidthCm, Y: middle.Y + down*stepCm/v.HeightCm})
		}
	}
	f.light = slices.Grow(f.light[:0], len(f.points))[:len(f.points)]
	window.Light(f.points, f.light)
	for i := range retina {
		light[i] = withContrast(f.light[i*fieldPoints:][:fieldPoints])
	}
}

// withContrast returns a field's median plus the mean deviation from it. Each deviation counts up to a
// contrast of 100 %, so that a white label does not blind the field.
func withContrast(field []float64) float64 {
	slices.Sort(field)
	median, deviation := field[len(field)/2], 0.0
	for _, light := range field {
		deviation += min(math.Abs(light-median), median)
	}
	return median + contrastGain*deviation/float64(len(field))
}
