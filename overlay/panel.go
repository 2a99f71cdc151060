package overlay

import (
	"image"
	"image/color"
	"slices"
	"strings"

	"fovea/internal/typeset"
)

var (
	panelGround = color.RGBA{20, 24, 31, 245}
	cardGround  = color.RGBA{27, 33, 43, 255} // of what lies among keys
	panelEdge   = color.RGBA{62, 70, 84, 255}
	headingInk  = color.RGBA{244, 246, 250, 255}
	bodyInk     = color.RGBA{196, 203, 214, 255}
)

// panel is the instruction in the middle of the window, kept until its text changes.
type panel struct {
	room       image.Point     // the most that it may cover
	area       image.Rectangle // in whose middle it lies
	text       string
	coversKeys bool
	quads      []quad
}

// newPanel keeps clear of a key that a calibration shows in the middle.
func (o *Overlay) newPanel() panel {
	k, isCentred := o.layout.PageAt(o.page).Find(o.centred)
	if isCentred && isKey(&o.targets[k]) {
		above := image.Rect(0, o.size.Y/10, o.size.X, o.placed[k].bounds.Min.Y-4*o.borderPx())
		return panel{room: image.Pt(o.size.X*90/100, above.Dy()), area: above}
	}
	return panel{room: o.roomForPanel(), area: image.Rectangle{Max: o.size}}
}

// roomForPanel returns the size of a rectangle in the middle of the window that is clear of targets
// and their borders. If targets fill the middle, as in a speller, the panel has to cover them.
func (o *Overlay) roomForPanel() image.Point {
	most := image.Pt(min(o.size.X*90/100, o.size.Y*115/100), o.size.Y*70/100)
	room, middle := most, o.size.Div(2)
	for _, target := range o.placed {
		taken := target.bounds.Inset(-4 * o.borderPx())
		width := 2 * max(taken.Min.X-middle.X, middle.X-taken.Max.X, 0)
		height := 2 * max(taken.Min.Y-middle.Y, middle.Y-taken.Max.Y, 0)
		switch {
		case width >= room.X || height >= room.Y:
		case width*room.Y > room.X*height:
			room.X = width
		default:
			room.Y = height
		}
	}
	if room.X < most.X/3 || room.Y < most.Y/4 {
		return most
	}
	return room
}

func (o *Overlay) layOutPanel(text string) {
	p := &o.panel
	if text == "" {
		p.text, p.quads, p.coversKeys = "", p.quads[:0], false
	}
	if text == p.text {
		return
	}
	sizePx := min(max(min(o.size.X, o.size.Y)/30, minTextPx), maxShapePx/2)
	l := lettered(o, instruction{text, sizePx, p.room})
	if l == nil {
		return
	}
	p.text, p.quads, p.coversKeys = text, p.quads[:0], false
	bounds, edge := centred(l.size, p.area), max(1, l.sizePx/20)
	if o.hasKeys {
		p.quads = o.atlas.appendRounded(p.quads, bounds, 2*o.cornerPx(), cardGround)
		p.quads = o.atlas.appendOutline(p.quads, bounds, 2*o.cornerPx(), edge, panelEdge)
		p.coversKeys = o.centred == "" &&
			slices.ContainsFunc(o.placed, func(t placement) bool { return t.bounds.Overlaps(bounds) })
	} else {
		p.quads = append(p.quads, solid(bounds, panelGround))
		p.quads = appendRing(p.quads, bounds.Inset(edge), edge, panelEdge)
	}
	p.quads = o.atlas.write(p.quads, l.glyphs, bounds.Min, headingInk)
	p.quads = o.atlas.write(p.quads, l.quiet, bounds.Min, bodyInk)
}

// instruction is the panel's text, whose first line is a heading. Its box is the panel.
type instruction struct {
	text   string
	sizePx int
	room   image.Point
}

// row is a line of the panel, with its baseline measured from the panel's top.
type row struct {
	typeset.Line
	isHeading  bool
	baselinePx int
}

func (j instruction) set(p *pen) lettering {
	heading, body, hasBody := strings.Cut(strings.TrimRight(j.text, "\r\n"), "\n")
	paragraphs := p.paragraphs(heading, typeset.Medium)
	if hasBody {
		paragraphs = append(paragraphs, p.paragraphs(body, typeset.Regular)...)
	}
	rows, size, isWhole := j.arrange(paragraphs)
	for !isWhole && j.sizePx > minTextPx {
		j.sizePx = max(j.sizePx*9/10, minTextPx)
		rows, size, isWhole = j.arrange(paragraphs)
	}
	l := lettering{size: size, sizePx: j.sizePx}
	for _, r := range rows {
		glyphs := p.Draw(r.Line, image.Pt((size.X-r.WidthPx)/2, r.baselinePx))
		if r.isHeading {
			l.glyphs = append(l.glyphs, glyphs...)
		} else {
			l.quiet = append(l.quiet, glyphs...)
		}
	}
	return l
}

// arrange breaks the text into as many rows as there is room for, so evenly that no word is left alone.
// It returns the size of the panel round them, and whether they hold the whole text.
func (j instruction) arrange(paragraphs []typeset.Paragraph,
) (rows []row, size image.Point, isWhole bool) {
	padding, sizePx := j.sizePx*3/2, j.sizePx*3/2
	baseline, usualPx := padding+capitalPx(sizePx), 2*j.sizePx
	for i := range paragraphs {
		for _, line := range paragraphs[i].Balance(sizePx, j.room.X-2*padding) {
			if len(rows) > 0 {
				last := &rows[len(rows)-1]
				if !last.isHeading {
					usualPx = j.sizePx * 3 / 2
				}
				if baseline += leadingPx(last.Line, line, usualPx); baseline+padding > j.room.Y {
					last.Line = last.Cut(last.WidthPx)
				}
			}
			if baseline+padding > j.room.Y {
				return rows, size, false
			}
			rows = append(rows, row{line, i == 0, baseline})
			size = image.Pt(max(size.X, line.WidthPx+2*padding), baseline+padding)
		}
		sizePx = j.sizePx
	}
	return rows, size, true
}

// caption is kept until its text has changed and been set.
type caption struct {
	text  string
	quads []quad
}

// addCaption writes a small line on a dark strip in the bottom left corner.
func (o *Overlay) addCaption(text string) {
	c := &o.caption
	if text == "" {
		c.text, c.quads = "", c.quads[:0]
	}
	if text != c.text {
		sizePx := min(max(min(o.size.X, o.size.Y)/48, minTextPx), maxShapePx)
		padding := sizePx / 2
		if o.hasKeys { // it has to fit under a keyboard
			sizePx = min(max(o.size.Y/62, minTextPx), maxShapePx)
			padding = sizePx / 3
		}
		l := lettered(o, oneLine{text, typeset.Regular, sizePx, sizePx, o.size.X - 2*padding})
		if l != nil {
			strip := image.Rect(0, o.size.Y-l.size.Y-2*padding, l.size.X+2*padding, o.size.Y)
			c.text, c.quads = text, append(c.quads[:0], solid(strip, panelGround))
			c.quads = o.atlas.write(c.quads, l.glyphs, strip.Inset(padding).Min, bodyInk)
		}
	}
	o.quads = append(o.quads, c.quads...)
}
