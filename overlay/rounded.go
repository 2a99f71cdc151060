package overlay

import (
	"image"
	"image/color"
	"math"
)

// cornerPx is the radius of the window's rounded shapes.
func (o *Overlay) cornerPx() int { return max(2, min(o.size.X, o.size.Y)/56) }

// ringMask returns a circle's line, which is a disc if it is as wide as the radius.
func ringMask(radiusPx, widthPx int) *image.Alpha {
	mask := image.NewAlpha(image.Rect(0, 0, 2*radiusPx, 2*radiusPx))
	for i := range mask.Pix {
		x, y := float64(i%mask.Stride-radiusPx)+0.5, float64(i/mask.Stride-radiusPx)+0.5
		depth := float64(radiusPx) - math.Hypot(x, y)
		if widthPx < radiusPx {
			depth = min(depth, float64(widthPx)-depth)
		}
		mask.Pix[i] = coverage(depth)
	}
	return mask
}

// coverage is that of a pixel whose middle lies so far inside a shape.
func coverage(depthPx float64) uint8 { return uint8(255*min(max(depthPx+0.5, 0), 1) + 0.5) }

// fitRadius returns a radius that a rectangle has room for.
func fitRadius(bounds image.Rectangle, radius int) int {
	return min(radius, bounds.Dx()/2, bounds.Dy()/2, maxShapePx/2)
}

// appendArcs puts a quarter of a circle into each corner of a rectangle.
func (a *atlas) appendArcs(quads []quad, bounds image.Rectangle, radius, width int, colour color.RGBA,
) []quad {
	if radius <= 0 {
		return quads
	}
	circle := a.quad(shape{sizePx: radius, ringPx: min(width, radius)}, image.Point{}, colour)
	quarter, far := image.Rect(0, 0, radius, radius), bounds.Size().Sub(image.Pt(radius, radius))
	for _, corner := range [...]image.Point{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		if !circle.mask.Empty() { // as it is in a full atlas
			quads = append(quads, quad{
				bounds: quarter.Add(bounds.Min).Add(image.Pt(corner.X*far.X, corner.Y*far.Y)),
				mask:   quarter.Add(circle.mask.Min).Add(corner.Mul(radius)), colour: colour,
			})
		}
	}
	return quads
}

// appendRounded fills a rectangle with round corners. No pixel is painted twice.
func (a *atlas) appendRounded(quads []quad, b image.Rectangle, radius int, colour color.RGBA) []quad {
	r := fitRadius(b, radius)
	return append(a.appendArcs(quads, b, r, r, colour),
		solid(image.Rect(b.Min.X+r, b.Min.Y, b.Max.X-r, b.Min.Y+r), colour),
		solid(image.Rect(b.Min.X, b.Min.Y+r, b.Max.X, b.Max.Y-r), colour),
		solid(image.Rect(b.Min.X+r, b.Max.Y-r, b.Max.X-r, b.Max.Y), colour))
}

// appendOutline draws a line just inside a rectangle with round corners.
func (a *atlas) appendOutline(
	quads []quad, b image.Rectangle, radius, width int, colour color.RGBA,
) []quad {
	r := fitRadius(b, radius)
	width = min(width, r)
	return append(a.appendArcs(quads, b, r, width, colour),
		solid(image.Rect(b.Min.X+r, b.Min.Y, b.Max.X-r, b.Min.Y+width), colour),
		solid(image.Rect(b.Min.X+r, b.Max.Y-width, b.Max.X-r, b.Max.Y), colour),
		solid(image.Rect(b.Min.X, b.Min.Y+r, b.Min.X+width, b.Max.Y-r), colour),
		solid(image.Rect(b.Max.X-width, b.Min.Y+r, b.Max.X, b.Max.Y-r), colour))
}
