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

// SetLayout takes the place of the one that it has.
func (h *Headless) SetLayout(layout *paradigm.Layout) error {
	h.Layout = layout
	return nil
}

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
		target, light, swing := &page.Targets[k], -1.0, 0.0
		for i, point := range points {
			if !bounds.Contains(point) {
				continue
			}
			if light < 0 {
				light = paradigm.Luminance(target.Colour(h.scene.Drawn(k), behind))
				if target.Texture != "" {
					swing = paradigm.Luminance(target.Swing(h.scene.Drawn(k)))
				}
			}
			luminance[i] = light
			if swing > 0 {
				luminance[i] += swing * pattern(target.Texture, viewing, bounds, point)
			}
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

// pattern returns how far a texture lies from its mean at a point. As in a window, there are as many
// whole patches as fit, about the target's middle.
func pattern(
	texture paradigm.Texture, v paradigm.Viewing, bounds paradigm.Rect, at paradigm.Point,
) float64 {
	widthCm, heightCm := (bounds.Max.X-bounds.Min.X)*v.WidthCm, (bounds.Max.Y-bounds.Min.Y)*v.HeightCm
	cellCm := min(v.SpanCm(paradigm.TextureCellDegrees), widthCm, heightCm)
	place := func(fromEdgeCm, sideCm float64) (cells float64, isInside bool) {
		count := math.Floor(sideCm / cellCm)
		cells = (fromEdgeCm-sideCm/2)/cellCm + count/2
		return cells, cells >= 0 && cells < count
	}
	across, isAcross := place((at.X-bounds.Min.X)*v.WidthCm, widthCm)
	down, isDown := place((at.Y-bounds.Min.Y)*v.HeightCm, heightCm)
	if !isAcross || !isDown {
		return 0
	}
	return texture.At(across, down) - texture.Ground()
}
