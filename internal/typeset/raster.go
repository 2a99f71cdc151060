package typeset

import (
	"bytes"
	"image"
	"image/png"
	"math"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"golang.org/x/image/draw"
	"golang.org/x/image/vector"
)

const (
	phases       = 4        // places within a pixel at which a glyph may start
	maxMaskBytes = 16 << 20 // that are kept for later
	maxGlyphEms  = 12       // the widest ligature, U+FDFD, has about 10
)

// Glyph is a mask of coverage, to be moved by an offset. Equal glyphs share a mask, which must not be
// changed.
type Glyph struct {
	Mask *image.Alpha
	At   image.Point
}

// Bounds returns where it lies.
func (g Glyph) Bounds() image.Rectangle { return g.Mask.Rect.Add(g.At) }

type maskKey struct {
	face          *font.Face
	id            font.GID
	sizePx, phase int
}

// Draw returns a line's glyphs, with the left end of its baseline at a point.
func (s *Setter) Draw(l Line, origin image.Point) (glyphs []Glyph) {
	size := float64(l.SizePx)
	l.each(func(c *cluster, leftPx float64) {
		for _, g := range c.glyphs {
			x := math.Round((leftPx+g.x*size)*phases) / phases
			if c.isOnPixels {
				x = math.Round(x)
			}
			whole := math.Floor(x)
			mask := s.mask(maskKey{c.face, g.id, l.SizePx, int((x - whole) * phases)})
			if !mask.Rect.Empty() {
				at := image.Pt(int(whole), int(math.Round(g.y*size)))
				glyphs = append(glyphs, Glyph{mask, origin.Add(at)})
			}
		}
	})
	return glyphs
}

func (s *Setter) mask(key maskKey) *image.Alpha {
	if known := s.masks[key]; known != nil {
		return known
	}
	if s.maskBytes > maxMaskBytes {
		clear(s.masks)
		s.maskBytes = 0
	}
	mask := rasterise(key)
	s.masks[key], s.maskBytes = mask, s.maskBytes+len(mask.Pix)
	return mask
}

func outlineOf(face *font.Face, id font.GID) []font.Segment {
	outline, _ := face.GlyphDataOutline(id)
	return outline.Segments
}

func pngOf(face *font.Face, id font.GID) []byte {
	if bitmap, has := face.GlyphDataBitmap(id); has && bitmap.Format == font.PNG {
		return bitmap.Data
	}
	return nil
}

func rasterise(key maskKey) *image.Alpha {
	scale, shift := float32(key.sizePx)/float32(key.face.Upem()), float32(key.phase)/phases
	toPixels := func(p font.SegmentPoint) (x, y float32) { return p.X*scale + shift, -p.Y * scale }
	var bounds image.Rectangle
	include := func(p font.SegmentPoint) {
		x, y := toPixels(p)
		corner := image.Pt(int(math.Floor(float64(x))), int(math.Floor(float64(y))))
		bounds = bounds.Union(image.Rectangle{Min: corner, Max: corner.Add(image.Pt(1, 1))})
	}
	outline, picture := outlineOf(key.face, key.id), pngOf(key.face, key.id)
	if e, has := key.face.GlyphExtents(key.id); has && picture != nil {
		include(font.SegmentPoint{X: e.XBearing, Y: e.YBearing})
		include(font.SegmentPoint{X: e.XBearing + e.Width, Y: e.YBearing + e.Height})
	}
	for i := range outline {
		for _, p := range outline[i].ArgsSlice() {
			include(p)
		}
	}
	if bounds.Empty() || max(bounds.Dx(), bounds.Dy()) > maxGlyphEms*key.sizePx {
		return &image.Alpha{}
	}
	mask := image.NewAlpha(bounds)
	if picture != nil {
		shade(mask, picture)
		return mask
	}
	pen := vector.NewRasterizer(bounds.Dx(), bounds.Dy())
	for _, segment := range outline {
		var x, y [3]float32
		for i, p := range segment.Args {
			x[i], y[i] = toPixels(p)
			x[i], y[i] = x[i]-float32(bounds.Min.X), y[i]-float32(bounds.Min.Y)
		}
		switch segment.Op {
		case opentype.SegmentOpMoveTo:
			pen.ClosePath()
			pen.MoveTo(x[0], y[0])
		case opentype.SegmentOpLineTo:
			pen.LineTo(x[0], y[0])
		case opentype.SegmentOpQuadTo:
			pen.QuadTo(x[0], y[0], x[1], y[1])
		case opentype.SegmentOpCubeTo:
			pen.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
		}
	}
	pen.ClosePath()
	pen.Draw(mask, bounds, image.Opaque, image.Point{})
	return mask
}

// shade draws a colour emoji in shades of the text's own ink. Its black is lifted a little, so that a
// dark one still shows on a dark key.
func shade(mask *image.Alpha, file []byte) {
	picture, err := png.Decode(bytes.NewReader(file))
	if err != nil {
		return
	}
	scaled := image.NewRGBA(mask.Rect)
	draw.BiLinear.Scale(scaled, scaled.Rect, picture, picture.Bounds(), draw.Src, nil)
	for i := range mask.Pix {
		p := scaled.Pix[4*i:]
		luma := (299*int(p[0]) + 587*int(p[1]) + 114*int(p[2])) / 1000
		mask.Pix[i] = uint8((7*luma + int(p[3])) / 8)
	}
}
