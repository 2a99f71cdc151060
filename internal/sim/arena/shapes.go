package arena

import (
	"image"
	"image/color"
	"math"
)

const pixelsPerCm = 6

// crisp is the width of an edge that is only anti-aliased.
const crisp = 1.0 / pixelsPerCm

// brush draws shapes on an opaque picture. A pixel is covered according to its centre's distance
// from the shape's outline, fading over edgeCm.
type brush struct {
	picture *image.RGBA
	colour  color.NRGBA
	edgeCm  float64
}

// line draws a line with round ends.
func (b brush) line(s segment, widthCm float64) {
	reach := widthCm/2 + b.edgeCm
	top, bottom := pixelSpan(min(s.from.y, s.to.y)-reach, max(s.from.y, s.to.y)+reach, floorHeightCm)
	for y := top; y < bottom; y++ {
		// Only the part of the line near this row matters, which keeps a long diagonal cheap.
		x0, x1 := s.from.x, s.to.x
		if rise := s.to.y - s.from.y; rise != 0 {
			xAt := func(y float64) float64 {
				return s.from.x + (s.to.x-s.from.x)*min(max((y-s.from.y)/rise, 0), 1)
			}
			x0, x1 = xAt(pixelCentre(y)-reach), xAt(pixelCentre(y)+reach)
		}
		left, right := pixelSpan(min(x0, x1)-reach, max(x0, x1)+reach, floorWidthCm)
		for x := left; x < right; x++ {
			b.blend(x, y, s.distance(point{pixelCentre(x), pixelCentre(y)})-widthCm/2)
		}
	}
}

func (b brush) disc(centre point, radiusCm float64) { b.line(segment{centre, centre}, 2*radiusCm) }

// shape draws whatever lies within reachCm of centre and has a negative distance from its outline.
func (b brush) shape(centre point, reachCm float64, outside func(offset point) float64) {
	reachCm += b.edgeCm
	top, bottom := pixelSpan(centre.y-reachCm, centre.y+reachCm, floorHeightCm)
	left, right := pixelSpan(centre.x-reachCm, centre.x+reachCm, floorWidthCm)
	for y := top; y < bottom; y++ {
		for x := left; x < right; x++ {
			b.blend(x, y, outside(point{pixelCentre(x), pixelCentre(y)}.minus(centre)))
		}
	}
}

func (b brush) blend(x, y int, outsideCm float64) {
	cover := 0.5 - outsideCm/b.edgeCm
	if cover <= 0 {
		return
	}
	share := min(cover, 1) * float64(b.colour.A) / 255
	pixel := b.picture.Pix[b.picture.PixOffset(x, y):]
	for c, level := range [...]uint8{b.colour.R, b.colour.G, b.colour.B} {
		pixel[c] = uint8(float64(pixel[c])*(1-share) + float64(level)*share + 0.5)
	}
}

func pixelCentre(index int) float64 { return (float64(index) + 0.5) / pixelsPerCm }

// pixelSpan returns the pixels from first up to end that cover a stretch, cut to the floor.
func pixelSpan(fromCm, toCm, floorCm float64) (first, end int) {
	return int(max(fromCm, 0) * pixelsPerCm), int(math.Ceil(min(toCm, floorCm) * pixelsPerCm))
}
