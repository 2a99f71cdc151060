package overlay

import (
	"image"
	"strings"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// notes are the words that belong to no target, kept until the page's state changes.
type notes struct {
	of    *paradigm.PageState
	quads []quad
}

func (o *Overlay) addNotes(scene *paradigm.Scene) {
	if scene.State == nil || len(scene.Levels) == 0 || scene.Alone != "" {
		return
	}
	if n := &o.notes; scene.State != n.of {
		n.of, n.quads = scene.State, n.quads[:0]
		for _, note := range scene.State.Notes {
			n.quads = o.appendNote(n.quads, note)
		}
	}
	opacity := float32(1)
	if o.panel.coversKeys {
		opacity = dimShare
	}
	o.quads = appendFaded(o.quads, o.notes.quads, opacity)
}

// appendNote puts a small heading over a large value, on a card if the video is behind it.
func (o *Overlay) appendNote(quads []quad, note paradigm.Note) []quad {
	a, sizePx := o.atlas, min(max(min(o.size.X*9/16, o.size.Y)/30, minTextPx), maxShapePx/2)
	heading, value, _ := strings.Cut(norm.NFC.String(note.Text), "\n")
	rows := []row{
		{style: style{font: a.regular, sizePx: sizePx, colour: bodyInk}, line: line{text: heading}},
	}
	if value != "" {
		large := style{font: a.medium, sizePx: sizePx * 3 / 2, colour: headingInk}
		rows = append(rows, row{style: large, line: line{text: value}})
	}
	padding := sizePx * 2 / 3
	size := image.Pt(0, padding)
	for i := range rows {
		r := &rows[i]
		r.line, r.baselinePx = a.shorten(r.style, r.text, o.size.X/3), size.Y+r.style.capitalPx()
		size = image.Pt(max(size.X, r.widthPx+2*padding), r.baselinePx+padding)
	}
	middle := image.Pt(int(note.At.X*float64(o.size.X)), int(note.At.Y*float64(o.size.Y)))
	bounds := centred(size, image.Rectangle{Min: middle, Max: middle})
	if o.background.A == 0 {
		quads = a.appendRounded(quads, bounds, o.cornerPx(), cardGround)
	}
	for _, r := range rows {
		quads = a.write(quads, r.style, r.line, image.Pt(middle.X-r.widthPx/2, bounds.Min.Y+r.baselinePx))
	}
	return quads
}
