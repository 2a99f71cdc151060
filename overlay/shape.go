package overlay

import (
	"image"
	"math/bits"
	"slices"
)

// Shape returns the pixels that the last [Overlay.Draw] painted, for a window that is cut to them, and
// whether they differ from those of the last call. It takes each pixel of which a letter, an icon or a
// round corner covers at least a share, out of 255.
//
// The rectangles do not overlap, and lie in rows of one height from the top left. They are valid until
// the next call. Flicker changes no shape, and a frame with no new one allocates nothing.
func (o *Overlay) Shape(leastCoverage uint8) (rectangles []image.Rectangle, isNew bool) {
	s := &o.silhouette
	s.parts, s.partsBefore = s.partsBefore[:0], s.parts
	if o.background.A != 0 {
		s.parts = append(s.parts, part{bounds: image.Rectangle{Max: o.size}})
	} else { // textures and pictures lie within their targets
		s.parts = appendParts(s.parts, o.quads[:o.patternsFrom])
		s.parts = appendParts(s.parts, o.quads[o.picturesTo:])
	}
	basis := shapeBasis{o.size, o.atlas.pixels, max(leastCoverage, 1)}
	if basis == s.basis && slices.Equal(s.parts, s.partsBefore) {
		return s.rectangles, false
	}

	// Most changes, such as a bar that grows on a key, lie on what is painted anyway.
	isResized := basis.size != s.basis.size
	s.basis, s.painted, s.paintedBefore = basis, s.paintedBefore, s.painted
	s.painted.reset(o.size)
	for _, p := range s.parts {
		s.painted.add(p, basis)
	}
	if !isResized && slices.Equal(s.painted.words, s.paintedBefore.words) {
		return s.rectangles, false
	}
	s.rectangles = s.painted.appendRectangles(s.rectangles[:0])
	return s.rectangles, true
}

// silhouette is what [Overlay.Shape] keeps from one call to the next.
type silhouette struct {
	basis                  shapeBasis
	parts, partsBefore     []part
	painted, paintedBefore bitmap
	rectangles             []image.Rectangle
}

// shapeBasis is all but the quads that a shape depends on. An atlas that is cleared has new masks.
type shapeBasis struct {
	size          image.Point
	masks         *image.Alpha
	leastCoverage uint8
}

// part is a quad without its colour.
type part struct{ bounds, mask image.Rectangle }

func appendParts(parts []part, quads []quad) []part {
	for i := range quads {
		if q := &quads[i]; q.colour.A != 0 {
			parts = append(parts, part{q.bounds, q.mask})
		}
	}
	return parts
}

const wordBits = 64

// bitmap has a bit for each pixel. Each row ends in at least one bit that is never set.
type bitmap struct {
	words  []uint64
	stride int
}

func (b *bitmap) reset(size image.Point) {
	b.stride = size.X/wordBits + 1
	b.words = slices.Grow(b.words[:0], b.stride*size.Y)[:b.stride*size.Y]
	clear(b.words)
}

func (b *bitmap) row(y int) []uint64 { return b.words[y*b.stride:][:b.stride] }

func (b *bitmap) add(p part, basis shapeBasis) {
	seen, toMask := p.bounds.Intersect(image.Rectangle{Max: basis.size}), p.mask.Min.Sub(p.bounds.Min)
	for y := seen.Min.Y; y < seen.Max.Y; y++ {
		row := b.row(y)
		for left := seen.Min.X &^ (wordBits - 1); left < seen.Max.X; left += wordBits {
			word := &row[left/wordBits]
			span := ^uint64(0) << max(seen.Min.X-left, 0) &^ (^uint64(0) << (seen.Max.X - left))
			if p.mask.Empty() {
				*word |= span
			}
			for open := span &^ *word; open != 0; open &= open - 1 {
				bit := bits.TrailingZeros64(open)
				if basis.masks.AlphaAt(left+bit+toMask.X, y+toMask.Y).A >= basis.leastCoverage {
					*word |= 1 << bit
				}
			}
		}
	}
}

// appendRectangles appends the runs of set bits, one for all the rows that are alike.
func (b *bitmap) appendRectangles(rectangles []image.Rectangle) []image.Rectangle {
	for top, bottom := 0, 0; top*b.stride < len(b.words); top = bottom {
		for bottom*b.stride < len(b.words) && slices.Equal(b.row(bottom), b.row(top)) {
			bottom++
		}
		start, carry := 0, uint64(0)
		for i, word := range b.row(top) {
			for edges := word ^ (word<<1 | carry); edges != 0; edges &= edges - 1 {
				bit := bits.TrailingZeros64(edges)
				if word>>bit&1 == 1 {
					start = i*wordBits + bit
				} else {
					rectangles = append(rectangles, image.Rect(start, top, i*wordBits+bit, bottom))
				}
			}
			carry = word >> (wordBits - 1)
		}
	}
	return rectangles
}
