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

// relabel lays out again the targets whose labels have changed.
func (o *Overlay) relabel(next *paradigm.Writing) {
	if next == o.labelled {
		return
	}
	for k := range o.targets {
		target := o.targets[k]
		if next != nil && k < len(next.Labels) {
			target.Label = next.Labels[k]
		}
		if placed := &o.placed[k]; target.Label != placed.label {
			placed.label, placed.legend = target.Label, o.legend(&target, placed.bounds)
		}
	}
	o.labelled = next
}

// field is where the written text lies: across the top, or among keys in a box of their shape.
func (o *Overlay) field() image.Rectangle {
	if !o.hasKeys {
		return image.Rect(0, 0, o.size.X, int(stripShare*float64(o.size.Y)))
	}
	margin := o.size.X * 12 / 1000
	return image.Rect(margin, o.size.Y*18/1000, o.size.X-margin, o.size.Y/10)
}

// appendWritten shows as much of the text's end as fits, with a caret. It leaves room on the right.
func (o *Overlay) appendWritten(quads []quad, text string, takenPx int) []quad {
	const mostBytes = 1000
	field := o.field()
	letters := style{
		font: o.atlas.regular, sizePx: min(max(field.Dy()*3/5, minTextPx), maxShapePx), colour: headingInk,
	}
	margin := o.size.X / 40
	room := max(0, o.size.X-2*margin-takenPx)
	text = strings.ToValidUTF8(text[max(0, len(text)-mostBytes):], "")
	text = norm.NFC.String(strings.ReplaceAll(text, "\n", " ")) + "|"
	length, width := o.atlas.fit(letters, text, room)
	for length < len(text) {
		_, first := utf8.DecodeRuneInString(text)
		text = text[max(first, runeStart(text, len(text)-length)):]
		length, width = o.atlas.fit(letters, text, room)
	}
	if o.hasKeys {
		quads = o.atlas.appendRounded(quads, field, o.cornerPx(), cardGround)
	} else {
		quads = append(quads, solid(field, panelGround))
	}
	baseline := image.Pt(margin, field.Min.Y+(field.Dy()+letters.capitalPx())/2)
	return o.atlas.write(quads, letters, line{text: text, widthPx: width}, baseline)
}

// runeStart returns the start of the letter that a byte belongs to.
func runeStart(text string, i int) int {
	for i > 0 && i < len(text) && !utf8.RuneStart(text[i]) {
		i--
	}
	return i
}
