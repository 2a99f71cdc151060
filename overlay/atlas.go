package overlay

import (
	"image"
	"image/color"
	"image/draw"

	"fovea/paradigm"
)

const (
	atlasWidthPx     = 2048
	maxAtlasHeightPx = 8192
	maxShapePx       = 256 // no letter or icon is drawn larger
)

// shape names a glyph, an icon, a circle or a texture's tile at one size.
type shape struct {
	glyph   *image.Alpha // its mask, which has been rasterised elsewhere
	icon    paradigm.Icon
	isLine  bool // an icon in the thin strokes of keys, also if it has a solid form
	ringPx  int  // the width of a circle's line
	texture paradigm.Texture
	sizePx  int  // for a circle its radius, and for a texture one cell
	halo    bool // the shape widened, to lie under it as an outline
}

// sprite is a shape's place in the atlas, and its offset from the point it is drawn at.
type sprite struct {
	mask   image.Rectangle
	offset image.Point
}

// atlas holds the mask of each shape drawn so far, at its true size in pixels, packed in rows.
type atlas struct {
	pixels  *image.Alpha
	sprites map[shape]sprite
	next    image.Point // where the next mask goes
	bottom  int         // of the row being filled
	changed image.Rectangle
}

// clear forgets every shape. It must be called before the first is drawn.
func (a *atlas) clear() {
	a.pixels = image.NewAlpha(image.Rect(0, 0, atlasWidthPx, maxShapePx))
	a.pixels.Pix[0] = 255 // for solid rectangles
	a.sprites = map[shape]sprite{}
	a.next, a.bottom, a.changed = image.Pt(1, 0), 1, a.pixels.Rect
}

// quad returns a shape drawn at a point: a glyph's origin on the baseline, or an icon's top left.
func (a *atlas) quad(s shape, at image.Point, colour color.RGBA) quad {
	found, known := a.sprites[s]
	if !known {
		found = a.pack(rasterise(s))
		a.sprites[s] = found
	}
	corner := at.Add(found.offset)
	bounds := image.Rectangle{Min: corner, Max: corner.Add(found.mask.Size())}
	return quad{bounds: bounds, mask: found.mask, colour: colour}
}

// pack copies a mask into the atlas. If there is no room the shape stays blank, and the targets
// themselves are still drawn.
func (a *atlas) pack(mask *image.Alpha) sprite {
	size := mask.Rect.Size()
	if a.next.X+size.X > atlasWidthPx {
		a.next = image.Pt(0, a.bottom)
	}
	place := image.Rectangle{Min: a.next, Max: a.next.Add(size)}
	if place.Max.Y > maxAtlasHeightPx || place.Max.X > atlasWidthPx {
		return sprite{}
	}
	for place.Max.Y > a.pixels.Rect.Max.Y {
		a.pixels.Pix = append(a.pixels.Pix, make([]byte, len(a.pixels.Pix))...)
		a.pixels.Rect.Max.Y *= 2
		a.changed = a.pixels.Rect
	}
	draw.Draw(a.pixels, place, mask, mask.Rect.Min, draw.Src)
	a.next.X, a.bottom = place.Max.X, max(a.bottom, place.Max.Y)
	a.changed = a.changed.Union(place)
	return sprite{place, mask.Rect.Min}
}
