package overlay

import (
	"image"
	"image/color"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

const (
	minTextPx = 9 // smaller letters cannot be read, so text is cut short instead
	ellipsis  = '…'
)

// style is a way to draw letters.
type style struct {
	font   *sfnt.Font
	sizePx int
	colour color.RGBA
	halo   bool
}

// capitalPx is the height of a capital letter in the Go fonts.
func (s style) capitalPx() int {
	return (s.sizePx*72 + 50) / 100
}

// advance returns the whole number of pixels from a letter to the next.
func (a *atlas) advance(s style, letter rune) int {
	if unicode.IsControl(letter) {
		letter = ' '
	}
	width, err := s.font.GlyphAdvance(&a.buffer, a.glyph(s.font, letter), fixed.I(s.sizePx),
		font.HintingNone)
	if err != nil {
		return 0
	}
	return width.Round()
}

// fit returns how many bytes of a text fit in a width, and how wide they are.
func (a *atlas) fit(s style, text string, roomPx int) (length, widthPx int) {
	for at, letter := range text {
		advance := a.advance(s, letter)
		if widthPx+advance > roomPx {
			return at, widthPx
		}
		widthPx += advance
	}
	return len(text), widthPx
}

// line is text that fits in a given width.
type line struct {
	text    string
	cut     bool // an ellipsis follows
	widthPx int
}

// shorten returns a text as one line, cut short if need be.
func (a *atlas) shorten(s style, text string, roomPx int) line {
	if length, width := a.fit(s, text, roomPx); length == len(text) {
		return line{text: text, widthPx: width}
	}
	dots := a.advance(s, ellipsis)
	length, width := a.fit(s, text, roomPx-dots)
	if length == 0 {
		return line{}
	}
	return line{text[:length], true, width + dots}
}

// wrap takes the first line off a paragraph, breaking it at a space where there is one.
func (a *atlas) wrap(s style, paragraph string, roomPx int) (first line, rest string) {
	length, width := a.fit(s, paragraph, roomPx)
	if length == len(paragraph) {
		return line{text: paragraph, widthPx: width}, ""
	}
	if space := strings.LastIndexByte(paragraph[:length+1], ' '); space > 0 {
		length = space
	} else if length == 0 {
		_, length = utf8.DecodeRuneInString(paragraph)
	}
	return a.shorten(s, paragraph[:length], roomPx), strings.TrimLeft(paragraph[length:], " ")
}

// write appends a line's letters, starting from a point on its baseline.
func (a *atlas) write(quads []quad, s style, l line, at image.Point) []quad {
	put := func(letter rune) {
		if !unicode.IsControl(letter) && !unicode.IsSpace(letter) {
			glyph := shape{font: s.font, letter: letter, sizePx: s.sizePx, halo: s.halo}
			quads = append(quads, a.quad(glyph, at, s.colour))
		}
		at.X += a.advance(s, letter)
	}
	for _, letter := range l.text {
		put(letter)
	}
	if l.cut {
		put(ellipsis)
	}
	return quads
}
