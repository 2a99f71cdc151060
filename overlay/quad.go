package overlay

import (
	"image"
	"image/color"
	"math"

	"fovea/paradigm"
)

// quad is a rectangle of whole pixels, painted through a part of the atlas.
type quad struct {
	bounds image.Rectangle
	mask   image.Rectangle
	colour color.RGBA // premultiplied
	// swing is only for a texture, as pattern.frag reads it.
	swing color.RGBA
}

// solid returns a plain rectangle. Its empty mask stays on the atlas's first texel, which is covered.
func solid(bounds image.Rectangle, colour color.RGBA) quad {
	return quad{bounds: bounds, colour: colour}
}

// toPixels snaps a part of the window to whole pixels. The size is rounded by itself, so that equal
// targets give equal light wherever they lie.
func toPixels(r paradigm.Rect, window image.Point) image.Rectangle {
	const far = 1 << 20 // beyond any window, yet exact as a float32
	snap := func(from, to float64, pixels int) (int, int) {
		length := math.Round((to - from) * float64(pixels))
		start := math.Round(((from+to)*float64(pixels) - length) / 2)
		if !(length > 0) || math.IsInf(length, 0) {
			return 0, 0 // a size in centimetres, in a window of unknown size
		}
		return int(max(start, -far)), int(min(start+length, far))
	}
	left, right := snap(r.Min.X, r.Max.X, window.X)
	top, bottom := snap(r.Min.Y, r.Max.Y, window.Y)
	return image.Rect(left, top, right, bottom)
}

// centred returns the rectangle of this size in the middle of another.
func centred(size image.Point, in image.Rectangle) image.Rectangle {
	corner := in.Min.Add(in.Size().Sub(size).Div(2))
	return image.Rectangle{Min: corner, Max: corner.Add(size)}
}

// faded returns a premultiplied colour at a share of its opacity.
func faded(colour color.RGBA, share float32) color.RGBA { return blend(color.RGBA{}, colour, share) }

func blend(from, to color.RGBA, share float32) color.RGBA {
	channel := func(a, b uint8) uint8 { return uint8(float32(a) + share*(float32(b)-float32(a)) + 0.5) }
	return color.RGBA{
		channel(from.R, to.R), channel(from.G, to.G), channel(from.B, to.B), channel(from.A, to.A),
	}
}

// appendIn appends a shape in one colour.
func appendIn(quads, shape []quad, colour color.RGBA) []quad {
	quads = append(quads, shape...)
	for i := len(quads) - len(shape); i < len(quads); i++ {
		quads[i].colour = colour
	}
	return quads
}

// appendFaded appends a drawing at a share of its opacity.
func appendFaded(quads, drawing []quad, share float32) []quad {
	quads = append(quads, drawing...)
	for i := len(quads) - len(drawing); share < 1 && i < len(quads); i++ {
		quads[i].colour = faded(quads[i].colour, share)
	}
	return quads
}
