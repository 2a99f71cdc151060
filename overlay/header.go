package overlay

import (
	"image"
	"image/color"

	"fovea/internal/typeset"
	"fovea/paradigm"
)

var statusGround, caretInk = color.RGBA{44, 66, 100, 255}, color.RGBA{130, 190, 255, 255}

// header is the top of the window, kept until what it says has changed and been set. It outlasts a
// page, so that the written text does not blink.
type header struct {
	says         headline
	isCurrent    bool
	quads, spare []quad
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
	if h := &o.header; says != h.says || !h.isCurrent {
		if h.spare, h.isCurrent = o.appendHeader(h.spare[:0], says); h.isCurrent {
			h.says, h.quads, h.spare = says, h.spare, h.quads
		}
	}
	o.quads = append(o.quads, o.header.quads...)
}

func (o *Overlay) appendHeader(quads []quad, says headline) (_ []quad, isReady bool) {
	band, sizePx := o.band(), min(o.size.X*9/16, o.size.Y)/30
	status := pill{text: says.status, sizePx: sizePx * 9 / 10, ground: statusGround, ink: headingInk}
	if says.isUrgent {
		status.icon, status.ground, status.ink = paradigm.Bell, paradigm.UrgentOutline(), darkInk
	}
	title := pill{text: says.title, sizePx: sizePx * 4 / 3, ink: headingInk}
	if o.background.A == 0 { // the video is what matters
		title = pill{text: says.title, sizePx: sizePx * 4 / 5, ground: faded(cardGround, 0.9), ink: bodyInk}
	}
	if says.writing != nil {
		title.text = ""
	}
	hasStatus, hasTitle := status.fit(o, band.Dx()*6/10), title.fit(o, band.Dx())
	if !hasStatus || !hasTitle {
		return quads, false
	}
	var place, right image.Rectangle // of the status, and with its margins
	if says.status != "" {
		right = band
		right.Min.X = band.Max.X - status.size.X - max(0, band.Dy()-status.size.Y)
		place = centred(status.size, right)
	}
	switch middle := centred(title.size, band); {
	case says.writing != nil:
		if quads, isReady = o.appendWritten(quads, says.writing, right); !isReady {
			return quads, false
		}
	case says.title != "" && !middle.Overlaps(right):
		quads = title.appendTo(quads, o.atlas, middle)
	default:
		place = centred(place.Size(), band)
	}
	if says.status == "" {
		return quads, true
	}
	return status.appendTo(quads, o.atlas, place), true
}

// pill is one line of text, perhaps after an icon, on a ground with round ends.
type pill struct {
	text        string
	icon        paradigm.Icon
	sizePx      int
	ground, ink color.RGBA

	letters *lettering
	size    image.Point
}

// fit shrinks the text by up to a third, and cuts short what is still too long.
func (p *pill) fit(o *Overlay, roomPx int) (isReady bool) {
	if p.text == "" {
		return true
	}
	p.sizePx = min(max(p.sizePx, minTextPx), maxShapePx/2)
	around := 2 * p.sizePx
	if p.icon != "" {
		around += p.sizePx * 3 / 2
	}
	leastPx := max(p.sizePx*2/3, minTextPx)
	p.letters = lettered(o, oneLine{p.text, typeset.Medium, p.sizePx, leastPx, roomPx - around})
	if p.letters == nil {
		return false
	}
	p.size = image.Pt(p.letters.size.X+around, 2*p.sizePx)
	return true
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
	corner := image.Pt(bounds.Max.X-p.sizePx-p.letters.size.X, centred(p.letters.size, bounds).Min.Y)
	return a.write(quads, p.letters.glyphs, corner, p.ink)
}
