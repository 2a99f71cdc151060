package overlay

import (
	"image"
	"image/color"

	"fovea/paradigm"
)

var (
	green   = color.RGBA{0, 220, 80, 255}
	keyline = color.RGBA{0, 0, 0, 255} // sets the green off from any video
)

// borderPx is the width of the feedback border of a large target. A cue's corners are twice as wide.
func (o *Overlay) borderPx() int {
	return max(2, min(o.size.X, o.size.Y)/130)
}

// addBorders marks the feedback with a plain border, and the cue with a thin one that has heavy
// corners, so that shape tells them apart. Both lie outside the target and hide none of its flicker.
func (o *Overlay) addBorders(scene *paradigm.Scene) {
	for k := range o.targets {
		if !o.shows(scene, k) || isKey(&o.targets[k]) { // a key has its own
			continue
		}
		bounds := o.placed[k].bounds
		side := min(bounds.Dx(), bounds.Dy())
		width := min(o.borderPx(), max(2, side/15))
		mark := func(extra int, colour color.RGBA) {
			if o.targets[k].ID == scene.Feedback {
				o.quads = appendRing(o.quads, bounds, width+extra, colour)
			}
			if o.targets[k].ID == scene.Cue {
				o.quads = appendRing(o.quads, bounds, max(1, width*2/5)+extra, colour)
				o.addCorners(bounds, 2*width+extra, side/4+extra, colour)
			}
		}
		mark(max(1, width/4), keyline)
		mark(0, green)
	}
}

func appendRing(quads []quad, inner image.Rectangle, width int, colour color.RGBA) []quad {
	outer := inner.Inset(-width)
	return append(quads,
		solid(image.Rect(outer.Min.X, outer.Min.Y, outer.Max.X, inner.Min.Y), colour),
		solid(image.Rect(outer.Min.X, inner.Max.Y, outer.Max.X, outer.Max.Y), colour),
		solid(image.Rect(outer.Min.X, inner.Min.Y, inner.Min.X, inner.Max.Y), colour),
		solid(image.Rect(inner.Max.X, inner.Min.Y, outer.Max.X, inner.Max.Y), colour))
}

// addCorners draws a bracket round each corner, whose arms reach along the sides.
func (o *Overlay) addCorners(inner image.Rectangle, width, reach int, colour color.RGBA) {
	for _, corner := range [...]struct{ x, y, outX, outY int }{
		{inner.Min.X, inner.Min.Y, -1, -1}, {inner.Max.X, inner.Min.Y, 1, -1},
		{inner.Min.X, inner.Max.Y, -1, 1}, {inner.Max.X, inner.Max.Y, 1, 1},
	} {
		tipX, tipY := corner.x+corner.outX*width, corner.y+corner.outY*width
		o.quads = append(o.quads,
			solid(image.Rect(tipX, tipY, corner.x-corner.outX*reach, corner.y), colour),
			solid(image.Rect(tipX, tipY, corner.x, corner.y-corner.outY*reach), colour))
	}
}
