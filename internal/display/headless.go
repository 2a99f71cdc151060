package display

import (
	"cmp"
	"image"
	"image/color"
	"math"

	"fovea/paradigm"
	"fovea/render"
)

// Headless stands in for a window: a 24-inch monitor at the distance of Kapeller et al. 2014, whose
// light is computed instead of drawn.
type Headless struct {
	Layout  *paradigm.Layout
	scene   *paradigm.Scene
	viewing paradigm.Viewing // the zero value for that monitor
}

// headlessHz is the multiple of the layout's bit rate that is nearest to a usual monitor's rate.
func headlessHz(layout *paradigm.Layout) float64 {
	return layout.BitRate * max(1, math.Round(60/layout.BitRate))
}

// Viewing returns the size of the screen that it imagines.
func (h *Headless) Viewing() paradigm.Viewing {
	return cmp.Or(h.viewing, paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 80})
}

// ReportedHz is 0, for there is no monitor to ask.
func (*Headless) ReportedHz() float64 { return 0 }

// SetPicture does nothing: the light behind the targets is an even grey.
func (*Headless) SetPicture(*image.RGBA) {}

// Swap returns at once.
func (*Headless) Swap() {}

// Stamp is that of no driver.
func (*Headless) Stamp() render.Stamp { return render.Stamp{} }

// Err is nil, for there is no monitor to lose.
func (*Headless) Err() error { return nil }

// Poll finds no key or mouse.
func (*Headless) Poll() render.Input { return render.Input{} }

// Draw keeps the scene for [Headless.Light].
func (h *Headless) Draw(scene *paradigm.Scene) { h.scene = scene }

// Light computes the luminance at each point.
func (h *Headless) Light(points []paradigm.Point, luminance []float64) {
	viewing, page := h.Viewing(), h.Layout.PageAt(h.scene.Page)
	behind := cmp.Or(page.Background, color.RGBA{48, 48, 48, 255})
	background := paradigm.Luminance(behind)
	for i := range points {
		luminance[i] = background
	}
	paint := func(k int, bounds paradigm.Rect) {
		target, light := &page.Targets[k], -1.0
		for i, point := range points {
			if !bounds.Contains(point) {
				continue
			}
			if light < 0 {
				light = paradigm.Luminance(target.Colour(h.scene.Drawn(k), behind))
			}
			luminance[i] = light
		}
	}
	for k := range page.Targets {
		if target := &page.Targets[k]; h.scene.Shows(target.ID) && h.scene.Centred {
			paint(k, viewing.CentredBounds(target))
		} else if h.scene.Shows(target.ID) {
			paint(k, viewing.Bounds(target))
		}
	}
	for _, filler := range page.Fillers {
		if h.scene.Alone == "" && len(h.scene.Levels) > 0 {
			copied := filler.Copy(page)
			paint(filler.Like, viewing.Bounds(&copied))
		}
	}
	if h.Layout.Patch == "" || len(h.scene.Levels) == 0 {
		return
	}
	for i, point := range points {
		if viewing.PatchBounds(h.Layout.Patch).Contains(point) {
			luminance[i] = float64(h.scene.Levels[0])
		}
	}
}
