package session

import (
	"image"
	"image/color"
	"math"

	"fovea/paradigm"
	"fovea/render"
)

// headless stands in for a window: a 24-inch monitor at the distance of Kapeller et al. 2014, whose
// light is computed instead of drawn.
type headless struct {
	layout  *paradigm.Layout
	scene   *paradigm.Scene
	viewing func() paradigm.Viewing // nil for that monitor
}

// headlessHz is the multiple of the layout's bit rate that is nearest to a usual monitor's rate.
func headlessHz(layout *paradigm.Layout) float64 {
	return layout.BitRate * max(1, math.Round(60/layout.BitRate))
}

func (h *headless) Viewing() paradigm.Viewing {
	if h.viewing != nil {
		return h.viewing()
	}
	return HeadlessViewing()
}

// HeadlessViewing returns the size of the screen that a session with no window imagines.
func HeadlessViewing() paradigm.Viewing {
	return paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 80}
}

func (*headless) ReportedHz() float64          { return 0 }
func (*headless) SetPicture(*image.RGBA)       {}
func (*headless) Swap()                        {}
func (*headless) Poll() render.Input           { return render.Input{} }
func (h *headless) Draw(scene *paradigm.Scene) { h.scene = scene }

func (h *headless) Light(points []paradigm.Point, luminance []float64) {
	viewing := h.Viewing()
	behind := color.RGBA{48, 48, 48, 255}
	background := paradigm.Luminance(behind)
	for i := range points {
		luminance[i] = background
	}
	paint := func(k int, centre paradigm.Point) {
		target := h.layout.Targets[k]
		target.Centre = centre
		bounds, light := viewing.Bounds(&target), -1.0
		for i, point := range points {
			if !bounds.Contains(point) {
				continue
			}
			if light < 0 {
				light = paradigm.Luminance(target.Colour(h.scene.Levels[k], behind))
			}
			luminance[i] = light
		}
	}
	for k := range h.layout.Targets {
		if target := &h.layout.Targets[k]; h.scene.Shows(target.ID) && h.scene.Centred {
			paint(k, paradigm.Point{X: 0.5, Y: 0.5})
		} else if h.scene.Shows(target.ID) {
			paint(k, target.Centre)
		}
	}
	for _, filler := range h.layout.Fillers {
		if h.scene.Alone == "" && len(h.scene.Levels) > 0 {
			paint(filler.Like, filler.Centre)
		}
	}
	if h.layout.Patch == "" || len(h.scene.Levels) == 0 {
		return
	}
	for i, point := range points {
		if viewing.PatchBounds(h.layout.Patch).Contains(point) {
			luminance[i] = float64(h.scene.Levels[0])
		}
	}
}
