package overlay

import (
	"image"
	"strings"

	"fovea/internal/typeset"
	"fovea/paradigm"
)

// notes are the words that belong to no target, kept until the page's state changes.
type notes struct {
	of           *paradigm.PageState
	quads, spare []quad
}

func (o *Overlay) addNotes(scene *paradigm.Scene) {
	if scene.State == nil || len(scene.Levels) == 0 || scene.Alone != "" {
		return
	}
	if n := &o.notes; scene.State != n.of {
		n.spare = n.spare[:0]
		areReady := true
		for _, note := range scene.State.Notes {
			var isReady bool
			n.spare, isReady = o.appendNote(n.spare, note)
			areReady = areReady && isReady
		}
		if areReady {
			n.of, n.quads, n.spare = scene.State, n.spare, n.quads
		}
	}
	opacity := float32(1)
	if o.panel.coversKeys {
		opacity = dimShare
	}
	o.quads = appendFaded(o.quads, o.notes.quads, opacity)
}

// appendNote puts a small heading over a large value, on a card if the video is behind it.
func (o *Overlay) appendNote(quads []quad, note paradigm.Note) (_ []quad, isReady bool) {
	sizePx := min(max(min(o.size.X*9/16, o.size.Y)/30, minTextPx), maxShapePx/2)
	l := lettered(o, noteText{note.Text, sizePx, o.size.X / 3})
	if l == nil {
		return quads, false
	}
	middle := image.Pt(int(note.At.X*float64(o.size.X)), int(note.At.Y*float64(o.size.Y)))
	bounds := centred(l.size, image.Rectangle{Min: middle, Max: middle})
	if o.background.A == 0 {
		quads = o.atlas.appendRounded(quads, bounds, o.cornerPx(), cardGround)
	}
	quads = o.atlas.write(quads, l.quiet, bounds.Min, bodyInk)
	return o.atlas.write(quads, l.glyphs, bounds.Min, headingInk), true
}

// noteText is a note's heading and value. Its box is their card.
type noteText struct {
	text           string
	sizePx, roomPx int
}

func (j noteText) set(p *pen) (l lettering) {
	heading, value, _ := strings.Cut(j.text, "\n")
	leastPx, padding := max(j.sizePx*2/3, minTextPx), j.sizePx*2/3
	rows := []lettering{oneLine{heading, typeset.Regular, j.sizePx, leastPx, j.roomPx}.set(p)}
	if value != "" {
		rows = append(rows, oneLine{value, typeset.Medium, j.sizePx * 3 / 2, leastPx, j.roomPx}.set(p))
	}
	l.size = image.Pt(max(rows[0].size.X, rows[len(rows)-1].size.X)+2*padding, padding)
	for i, into := range []*[]typeset.Glyph{&l.quiet, &l.glyphs}[:len(rows)] {
		*into = moved(rows[i].glyphs, image.Pt((l.size.X-rows[i].size.X)/2, l.size.Y))
		l.size.Y += rows[i].size.Y + padding
	}
	return l
}
