package overlay

import (
	"errors"
	"image"
	"image/color"
	"slices"

	"fovea/paradigm"
)

// Overlay draws the scenes of one layout. It belongs to the context that was current in [New].
type Overlay struct {
	painter *painter
	atlas   *atlas
	targets []paradigm.Target
	patch   paradigm.Corner

	// What follows from the layout and the window, worked out again only when they change.
	size    image.Point
	viewing paradigm.Viewing
	placed  []placement
	panel   panel

	quads []quad // the frame being built
}

// placement is where a target lies, and its icon and label.
type placement struct {
	bounds image.Rectangle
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
	o.targets, o.patch, o.placed = slices.Clone(layout.Targets), layout.Patch, nil
	return nil
}

// Draw paints a scene over the bound framebuffer, which has the given size. A target for which the
// scene has no level is not drawn. Draw allocates only when it meets a new size, layout or letter.
func (o *Overlay) Draw(scene *paradigm.Scene, widthPx, heightPx int, viewing paradigm.Viewing) {
	if widthPx <= 0 || heightPx <= 0 {
		return
	}
	size := image.Pt(widthPx, heightPx)
	if o.placed == nil || size != o.size || viewing != o.viewing {
		o.size, o.viewing = size, viewing
		o.place()
	}
	o.quads = o.quads[:0]
	o.addTargets(scene)
	o.addBorders(scene)
	o.addPanel(scene.Text)
	o.addCaption(scene.Caption)
	o.addPatch(scene)
	o.painter.paint(o.quads, size, o.atlas)
}

// Close frees what the overlay holds in the context, which must still be current.
func (o *Overlay) Close() {
	o.painter.close()
}

// place lays out every target, shown or not, so that no letter is rasterised as flicker starts.
func (o *Overlay) place() {
	o.atlas.clear()
	o.placed = make([]placement, len(o.targets))
	fullSizePx := int(o.viewing.SpanCm(fullSizeDegrees) / o.viewing.HeightCm * float64(o.size.Y))
	for k := range o.targets {
		bounds := toPixels(o.viewing.Bounds(&o.targets[k]), o.size)
		o.placed[k] = placement{bounds, o.atlas.legend(&o.targets[k], bounds, fullSizePx)}
	}
	o.panel = panel{room: o.roomForPanel()}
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
		colour := target.Colour(min(max(scene.Levels[k], 0), 1), color.RGBA{})
		colour.A = uint8(target.Opacity*255 + 0.5)
		o.quads = append(o.quads, solid(o.placed[k].bounds, colour))
		o.quads = append(o.quads, o.placed[k].legend...)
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
