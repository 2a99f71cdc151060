package overlay

import (
	"errors"
	"image"
	"image/color"

	"fovea/paradigm"
)

// Overlay draws the scenes of one layout. It belongs to the context that was current in [New].
type Overlay struct {
	painter *painter
	atlas   *atlas
	layout  *paradigm.Layout
	page    int
	targets []paradigm.Target // of that page
	fillers []paradigm.Filler
	patch   paradigm.Corner

	// What follows from the layout and the window, worked out again only when they change.
	size    image.Point
	viewing paradigm.Viewing
	placed  []placement
	panel   panel
	filled  []image.Rectangle
	centred string // the target that is in the middle for now
	writing writing

	quads []quad // the frame being built
}

// placement is where a target lies, and its icon and label.
type placement struct {
	bounds image.Rectangle
	label  string
	legend []quad
}

// New prepares to draw a layout in the current context.
func New(layout *paradigm.Layout) (*Overlay, error) {
	o := &Overlay{}
	if err := o.SetLayout(layout); err != nil {
		return nil, err
	}
	if err := o.prepare(); err != nil {
		return nil, err
	}
	return o, nil
}

func (o *Overlay) prepare() (err error) {
	if o.atlas, err = newAtlas(); err != nil {
		return err
	}
	o.painter, err = newPainter()
	return err
}

// SetLayout replaces the layout with a copy of this one. After an error the old one stays.
func (o *Overlay) SetLayout(layout *paradigm.Layout) error {
	if layout == nil || len(layout.Targets) == 0 {
		return errors.New("the overlay has nothing to draw: give it a layout with at least one target")
	}
	o.layout, o.patch, o.placed = layout.WithTargets(func(*paradigm.Target) {}), layout.Patch, nil
	return nil
}

// Draw paints a scene over the bound framebuffer, which has the given size. A target for which the
// scene has no level is not drawn. Draw allocates only when it meets a new size, layout or letter.
func (o *Overlay) Draw(scene *paradigm.Scene, widthPx, heightPx int, viewing paradigm.Viewing) {
	if widthPx <= 0 || heightPx <= 0 {
		return
	}
	size := image.Pt(widthPx, heightPx)
	o.compose(scene, size, viewing)
	o.painter.paint(o.quads, size, o.atlas)
}

// compose turns a scene into quads, and needs no OpenGL.
func (o *Overlay) compose(scene *paradigm.Scene, size image.Point, viewing paradigm.Viewing) {
	centred := ""
	if scene.Centred {
		centred = scene.Alone
	}
	if o.placed == nil || size != o.size || viewing != o.viewing || centred != o.centred ||
		scene.Page != o.page {
		o.size, o.viewing, o.centred, o.page = size, viewing, centred, scene.Page
		o.place()
	}
	o.relabel(scene.Writing)
	o.quads = o.quads[:0]
	o.addTargets(scene)
	o.addBorders(scene)
	o.quads = append(o.quads, o.writing.strip...)
	o.addPanel(scene.Text)
	o.addCaption(scene.Caption)
	o.addPatch(scene)
}

// Close frees what the overlay holds in the context, which must still be current.
func (o *Overlay) Close() {
	o.painter.close()
}

// place lays out every target, shown or not, so that no letter is rasterised as flicker starts.
func (o *Overlay) place() {
	o.atlas.clear()
	o.targets, o.fillers = o.layout.PageAt(o.page).Targets, o.layout.PageAt(o.page).Fillers
	o.placed = make([]placement, len(o.targets))
	for k, target := range o.targets {
		bounds := toPixels(o.viewing.Bounds(&target), o.size)
		if target.ID == o.centred {
			bounds = toPixels(o.viewing.CentredBounds(&target), o.size)
		}
		o.placed[k] = placement{bounds, target.Label, o.atlas.legend(&target, bounds, o.fullSizePx())}
	}
	o.filled = o.filled[:0]
	for _, filler := range o.fillers {
		copied := filler.Copy(&paradigm.Layout{Targets: o.targets})
		o.filled = append(o.filled, toPixels(o.viewing.Bounds(&copied), o.size))
	}
	o.panel, o.writing = panel{room: o.roomForPanel()}, writing{}
}

func (o *Overlay) fullSizePx() int {
	return int(o.viewing.SpanCm(fullSizeDegrees) / o.viewing.HeightCm * float64(o.size.Y))
}

func (o *Overlay) shows(scene *paradigm.Scene, k int) bool {
	return k < len(scene.Levels) && scene.Shows(o.targets[k].ID) && !o.placed[k].bounds.Empty()
}

func (o *Overlay) addTargets(scene *paradigm.Scene) {
	for k := range o.targets {
		if !o.shows(scene, k) {
			continue
		}
		target := &o.targets[k]
		// In front of black, a target's colour is the premultiplied one that blending needs.
		colour := target.Colour(scene.Drawn(k), color.RGBA{})
		colour.A = uint8(target.Opacity*255 + 0.5)
		o.quads = append(o.quads, solid(o.placed[k].bounds, colour))
		o.quads = append(o.quads, o.placed[k].legend...)
		for i, filler := range o.fillers {
			if filler.Like == k && scene.Alone == "" {
				o.quads = append(o.quads, solid(o.filled[i], colour))
			}
		}
	}
}

// addPatch comes last, so that nothing covers it. It is black while no target is drawn.
func (o *Overlay) addPatch(scene *paradigm.Scene) {
	if o.patch == "" {
		return
	}
	colour := color.RGBA{A: 255}
	if len(scene.Levels) > 0 {
		grey := uint8(255 * min(max(scene.Levels[0], 0), 1))
		colour = color.RGBA{grey, grey, grey, 255}
	}
	o.quads = append(o.quads, solid(toPixels(o.viewing.PatchBounds(o.patch), o.size), colour))
}
