package overlay

import (
	"image"
	"image/color"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

var statusGround = color.RGBA{44, 66, 100, 255}

// header is the top tenth of the window, kept until what it says changes.
type header struct {
	says  headline
	quads []quad
}

type headline struct {
	title, status string
	isUrgent      bool
	writing       *paradigm.Writing
}

// addHeader shows a status beside the title or the written text. With no room for both, the title goes.
func (o *Overlay) addHeader(scene *paradigm.Scene) {
	says := headline{writing: scene.Writing}
	if scene.State != nil {
		says.status, says.isUrgent = scene.State.Status, scene.State.IsUrgent
	}
	// A title may tell the participant what to do, which is not so while a panel speaks.
	if len(scene.Levels) > 0 && scene.Alone == "" && scene.Text == "" {
		says.title = o.layout.PageAt(o.page).Title
	}
	if h := &o.header; says != h.says {
		h.says, h.quads = says, o.appendHeader(h.quads[:0], says)
	}
	o.quads = append(o.quads, o.header.quads...)
}

func (o *Overlay) appendHeader(quads []quad, says headline) []quad {
	band, sizePx := o.field(), min(o.size.X*9/16, o.size.Y)/30
	status := pill{text: says.status, sizePx: sizePx * 9 / 10, ground: statusGround, ink: headingInk}
	if says.isUrgent {
		status.icon, status.ground, status.ink = paradigm.Bell, paradigm.UrgentOutline(), darkInk
	}
	title := pill{text: says.title, sizePx: sizePx * 4 / 3, ink: headingInk}
	if o.background.A == 0 { // the video is what matters
		title = pill{text: says.title, sizePx: sizePx * 4 / 5, ground: faded(cardGround, 0.9), ink: bodyInk}
	}
	var place, right image.Rectangle // of the status, and with its margins
	if says.status != "" {
		size := status.fit(o.atlas, band.Dx()*6/10)
		right = band
		right.Min.X = band.Max.X - size.X - max(0, band.Dy()-size.Y)
		place = centred(size, right)
	}
	middle := centred(title.fit(o.atlas, band.Dx()), band)
	switch {
	case says.writing != nil:
		quads = o.appendWritten(quads, says.writing.Text, right.Dx())
	case says.title != "" && !middle.Overlaps(right):
		quads = title.appendTo(quads, o.atlas, middle)
	default:
		place = centred(place.Size(), band)
	}
	if says.status == "" {
		return quads
	}
	return status.appendTo(quads, o.atlas, place)
}

// pill is one line of text, perhaps after an icon, on a ground with round ends.
type pill struct {
	text        string
	icon        paradigm.Icon
	sizePx      int
	ground, ink color.RGBA

	letters style
	line    line
}

// fit shrinks the text by up to a third, cuts short what is still too long, and returns the pill's
// size.
func (p *pill) fit(a *atlas, roomPx int) image.Point {
	sizePx := min(max(p.sizePx, minTextPx), maxShapePx/2)
	text, around := norm.NFC.String(p.text), 2*sizePx
	if p.icon != "" {
		around += sizePx * 3 / 2
	}
	p.sizePx, p.letters = sizePx, style{font: a.medium, sizePx: sizePx, colour: p.ink}
	for {
		p.line = a.shorten(p.letters, text, roomPx-around)
		if p.line.text == text || p.letters.sizePx <= max(sizePx*2/3, minTextPx) {
			return image.Pt(p.line.widthPx+around, 2*sizePx)
		}
		p.letters.sizePx--
	}
}

func (p *pill) appendTo(quads []quad, a *atlas, bounds image.Rectangle) []quad {
	if p.ground.A != 0 {
		quads = a.appendRounded(quads, bounds, p.sizePx, p.ground)
	}
	if p.icon != "" {
		place := image.Rect(0, 0, 3*p.sizePx, bounds.Dy()).Add(bounds.Min)
		quads = a.appendIcon(quads, p.icon, centred(image.Pt(p.sizePx, p.sizePx).Mul(9).Div(8), place),
			p.ink)
	}
	baseline := bounds.Min.Y + (bounds.Dy()+p.letters.capitalPx())/2
	return a.write(quads, p.letters, p.line, image.Pt(bounds.Max.X-p.sizePx-p.line.widthPx, baseline))
}
