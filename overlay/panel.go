package overlay

import (
	"image"
	"image/color"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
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
	rows       []row
	quads      []quad
}

// row is a line of the panel, with its baseline measured from the panel's top.
type row struct {
	line
	style      style
	baselinePx int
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
	if text == p.text {
		return
	}
	p.text, p.quads, p.coversKeys = text, p.quads[:0], false
	if text == "" {
		return
	}
	composed := norm.NFC.String(strings.TrimRight(text, "\r\n"))
	sizePx := min(max(min(o.size.X, o.size.Y)/30, minTextPx), maxShapePx/2)
	size, whole := p.arrange(o.atlas, composed, sizePx, p.room.X)
	for !whole && sizePx > minTextPx {
		sizePx = max(sizePx*9/10, minTextPx)
		size, whole = p.arrange(o.atlas, composed, sizePx, p.room.X)
	}
	if whole {
		size = p.balance(o.atlas, composed, sizePx, size.X)
	}

	bounds, edge := centred(size, p.area), max(1, sizePx/20)
	if o.hasKeys {
		p.quads = o.atlas.appendRounded(p.quads, bounds, 2*o.cornerPx(), cardGround)
		p.quads = o.atlas.appendOutline(p.quads, bounds, 2*o.cornerPx(), edge, panelEdge)
		p.coversKeys = o.centred == "" &&
			slices.ContainsFunc(o.placed, func(t placement) bool { return t.bounds.Overlaps(bounds) })
	} else {
		p.quads = append(p.quads, solid(bounds, panelGround))
		p.quads = appendRing(p.quads, bounds.Inset(edge), edge, panelEdge)
	}
	for _, r := range p.rows {
		start := bounds.Min.Add(image.Pt((size.X-r.widthPx)/2, r.baselinePx))
		p.quads = o.atlas.write(p.quads, r.style, r.line, start)
	}
}

// arrange breaks a text into as many rows as there is room for. It returns the size of the panel
// round them, and whether they hold the whole text.
func (p *panel) arrange(a *atlas, text string, sizePx, widthPx int) (size image.Point, whole bool) {
	padding := sizePx * 3 / 2
	current := style{font: a.medium, sizePx: sizePx * 3 / 2, colour: headingInk}
	baseline, gap := padding+current.capitalPx(), sizePx/2
	p.rows = p.rows[:0]
	for paragraph := range strings.SplitSeq(text, "\n") {
		for more := true; more; more = paragraph != "" {
			if baseline+padding > p.room.Y {
				if len(p.rows) > 0 {
					last := &p.rows[len(p.rows)-1]
					last.line = a.shorten(last.style, last.text, last.widthPx-1) // to end in an ellipsis
				}
				return size, false
			}
			var next line
			next, paragraph = a.wrap(current, paragraph, widthPx-2*padding)
			p.rows = append(p.rows, row{next, current, baseline})
			size = image.Pt(max(size.X, next.widthPx+2*padding), baseline+padding)
			baseline += sizePx * 3 / 2
			if paragraph != "" {
				baseline += current.sizePx - sizePx // a heading's own rows need more
			}
		}
		current = style{font: a.regular, sizePx: sizePx, colour: bodyInk}
		baseline, gap = baseline+gap, 0
	}
	return size, true
}

// balance makes the panel as narrow as it can be without more rows, so that no word is left alone.
func (p *panel) balance(a *atlas, text string, sizePx, widthPx int) image.Point {
	for rows := len(p.rows); widthPx > p.room.X/2; widthPx -= sizePx {
		if _, whole := p.arrange(a, text, sizePx, widthPx-sizePx); !whole || len(p.rows) > rows {
			break
		}
	}
	size, _ := p.arrange(a, text, sizePx, widthPx)
	return size
}

// addCaption writes a small line on a dark strip in the bottom left corner.
func (o *Overlay) addCaption(text string) {
	if text == "" {
		return
	}
	sizePx := min(max(min(o.size.X, o.size.Y)/48, minTextPx), maxShapePx)
	letters, padding := style{font: o.atlas.regular, sizePx: sizePx, colour: bodyInk}, sizePx/2
	if o.hasKeys { // it has to fit under a keyboard
		letters.sizePx = min(max(o.size.Y/62, minTextPx), maxShapePx)
		padding = letters.sizePx / 3
	}
	caption := o.atlas.shorten(letters, text, o.size.X-2*padding)
	top := o.size.Y - letters.capitalPx() - 2*padding
	o.quads = append(o.quads, solid(image.Rect(0, top, caption.widthPx+2*padding, o.size.Y), panelGround))
	o.quads = o.atlas.write(o.quads, letters, caption, image.Pt(padding, o.size.Y-padding))
}
