package overlay

import (
	"image"
	"image/color"

	"fovea/paradigm"
)

var progressInk = color.RGBA{96, 178, 132, 255}

// fixationMark takes the place of a key's legend in a calibration, where the key means nothing.
func (o *Overlay) fixationMark(bounds image.Rectangle) []quad {
	side := min(max(min(bounds.Dx(), bounds.Dy())/7, minTextPx), maxShapePx)
	cross, corner := shape{icon: fixationCross, sizePx: side}, centred(image.Pt(side, side), bounds).Min
	halo := cross
	halo.halo = true
	return []quad{
		o.atlas.quad(halo, corner, faded(legendHalo, 0.6)), o.atlas.quad(cross, corner, legendInk),
	}
}

// addProgress draws a quiet bar under a centred key. It has no figures, which the eyes would go to
// read.
func (o *Overlay) addProgress(scene *paradigm.Scene) {
	k, isCentred := o.layout.PageAt(o.page).Find(o.centred)
	if !isCentred || !isKey(&o.targets[k]) || !o.shows(scene, k) || !(scene.Progress > 0) {
		return
	}
	key, radius := o.placed[k].bounds, max(1, o.cornerPx()/3)
	width, top := max(key.Dx(), o.size.X/5), key.Max.Y+3*o.cornerPx()
	bar := image.Rect((o.size.X-width)/2, top, (o.size.X+width)/2, top+2*radius)
	o.quads = o.atlas.appendRounded(o.quads, bar, radius, color.RGBA{42, 49, 61, 255})
	bar.Max.X = bar.Min.X + 2*radius + int(min(scene.Progress, 1)*float64(bar.Dx()-2*radius))
	o.quads = o.atlas.appendRounded(o.quads, bar, radius, progressInk)
}
