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

// smallSigns are drawn twice as large as a letter, or they would be specks.
const smallSigns = ".,'\"-`´¨¸^~、。゛゜"

// proportions are the sizes in a legend, in per cent of the target's shorter side. They leave most of
// the flicker clear.
type proportions struct {
	loneIcon, loneLetter, loneWord    int
	pairedIcon, pairedWord, pairedGap int
	height                            int // the most, in per cent of the target's own
	// fullSizeDegrees is the side of a target beyond which its legend stops growing. It is legible by
	// then, and would only hide more of the flicker from the fovea.
	fullSizeDegrees float64
}

var (
	plainProportions = proportions{44, 48, 30, 34, 21, 11, 52, 2.3}
	// A key's words are smaller, so that most fit as they are and a page has one size of them.
	keyProportions = proportions{44, 40, 22, 34, 19, 10, 66, 5.5}
)

// legend returns a target's icon above its label, together in its middle.
func (o *Overlay) legend(target *paradigm.Target, bounds image.Rectangle) []quad {
	a, p, halo := o.atlas, plainProportions, legendHalo
	if isKey(target) && target.ID == o.centred {
		return o.fixationMark(bounds)
	} else if isKey(target) {
		p, halo = keyProportions, keyHalo(target)
	}
	// On a coarse screen, pixels set the limit.
	fullSizePx := max(o.spanPx(p.fullSizeDegrees), minTextPx*150/p.pairedWord)
	side := min(bounds.Dx(), bounds.Dy(), fullSizePx, maxShapePx*100/plainProportions.loneLetter)
	text := norm.NFC.String(target.Label) // the fonts have accented letters, but no loose accents
	iconPx, textPx, gapPx := 0, 0, 0
	switch {
	case target.Picture != "" && text == "":
	case target.Picture != "":
		_, bounds = o.pictureRoom(target, bounds)
		textPx, p.height = max(side*p.pairedWord/100, min(minTextPx, bounds.Dy())), 100
	case target.Icon != "" && text != "" && side*p.pairedWord/100 >= minTextPx:
		iconPx, textPx, gapPx = side*p.pairedIcon/100, side*p.pairedWord/100, side*p.pairedGap/100
	case target.Icon != "":
		iconPx = side * p.loneIcon / 100
	case utf8.RuneCountInString(text) == 1 && (!isKey(target) || target.Key != paradigm.Suggestion):
		textPx = side * p.loneLetter / 100
		if isKey(target) && strings.Contains(smallSigns, text) {
			textPx = min(2*textPx, maxShapePx)
		}
	case text != "":
		textPx = max(side*p.loneWord/100, min(minTextPx, side/2))
	}

	letters := style{font: a.medium, sizePx: textPx}
	var lines []line
	if textPx > 0 {
		letters, lines = a.fitLabel(letters, text, bounds.Dx()*84/100,
			bounds.Dy()*p.height/100-iconPx-gapPx)
	}
	leading := letters.sizePx * 5 / 4
	height := iconPx + gapPx + letters.capitalPx() + (len(lines)-1)*leading
	block := centred(image.Pt(iconPx, height), bounds)

	var quads []quad
	for _, colour := range []color.RGBA{halo, legendInk} {
		letters.colour, letters.halo = colour, colour == halo
		if iconPx > 0 {
			icon := shape{icon: target.Icon, isLine: isKey(target), sizePx: iconPx, halo: letters.halo}
			quads = append(quads, a.quad(icon, block.Min, colour))
		}
		for i, l := range lines {
			start := image.Pt(bounds.Min.X+(bounds.Dx()-l.widthPx)/2, block.Max.Y-(len(lines)-1-i)*leading)
			quads = a.write(quads, letters, l, start)
		}
	}
	return quads
}

// keyHalo is only a shade, unless white could not be read on the key without a black one.
func keyHalo(target *paradigm.Target) color.RGBA {
	const lightest = 0.3 // against which white has WCAG's ratio of 3 for large text
	if max(paradigm.Luminance(target.Light), paradigm.Luminance(target.Dark)) > lightest+0.01 {
		return legendHalo
	}
	return faded(legendHalo, 0.3)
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
