package overlay

import (
	"image"
	"slices"
	"strings"

	"fovea/internal/typeset"
	"fovea/paradigm"
)

const (
	// stripShare is the part of the window's height, at its top, that a speller's one line takes.
	stripShare = 0.09
	maxLines   = 5
)

// band is the top of the window: all across it, or among keys a box of their shape.
func (o *Overlay) band() image.Rectangle {
	if !o.hasKeys {
		return image.Rect(0, 0, o.size.X, int(stripShare*float64(o.size.Y)))
	}
	margin := o.size.X * 12 / 1000
	return image.Rect(margin, o.size.Y*18/1000, o.size.X-margin, o.size.Y/10)
}

// field returns where the written text lies, its size and how many lines it has. It grows down from the
// band only on a page of keys that hides the video anyway.
func (o *Overlay) field() (bounds image.Rectangle, sizePx, lines int) {
	band, floor := o.band(), o.size.Y
	for _, all := range [...][]placement{o.placed, o.filled} {
		for i := range all {
			floor = min(floor, all[i].bounds.Min.Y-band.Min.Y)
		}
	}
	sizePx = min(max(min(o.size.X*9/16, o.size.Y)/24, minTextPx), maxShapePx)
	lines = min((floor-band.Min.Y-sizePx/4)/writtenLeadingPx(sizePx), maxLines)
	if !o.hasKeys || o.layout.PageAt(o.page).Background.A == 0 || lines < 2 {
		return band, min(max(band.Dy()*3/5, minTextPx), maxShapePx), 1
	}
	band.Max.Y = min(floor, band.Min.Y+lines*writtenLeadingPx(sizePx)+sizePx)
	return band, sizePx, lines
}

func writtenLeadingPx(sizePx int) int { return sizePx * 13 / 10 }

// appendWritten shows the text around the cursor, clear of the status at the top right.
func (o *Overlay) appendWritten(quads []quad, w *paradigm.Writing, status image.Rectangle,
) (_ []quad, isReady bool) {
	field, sizePx, lines := o.field()
	margin := o.size.X / 40
	box := image.Rect(margin, field.Min.Y, o.size.X-margin, field.Max.Y)
	cursor := len(w.Text) - min(max(w.After, 0), len(w.Text))
	j := written{text: w.Text, cursor: cursor, sizePx: sizePx, lines: lines, room: box.Size()}
	if lines == 1 {
		j.room.X = max(0, j.room.X-status.Dx())
	} else {
		j.taken = status.Sub(box.Min)
	}
	l := lettered(o, j)
	if l == nil {
		return quads, false
	}
	if o.hasKeys {
		quads = o.atlas.appendRounded(quads, field, o.cornerPx(), cardGround)
	} else {
		quads = append(quads, solid(field, panelGround))
	}
	quads = append(quads, solid(l.caret.Add(box.Min), caretInk))
	return o.atlas.write(quads, l.glyphs, box.Min, headingInk), true
}

// written is a speller's text, with a caret before one of its bytes.
type written struct {
	text                  string
	cursor, sizePx, lines int
	room                  image.Point
	taken                 image.Rectangle // by a status, which the lines move down from if they must
}

func (j written) set(p *pen) lettering {
	text, cursor := j.excerpt()
	var lines []typeset.Line
	var current int // the line that has the cursor
	if j.lines == 1 {
		shaped := p.Shape(text, typeset.Regular)
		lines = []typeset.Line{shaped.Around(cursor, j.sizePx, j.room.X)}
	} else {
		lines, current, cursor = j.wrap(p, text, cursor)
	}
	leading := writtenLeadingPx(j.sizePx)
	top := (j.room.Y - j.lines*leading) / 2
	origin := func(line typeset.Line, row int) image.Point {
		at := image.Pt(0, top+row*leading+(leading+capitalPx(j.sizePx))/2)
		if line.IsRightToLeft {
			at.X = j.room.X - line.WidthPx
		}
		return at
	}
	// One line after the cursor's stays in view, to show what the cursor is before.
	firstOf := func(rows int) int { return max(0, min(current+min(rows, 2), len(lines))-rows) }
	first, skipped := firstOf(j.lines), 0
	at := origin(lines[first], 0)
	if image.Rect(at.X, top, at.X+lines[first].WidthPx+j.sizePx, at.Y).Overlaps(j.taken) {
		first, skipped = firstOf(j.lines-1), 1
	}

	var l lettering
	for i, line := range lines[first:min(first+j.lines-skipped, len(lines))] {
		at := origin(line, skipped+i)
		l.glyphs = append(l.glyphs, p.Draw(line, at)...)
		if first+i == current {
			width := max(1, j.sizePx/14)
			x := min(max(at.X+line.CaretPx(cursor), 0), j.room.X) - width/2
			l.caret = image.Rect(x, at.Y-j.sizePx*9/10, x+width, at.Y+j.sizePx/5)
		}
	}
	return l
}

// excerpt returns more around the cursor than can be in view. In a long paragraph its start moves in
// large steps, so that the lines do not break anew at each letter.
func (j written) excerpt() (text string, cursor int) {
	const step = maxTextBytes / 4
	from := runeStart(j.text, max(0, j.cursor/step-1)*step)
	return j.text[from:runeStart(j.text, min(j.cursor+step, len(j.text)))], j.cursor - from
}

// wrap returns the lines, which of them has the cursor, and where that is in its paragraph.
func (j written) wrap(p *pen, text string, cursor int) (lines []typeset.Line, current, within int) {
	isAfterRTL := false
	for paragraph := range strings.SplitSeq(text, "\n") {
		shaped := p.Shape(paragraph, typeset.Regular)
		if paragraph == "" && isAfterRTL { // a new line starts on the side of the last
			shaped.IsRightToLeft = true
		}
		own := shaped.Wrap(j.sizePx, j.room.X)
		if cursor >= 0 && cursor <= len(paragraph) {
			i := slices.IndexFunc(own[:len(own)-1], func(l typeset.Line) bool { return cursor < l.To })
			if i < 0 {
				i = len(own) - 1
			}
			current, within = len(lines)+i, cursor
		}
		lines, cursor, isAfterRTL = append(lines, own...), cursor-len(paragraph)-1, shaped.IsRightToLeft
	}
	return lines, current, within
}
