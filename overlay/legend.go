package overlay

import (
	"image"
	"image/color"

	"github.com/rivo/uniseg"

	"fovea/paradigm"
)

// A legend is white with a black outline. That can be read on any colour, and since it is the same
// at every level it adds no flash of its own.
var (
	legendInk  = color.RGBA{255, 255, 255, 255}
	legendHalo = color.RGBA{0, 0, 0, 255}
)

// proportions are the sizes in a legend, in per cent of the target's shorter side. They leave most of
// the flicker clear.
type proportions struct {
	loneIcon, loneLetter, loneWord    int
	pairedIcon, pairedWord, pairedGap int
	height                            int // the most, in per cent of the target's own
	// fullSizeDegrees is the side of a target beyond which its legend stops growing. It is legible by
	// then, and would only hide more of the flicker from the fovea.
	fullSizeDegrees float64
}

var (
	plainProportions = proportions{44, 48, 30, 34, 21, 11, 52, 2.3}
	// A key's words are smaller, so that most fit as they are and a page has one size of them.
	keyProportions = proportions{44, 40, 22, 34, 19, 10, 66, 5.5}
)

// legendPlan is the sizes in a legend, and its words if it has any.
type legendPlan struct {
	bounds        image.Rectangle // in whose middle it lies
	iconPx, gapPx int
	words         label
	isCharacters  bool
}

func (o *Overlay) planLegend(target *paradigm.Target, bounds image.Rectangle) legendPlan {
	p := plainProportions
	if isKey(target) {
		p = keyProportions
	}
	// On a coarse screen, pixels set the limit.
	fullSizePx := max(o.spanPx(p.fullSizeDegrees), minTextPx*150/p.pairedWord)
	side := min(bounds.Dx(), bounds.Dy(), fullSizePx, maxShapePx*100/plainProportions.loneLetter)
	text, isLarge := target.Label, false
	iconPx, textPx, gapPx := 0, 0, 0
	switch {
	case target.Picture != "" && text == "":
	case target.Picture != "":
		_, bounds = o.pictureRoom(target, bounds)
		textPx, p.height = max(side*p.pairedWord/100, min(minTextPx, bounds.Dy())), 100
	case target.Icon != "" && text != "" && side*p.pairedWord/100 >= minTextPx:
		iconPx, textPx, gapPx = side*p.pairedIcon/100, side*p.pairedWord/100, side*p.pairedGap/100
	case target.Icon != "":
		iconPx = side * p.loneIcon / 100
	case isKey(target) && isCharacters(text) && !showsWords(target.Key):
		textPx, isLarge = side*p.loneLetter/100, true
	case !isKey(target) && uniseg.GraphemeClusterCount(text) == 1:
		textPx = side * p.loneLetter / 100
	case text != "":
		textPx = max(side*p.loneWord/100, min(minTextPx, side/2))
	}
	room := image.Pt(bounds.Dx()*84/100, bounds.Dy()*p.height/100-iconPx-gapPx)
	return legendPlan{bounds, iconPx, gapPx, label{text, textPx, room}, isLarge}
}

// showsWords tells the keys on which a single letter is a word among others, and no larger than they.
func showsWords(key paradigm.Key) bool {
	return key == paradigm.Suggestion || key == paradigm.Word || key == paradigm.Earlier
}

// job returns nil if there are no words.
func (p legendPlan) job() job {
	switch {
	case p.words.sizePx == 0:
		return nil
	case p.isCharacters:
		return characters(p.words)
	}
	return p.words
}

// legend returns a target's icon above its label, together in its middle, once the label has been set.
func (o *Overlay) legend(target *paradigm.Target, bounds image.Rectangle) (quads []quad, isReady bool) {
	a, halo := o.atlas, legendHalo
	if isKey(target) && target.ID == o.centred {
		return o.fixationMark(bounds), true
	} else if isKey(target) {
		halo = keyHalo(target)
	}
	plan, letters := o.planLegend(target, bounds), &lettering{}
	if words := plan.job(); words != nil {
		if letters = lettered(o, words); letters == nil {
			return nil, false
		}
	}
	iconPx := plan.iconPx
	block := centred(image.Pt(iconPx, iconPx+plan.gapPx+letters.size.Y), plan.bounds)
	corner := image.Pt(centred(letters.size, plan.bounds).Min.X, block.Max.Y-letters.size.Y)

	for _, colour := range []color.RGBA{halo, legendInk} {
		if iconPx > 0 {
			icon := shape{icon: target.Icon, isLine: isKey(target), sizePx: iconPx, halo: colour == halo}
			quads = append(quads, a.quad(icon, block.Min, colour))
		}
		glyphs := letters.glyphs
		if colour == halo {
			glyphs = letters.halos
		}
		quads = a.write(quads, glyphs, corner, colour)
	}
	return quads, true
}

// relabel lays out the legends that are new, or whose labels have changed. One whose label is not yet
// set stays as it was.
func (o *Overlay) relabel(next *paradigm.Writing) {
	if next == o.labelled && (!o.awaitsLabels || o.typesetter.isBusy()) && !o.isNewlyPlaced {
		return
	}
	o.labelled, o.awaitsLabels, o.isNewlyPlaced = next, false, false
	for k := range o.targets {
		target, placed := o.targets[k], &o.placed[k]
		if next != nil && k < len(next.Labels) {
			target.Label = next.Labels[k]
		}
		if placed.hasLegend && target.Label == placed.label {
			continue
		}
		if legend, isReady := o.legend(&target, placed.bounds); isReady {
			placed.label, placed.legend, placed.hasLegend = target.Label, legend, true
		} else {
			o.awaitsLabels = true
		}
	}
}

// prepareLegends has the labels set of the pages that this one opens, to come with their keys.
func (o *Overlay) prepareLegends() {
	if !o.typesetter.isDeferred {
		return
	}
	var orders []order
	isSeen := map[int]bool{o.page: true}
	for k := range o.targets {
		index, isFound := o.layout.FindPage(o.targets[k].Opens)
		if !isFound || isSeen[index] {
			continue
		}
		isSeen[index] = true
		for _, target := range o.layout.PageAt(index).Targets {
			bounds := toPixels(o.viewing.Bounds(&target), o.size)
			if words := o.planLegend(&target, bounds).job(); words != nil {
				orders = append(orders, order{words, o.layout.Language})
			}
		}
	}
	o.typesetter.prepare(orders)
}

// keyHalo is only a shade, unless white could not be read on the key without a black one.
func keyHalo(target *paradigm.Target) color.RGBA {
	const lightest = 0.3 // against which white has WCAG's ratio of 3 for large text
	if max(paradigm.Luminance(target.Light), paradigm.Luminance(target.Dark)) > lightest+0.01 {
		return legendHalo
	}
	return faded(legendHalo, 0.3)
}
