package panel

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"fovea/internal/typeset"
)

// box is a rectangle in the design's units.
type box struct{ left, top, right, bottom float64 }

// brush draws on an opaque picture. It takes places in the design's units, which stretch with the
// window, and sizes that keep their shape.
type brush struct {
	picture        *image.RGBA
	scaleX, scaleY float64
	setter         *typeset.Setter
}

func newBrush(size image.Point, language string) brush {
	setter := typeset.NewSetter(typeset.System())
	setter.Language = language
	return brush{
		scaleX: float64(size.X) / designWidth, scaleY: float64(size.Y) / designHeight,
		setter: setter,
	}
}

func (b *brush) scale() float64 { return min(b.scaleX, b.scaleY) }

func (b *brush) pixels(r box) image.Rectangle {
	round := func(v float64) int { return int(math.Round(v)) }
	return image.Rect(round(r.left*b.scaleX), round(r.top*b.scaleY),
		round(r.right*b.scaleX), round(r.bottom*b.scaleY))
}

func (b *brush) fill(r box, colour color.RGBA) {
	draw.Draw(b.picture, b.pixels(r), image.NewUniform(colour), image.Point{}, draw.Src)
}

// blend lays a colour over a share of one pixel.
func (b *brush) blend(x, y int, colour color.RGBA, share float64) {
	if share <= 0 || !image.Pt(x, y).In(b.picture.Rect) {
		return
	}
	share = min(share, 1)
	pixel := b.picture.Pix[b.picture.PixOffset(x, y):]
	for c, level := range [...]uint8{colour.R, colour.G, colour.B, colour.A} {
		pixel[c] = uint8(float64(pixel[c])*(1-share) + float64(level)*share + 0.5)
	}
}

// rounded fills a box with round corners.
func (b *brush) rounded(r box, radius float64, colour color.RGBA) {
	bounds, ink := b.pixels(r), image.NewUniform(colour)
	n := min(int(radius*b.scale()), bounds.Dx()/2, bounds.Dy()/2)
	for _, inset := range [...]image.Point{{X: n}, {Y: n}} {
		part := image.Rectangle{Min: bounds.Min.Add(inset), Max: bounds.Max.Sub(inset)}
		draw.Draw(b.picture, part, ink, image.Point{}, draw.Src)
	}
	for i := range n * n {
		x, y := i%n, i/n
		share := float64(n) + 0.5 - math.Hypot(float64(n-x)-0.5, float64(n-y)-0.5)
		for _, column := range [...]int{bounds.Min.X + x, bounds.Max.X - 1 - x} {
			b.blend(column, bounds.Min.Y+y, colour, share)
			b.blend(column, bounds.Max.Y-1-y, colour, share)
		}
	}
}

// shape covers what lies within reach of a place and has a negative distance from its outline.
func (b *brush) shape(x, y, reach float64, colour color.RGBA, outside func(dx, dy float64) float64) {
	x, y, scale := x*b.scaleX, y*b.scaleY, b.scale()
	for row := int(y - reach*scale - 1); float64(row) <= y+reach*scale; row++ {
		for column := int(x - reach*scale - 1); float64(column) <= x+reach*scale; column++ {
			distance := outside((float64(column)+0.5-x)/scale, (float64(row)+0.5-y)/scale)
			b.blend(column, row, colour, 0.5-distance*scale)
		}
	}
}

// ring with a width of twice its radius is a disc.
func (b *brush) ring(x, y, radius, width float64, colour color.RGBA) {
	b.shape(x, y, radius+width/2, colour, func(dx, dy float64) float64 {
		return math.Abs(math.Hypot(dx, dy)-radius) - width/2
	})
}

// arrowhead points to the right or down.
func (b *brush) arrowhead(x, y, size float64, isDown bool, colour color.RGBA) {
	b.shape(x, y, size, colour, func(along, across float64) float64 {
		if isDown {
			along, across = across, along
		}
		return max(-along-size/2, (along+math.Abs(across)-size/2)/math.Sqrt2)
	})
}

// curve draws a line across a box, given how far down the box it is at each share of the way. It leaves
// out where that is NaN.
func (b *brush) curve(r box, width float64, colour color.RGBA, depth func(along float64) float64) {
	bounds, half := b.pixels(r), max(1, width*b.scale())/2
	at := func(column int) float64 {
		share := depth(float64(column-bounds.Min.X) / float64(bounds.Dx()))
		return float64(bounds.Min.Y) + min(max(share, 0), 1)*float64(bounds.Dy())
	}
	for column := bounds.Min.X; column < bounds.Max.X; column++ {
		from, to := at(column), at(column+1)
		top, bottom := min(from, to)-half, max(from, to)+half
		for row := math.Floor(top); row < bottom; row++ {
			b.blend(column, int(row), colour, min(bottom, row+1)-max(top, row))
		}
	}
}

// The alignments of a text in its box.
const flushLeft, centred, flushRight = 0, 0.5, 1

// text writes one line in the middle of a box's height. One that is too long is made smaller, and then
// cut short.
func (b *brush) text(r box, align, size float64, colour color.RGBA, text string) {
	bounds, shaped := b.pixels(r), b.setter.Shape(text, typeset.Medium)
	sizePx := func() int { return max(1, int(math.Round(size*b.scale()))) }
	line, isCut := shaped.Shorten(sizePx(), bounds.Dx())
	for isCut && size > smallSize {
		size -= 2
		line, isCut = shaped.Shorten(sizePx(), bounds.Dx())
	}
	const halfCapital = 0.36 // of the size
	baseline := (bounds.Min.Y+bounds.Max.Y)/2 + int(math.Round(halfCapital*size*b.scale()))
	origin := image.Pt(bounds.Min.X+int(align*float64(bounds.Dx()-line.WidthPx)), baseline)
	ink := image.NewUniform(colour)
	for _, g := range b.setter.Draw(line, origin) {
		draw.DrawMask(b.picture, g.Bounds(), ink, image.Point{}, g.Mask, g.Mask.Rect.Min, draw.Over)
	}
}
