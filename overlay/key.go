package overlay

import (
	"image"
	"image/color"

	"fovea/paradigm"
)

var (
	buildupInk = color.RGBA{190, 255, 214, 255} // lighter than a key in either phase
	darkInk    = color.RGBA{10, 14, 18, 255}
)

// dimShare is the opacity of the outline and legend of a key that cannot be chosen.
const dimShare = 0.3

// key is the parts of a target with an outline. They are laid out at once, so that none is rasterised
// during flicker. All but the cue lie within its bounds.
type key struct {
	linePx, radiusPx   int
	face, line, bold   []quad // shapes, which get their colour in each frame
	cue, mark, urgency []quad
	bar                image.Rectangle // of a choice that has built up fully
}

func isKey(t *paradigm.Target) bool { return t.Outline.A != 0 }

func (o *Overlay) newKey(bounds image.Rectangle) key {
	a, side := o.atlas, min(bounds.Dx(), bounds.Dy())
	k := key{linePx: max(1, min(o.size.X, o.size.Y)/360), radiusPx: min(o.cornerPx(), side/4)}
	k.face = a.appendRounded(nil, bounds, k.radiusPx, color.RGBA{})
	k.line = a.appendOutline(nil, bounds, k.radiusPx, k.linePx, color.RGBA{})
	k.bold = a.appendOutline(nil, bounds, k.radiusPx, 2*k.linePx+1, color.RGBA{})

	// The cue stands off from the key, where feedback lies on it, so that shape tells them apart.
	reach := 3*k.linePx + 1
	k.cue = a.appendOutline(nil, bounds.Inset(-reach-1), k.radiusPx+reach+1, 2*k.linePx+2, keyline)
	k.cue = a.appendOutline(k.cue, bounds.Inset(-reach), k.radiusPx+reach, 2*k.linePx, green)

	inner, badgePx := bounds.Inset(min(3*k.linePx+2, side/8)), min(side/4, 3*o.cornerPx())&^1
	disc := image.Rect(inner.Max.X-badgePx, inner.Min.Y, inner.Max.X, inner.Min.Y+badgePx)
	k.mark = a.appendRounded(nil, disc, badgePx/2, green)
	k.mark = a.appendIcon(k.mark, tick, centred(disc.Size().Mul(2).Div(3), disc), darkInk)
	bell := image.Rectangle{Max: disc.Size().Mul(2).Div(3)}.Add(inner.Inset(k.linePx).Min)
	k.urgency = a.appendIcon(nil, paradigm.Bell, bell, headingInk)

	k.bar = inner.Inset(k.linePx)
	k.bar.Min.Y = max(k.bar.Min.Y, k.bar.Max.Y-max(2, min(side/18, o.cornerPx()*2/3))&^1)
	a.appendRounded(nil, k.bar, k.bar.Dy()/2, buildupInk) // only for its ends
	return k
}

// addFace draws the part of a key that flickers.
func (o *Overlay) addFace(scene *paradigm.Scene, k int, colour color.RGBA) {
	if scene.IsStill(k) {
		colour = faded(blend(darkInk, o.targets[k].Dark, 0.4), float32(colour.A)/255)
	}
	o.quads = appendIn(o.quads, o.placed[k].key.face, colour)
}

// addKeyFront draws the parts that do not.
func (o *Overlay) addKeyFront(scene *paradigm.Scene, k int) {
	target, placed := &o.targets[k], &o.placed[k]
	key, opacity, buildup := &placed.key, float32(1), float32(0)
	if scene.IsStill(k) || o.panel.coversKeys {
		opacity = dimShare
	} else if k < len(scene.Buildup) && scene.Buildup[k] > 0 && target.ID != scene.Mark {
		buildup = min(scene.Buildup[k], 1)
	}
	line, colour, isUrgent := key.line, target.Outline, target.Outline == paradigm.UrgentOutline()
	if w := scene.Writing; w != nil && k < len(w.Urgent) && w.Urgent[k] {
		colour, isUrgent = paradigm.UrgentOutline(), true
	}
	if isUrgent {
		line = key.bold
	}
	colour = faded(blend(colour, buildupInk, buildup), opacity)
	if target.ID == scene.Feedback || target.ID == scene.Mark {
		line, colour = key.bold, green
	}
	o.quads = appendIn(o.quads, line, colour)
	o.quads = appendFaded(o.quads, placed.legend, opacity)
	if isUrgent && target.Icon != paradigm.Bell && target.ID != o.centred { // for those who see no orange
		o.quads = appendFaded(o.quads, key.urgency, opacity)
	}
	o.addBuildup(key.bar, buildup)
	if target.ID == scene.Mark {
		o.quads = append(o.quads, key.mark...)
	}
	if target.ID == scene.Cue {
		o.quads = append(o.quads, key.cue...)
	}
}

// addBuildup fades a bar in, and grows it from the middle, so that it draws the gaze to neither side.
func (o *Overlay) addBuildup(full image.Rectangle, share float32) {
	const fadedIn = 0.25
	colour := faded(buildupInk, min(share/fadedIn, 1))
	if colour.A == 0 {
		return
	}
	short := int((1 - share) * float32(max(0, full.Dx()-full.Dy())) / 2)
	full.Min.X, full.Max.X = full.Min.X+short, full.Max.X-short
	o.quads = o.atlas.appendRounded(o.quads, full, full.Dy()/2, colour)
}
