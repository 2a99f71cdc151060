package overlay

import (
	"image"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// stripShare is the part of the window's height, at its top, that a speller's text takes.
const stripShare = 0.09

// writing is a speller's state as drawn, kept until it changes.
type writing struct {
	of    *paradigm.Writing
	strip []quad
}

// relabel lays out again the targets whose labels have changed, and the line of text.
func (o *Overlay) relabel(next *paradigm.Writing) {
	if next == o.writing.of {
		return
	}
	for k := range o.targets {
		target := o.targets[k]
		if next != nil && k < len(next.Labels) {
			target.Label = next.Labels[k]
		}
		if placed := &o.placed[k]; target.Label != placed.label {
			placed.label, placed.legend = target.Label, o.atlas.legend(&target, placed.bounds, o.fullSizePx())
		}
	}
	o.writing = (writing{next, o.writing.strip[:0]})
	if next != nil {
		o.layOutStrip(next.Text)
	}
}

// layOutStrip shows as much of the text's end as fits, with a caret.
func (o *Overlay) layOutStrip(text string) {
	const mostBytes = 1000
	height := int(stripShare * float64(o.size.Y))
	letters := style{
		font: o.atlas.regular, sizePx: min(max(height*3/5, minTextPx), maxShapePx), colour: headingInk,
	}
	margin := o.size.X / 40
	text = strings.ToValidUTF8(text[max(0, len(text)-mostBytes):], "")
	text = norm.NFC.String(strings.ReplaceAll(text, "\n", " ")) + "|"
	length, width := o.atlas.fit(letters, text, o.size.X-2*margin)
	for length < len(text) {
		_, first := utf8.DecodeRuneInString(text)
		text = text[max(first, runeStart(text, len(text)-length)):]
		length, width = o.atlas.fit(letters, text, o.size.X-2*margin)
	}
	strip := append(o.writing.strip, solid(image.Rect(0, 0, o.size.X, height), panelGround))
	baseline := image.Pt(margin, (height+letters.capitalPx())/2)
	o.writing.strip = o.atlas.write(strip, letters, line{text: text, widthPx: width}, baseline)
}

// runeStart returns the start of the letter that a byte belongs to.
func runeStart(text string, i int) int {
	for i > 0 && i < len(text) && !utf8.RuneStart(text[i]) {
		i--
	}
	return i
}
