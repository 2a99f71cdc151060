package overlay

import (
	"image"
	"image/color"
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

// legend returns a target's icon above its label, together in its middle.
func (a *atlas) legend(target *paradigm.Target, bounds image.Rectangle) []quad {
	side := min(bounds.Dx(), bounds.Dy(), maxShapePx*100/loneLetterSize)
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
	var label line
	if textPx > 0 {
		room := bounds.Dx() * 84 / 100
		for label = a.shorten(letters, text, room); label.text != text && letters.sizePx > minTextPx; {
			letters.sizePx--
			label = a.shorten(letters, text, room)
		}
	}

	block := centred(image.Pt(iconPx, iconPx+gapPx+letters.capitalPx()), bounds)
	baseline := image.Pt(bounds.Min.X+(bounds.Dx()-label.widthPx)/2, block.Max.Y)
	var quads []quad
	for _, colour := range []color.RGBA{legendHalo, legendInk} {
		letters.colour, letters.halo = colour, colour == legendHalo
		if iconPx > 0 {
			icon := shape{icon: target.Icon, sizePx: iconPx, halo: letters.halo}
			quads = append(quads, a.quad(icon, block.Min, colour))
		}
		quads = a.write(quads, letters, label, baseline)
	}
	return quads
}
