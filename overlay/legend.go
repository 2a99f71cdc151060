package overlay

import (
	"image"
	"image/color"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// A legend is white with a black outline. That can be read on any colour, and since it is the same
// at every level it adds no flash of its own.
var (
	legendInk  = color.RGBA{255, 255, 255, 255}
	legendHalo = color.RGBA{0, 0, 0, 255}
)

// Sizes in a legend, in per cent of the target's shorter side. They leave most of the flicker clear.
const (
	loneIconSize   = 44
	loneLetterSize = 48
	loneWordSize   = 30
	pairedIconSize = 34
	pairedWordSize = 21
	pairedGapSize  = 11
)

// fullSizeDegrees is the side of a target beyond which its legend stops growing. It is legible by
// then, and would only hide more of the flicker from the fovea.
const fullSizeDegrees = 2.3

// legend returns a target's icon above its label, together in its middle.
func (a *atlas) legend(target *paradigm.Target, bounds image.Rectangle, fullSizePx int) []quad {
	fullSizePx = max(fullSizePx, minTextPx*150/pairedWordSize) // on a coarse screen, pixels set the limit
	side := min(bounds.Dx(), bounds.Dy(), fullSizePx, maxShapePx*100/loneLetterSize)
	text := norm.NFC.String(target.Label) // the fonts have accented letters, but no loose accents
	iconPx, textPx, gapPx := 0, 0, 0
	switch {
	case target.Icon != "" && text != "" && side*pairedWordSize/100 >= minTextPx:
		iconPx, textPx = side*pairedIconSize/100, side*pairedWordSize/100
		gapPx = side * pairedGapSize / 100
	case target.Icon != "":
		iconPx = side * loneIconSize / 100
	case utf8.RuneCountInString(text) == 1:
		textPx = side * loneLetterSize / 100
	case text != "":
		textPx = max(side*loneWordSize/100, min(minTextPx, side/2))
	}

	letters := style{font: a.medium, sizePx: textPx}
	var lines []line
	if textPx > 0 {
		letters, lines = a.fitLabel(letters, text, bounds.Dx()*84/100, bounds.Dy()*52/100-iconPx-gapPx)
	}
	leading := letters.sizePx * 5 / 4
	height := iconPx + gapPx + letters.capitalPx() + (len(lines)-1)*leading
	block := centred(image.Pt(iconPx, height), bounds)

	var quads []quad
	for _, colour := range []color.RGBA{legendHalo, legendInk} {
		letters.colour, letters.halo = colour, colour == legendHalo
		if iconPx > 0 {
			icon := shape{icon: target.Icon, sizePx: iconPx, halo: letters.halo}
			quads = append(quads, a.quad(icon, block.Min, colour))
		}
		for i, l := range lines {
			start := image.Pt(bounds.Min.X+(bounds.Dx()-l.widthPx)/2, block.Max.Y-(len(lines)-1-i)*leading)
			quads = a.write(quads, letters, l, start)
		}
	}
	return quads
}

// fitLabel shrinks a label until it fits, on more lines if it has spaces and there is room. What is
// too long even at the smallest size is cut short.
func (a *atlas) fitLabel(s style, text string, widthPx, heightPx int) (style, []line) {
	for ; ; s.sizePx = max(s.sizePx*15/16, minTextPx) {
		var lines []line
		rest := text
		for (len(lines)+2)*s.sizePx*5/4 <= heightPx {
			first, after := a.wrap(s, rest, widthPx)
			if !strings.HasPrefix(rest[len(first.text):], " ") {
				break // the last line, or a word that is too long
			}
			lines, rest = append(lines, first), after
		}
		if last := a.shorten(s, rest, widthPx); last.text == rest || s.sizePx <= minTextPx {
			return s, append(lines, last)
		}
	}
}
