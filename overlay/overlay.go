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
	typesetter *typesetter

	painter *painter
	atlas   *atlas
	layout  *paradigm.Layout
	page    int
	targets []paradigm.Target // of that page
	fillers []paradigm.Filler
	patch   paradigm.Corner
	hasKeys bool // on any page, which rounds the rest of the window to match

	// What follows from the layout and the window, worked out again only when they change.
	size     image.Point
	viewing  paradigm.Viewing
	placed   []placement
	panel    panel
	filled   []placement
	centred  string            // the target that is in the middle for now
	labelled *paradigm.Writing // that the legends are of
	header   header
	caption  caption
	notes    notes
	grid     grid
	pictures pictures

	isNewlyPlaced, awaitsLabels bool // either leaves legends to lay out

	frame      // the one being built
	silhouette silhouette
}

// placement is where a target lies, and its icon and label.
type placement struct {
	bounds    image.Rectangle
	label     string
	legend    []quad
	hasLegend bool
	key       key    // if it has an outline
	pattern   []quad // if it has a texture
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
	o.atlas, o.typesetter = &atlas{}, newTypesetter()
	o.painter, err = newPainter()
	return err
}

// SetLayout replaces the layout with a copy of this one. After an error the old one stays.
func (o *Overlay) SetLayout(layout *paradigm.Layout) error {
	if layout == nil || len(layout.Targets) == 0 {
		return errors.New("the overlay has nothing to draw: give it a layout with at least one target")
	}
	o.layout, o.patch, o.placed = layout.WithTargets(func(*paradigm.Target) {}), layout.Patch, nil
	o.hasKeys = layout.AnyPage(func(page *paradigm.Layout) bool {
		return slices.ContainsFunc(page.Targets, func(t paradigm.Target) bool { return isKey(&t) })
	})
	return nil
}

// DeferText keeps all work on text out of [Overlay.Draw] from now on, as a display in real time needs.
// Another goroutine then finds the fonts, shapes and rasterises, and a new text appears in the first
// frame after that. Until then the old one stays. Without it, each frame waits for its text.
func (o *Overlay) DeferText() {
	o.typesetter.isDeferred = true
	if o.placed != nil {
		o.prepareLegends()
	}
}

// Draw paints a scene over the bound framebuffer, which has the given size. A target for which the
// scene has no level is not drawn. Draw allocates only when it meets a new size, page or text.
func (o *Overlay) Draw(scene *paradigm.Scene, widthPx, heightPx int, viewing paradigm.Viewing) {
	if widthPx <= 0 || heightPx <= 0 {
		return
	}
	size := image.Pt(widthPx, heightPx)
	o.compose(scene, size, viewing)
	o.painter.paint(&o.frame, size, o.atlas)
}

// compose turns a scene into quads, and needs no OpenGL.
func (o *Overlay) compose(scene *paradigm.Scene, size image.Point, viewing paradigm.Viewing) {
	centred := ""
	if scene.Centred {
		centred = scene.Alone
	}
	isNew := o.placed == nil || size != o.size || viewing != o.viewing
	// Hours of writing on one page can fill the atlas too.
	isFull := scene.Writing != o.labelled && o.atlas.bottom > maxAtlasHeightPx*3/4
	if isNew || isFull || centred != o.centred || scene.Page != o.page {
		// Shapes outlast a page, so that turning back to it costs no frame.
		if isNew || o.atlas.bottom > maxAtlasHeightPx/2 {
			o.atlas.clear()
			o.typesetter.cancel()
			o.header, o.caption = header{}, caption{}
		}
		if isNew {
			o.pictures.forget()
		}
		o.size, o.viewing, o.centred, o.page = size, viewing, centred, scene.Page
		o.place()
	}
	o.relabel(scene.Writing)
	o.layOutPanel(scene.Text)
	o.frame = frame{quads: o.quads[:0]}
	if len(scene.Levels) > 0 {
		o.background = o.layout.PageAt(o.page).Background
	}
	o.addGrid(scene)
	o.addTargets(scene)
	o.addPatterns(scene)
	o.addPictures(scene)
	o.addFronts(scene)
	o.addBorders(scene)
	o.addProgress(scene)
	o.addNotes(scene)
	o.addHeader(scene)
	o.quads = append(o.quads, o.panel.quads...)
	o.addCaption(scene.Caption)
	o.addPatch(scene)
}

// Close frees what the overlay holds in the context, which must still be current.
func (o *Overlay) Close() {
	o.pictures.close()
	o.typesetter.close()
	o.painter.close()
}

// place lays out every target, shown or not, so that nothing is rasterised as flicker starts.
func (o *Overlay) place() {
	o.targets, o.fillers = o.layout.PageAt(o.page).Targets, o.layout.PageAt(o.page).Fillers
	o.placed = make([]placement, len(o.targets))
	for k, target := range o.targets {
		bounds := toPixels(o.viewing.Bounds(&target), o.size)
		if target.ID == o.centred {
			bounds = toPixels(o.viewing.CentredBounds(&target), o.size)
		}
		placed := &o.placed[k]
		placed.bounds = bounds
		if isKey(&target) {
			placed.key = o.newKey(bounds)
		}
		clearOfCorners := bounds.Inset((placed.key.radiusPx + 2) / 3)
		placed.pattern = o.pattern(target.Texture, clearOfCorners)
	}
	o.placePictures()
	o.filled = o.filled[:0]
	for _, filler := range o.fillers {
		copied := filler.Copy(&paradigm.Layout{Targets: o.targets})
		bounds := toPixels(o.viewing.Bounds(&copied), o.size)
		o.filled = append(o.filled, placement{bounds: bounds, pattern: o.pattern(copied.Texture, bounds)})
	}
	o.panel, o.notes, o.grid = o.newPanel(), notes{}, grid{}
	o.isNewlyPlaced, o.header.isCurrent = true, false
	o.prepareLegends()
}

func (o *Overlay) spanPx(degrees float64) int {
	return int(o.viewing.SpanCm(degrees) / o.viewing.HeightCm * float64(o.size.Y))
}

func (o *Overlay) shows(scene *paradigm.Scene, k int) bool {
	return k < len(scene.Levels) && scene.Shows(o.targets[k].ID) && !o.placed[k].bounds.Empty()
}

func (o *Overlay) addTargets(scene *paradigm.Scene) {
	for k := range o.targets {
		if !o.shows(scene, k) {
			continue
		}
		target, placed := &o.targets[k], &o.placed[k]
		// In front of black, a target's colour is the premultiplied one that blending needs.
		colour := target.Colour(scene.Drawn(k), color.RGBA{})
		if target.Texture == "" {
			colour.A = uint8(target.Opacity*255 + 0.5)
		}
		switch {
		case isKey(target):
			o.addFace(scene, k, colour)
		case target.Texture != "":
			o.quads = append(o.quads, solid(placed.bounds, colour))
		default:
			o.quads = append(append(o.quads, solid(placed.bounds, colour)), placed.legend...)
		}
		for i, filler := range o.fillers {
			if filler.Like == k && scene.Alone == "" {
				o.quads = append(o.quads, solid(o.filled[i].bounds, colour))
			}
		}
	}
}

// addFronts draws what must lie over a texture, or over a key's face.
func (o *Overlay) addFronts(scene *paradigm.Scene) {
	for k := range o.targets {
		switch target := &o.targets[k]; {
		case !o.shows(scene, k):
		case isKey(target):
			o.addKeyFront(scene, k)
		case target.Texture != "":
			o.quads = append(o.quads, o.placed[k].legend...)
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
