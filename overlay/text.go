package overlay

import (
	"image"
	"image/color"
	"strings"
	"unicode/utf8"

	"fovea/internal/typeset"
)

const (
	minTextPx    = 9    // smaller letters cannot be read, so text is cut short instead
	maxTextBytes = 8000 // more than any place can show
	maxHalos     = 1024 // that are kept for later
)

// capitalPx is the height of a capital letter in the Go fonts. Other scripts are centred by it too.
func capitalPx(sizePx int) int { return (sizePx*72 + 50) / 100 }

// lettering is a text that has been set, in pixels from the top left of its box. It never changes.
type lettering struct {
	size   image.Point
	sizePx int // of its letters
	// Quiet glyphs are drawn in a second colour, and halos under the others.
	glyphs, quiet, halos []typeset.Glyph
	caret                image.Rectangle
}

// pen is what a [job] sets its text with.
type pen struct {
	*typeset.Setter
	halos map[*image.Alpha]*image.Alpha // by the glyph's mask
}

// paragraphs shapes each line of a text.
func (p *pen) paragraphs(text string, weight typeset.Weight) (all []typeset.Paragraph) {
	for paragraph := range strings.SplitSeq(text[:runeStart(text, min(len(text), maxTextBytes))], "\n") {
		all = append(all, p.Shape(paragraph, weight))
		all[len(all)-1].KeepWords()
	}
	return all
}

// halosOf returns the outlines of glyphs of a size.
func (p *pen) halosOf(glyphs []typeset.Glyph, sizePx int) (halos []typeset.Glyph) {
	if len(p.halos) > maxHalos {
		clear(p.halos)
	}
	for _, g := range glyphs {
		if p.halos[g.Mask] == nil {
			p.halos[g.Mask] = widen(g.Mask, haloPx(sizePx))
		}
		halos = append(halos, typeset.Glyph{Mask: p.halos[g.Mask], At: g.At})
	}
	return halos
}

// leadingPx returns the step from one baseline to the next: the usual one, or more for tall ink.
func leadingPx(above, below typeset.Line, usualPx int) int {
	return max(usualPx, above.DescentPx+below.AscentPx+below.SizePx/16)
}

// moved shifts glyphs in place.
func moved(glyphs []typeset.Glyph, by image.Point) []typeset.Glyph {
	for i := range glyphs {
		glyphs[i].At = glyphs[i].At.Add(by)
	}
	return glyphs
}

// runeStart returns the start of the letter that a byte belongs to.
func runeStart(text string, i int) int {
	for i > 0 && i < len(text) && !utf8.RuneStart(text[i]) {
		i--
	}
	return i
}

// oneLine is a text that shrinks down to a least size, and is then cut short. Its box is as high as a
// capital.
type oneLine struct {
	text                    string
	weight                  typeset.Weight
	sizePx, leastPx, roomPx int
}

func (j oneLine) set(p *pen) lettering {
	shaped := p.paragraphs(strings.ReplaceAll(j.text, "\n", " "), j.weight)[0]
	for sizePx := j.sizePx; ; sizePx-- {
		if line, isCut := shaped.Shorten(sizePx, j.roomPx); !isCut || sizePx <= j.leastPx {
			size := image.Pt(line.WidthPx, capitalPx(sizePx))
			return lettering{size: size, sizePx: sizePx, glyphs: p.Draw(line, image.Pt(0, size.Y))}
		}
	}
}

// write appends a lettering's glyphs, given the top left of its box.
func (a *atlas) write(quads []quad, glyphs []typeset.Glyph, corner image.Point, colour color.RGBA,
) []quad {
	for _, g := range glyphs {
		quads = append(quads, a.quad(shape{glyph: g.Mask}, corner.Add(g.At), colour))
	}
	return quads
}
