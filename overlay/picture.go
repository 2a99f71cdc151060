package overlay

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/internal/picture"
	"fovea/paradigm"
)

const (
	// A picture flickers less than its target, and lies where the eye rests. These leave most of the
	// flicker clear.
	pictureDegrees = 3
	pictureShare   = 0.25 // of the target's area
	maxPicturePx   = 512
	// keptSheets are those of the last pages, so that turning back shows their pictures at once.
	keptSheets = 16
)

// pictureRoom returns the box that a target's picture must fit, and the room below it for the label.
func (o *Overlay) pictureRoom(t *paradigm.Target, bounds image.Rectangle) (box, label image.Rectangle) {
	side := int(math.Sqrt(pictureShare * float64(bounds.Dx()) * float64(bounds.Dy())))
	side = min(side, bounds.Dx()*4/5, bounds.Dy()*11/20, maxPicturePx)
	// On a coarse screen, pixels set the limit.
	side = min(side, max(o.spanPx(pictureDegrees), 4*minTextPx))
	labelPx := 0
	if t.Label != "" {
		labelPx = min(side*3/4, bounds.Dy()*7/8-side)
	}
	block := centred(image.Pt(side, side+labelPx), bounds)
	box = image.Rectangle{Min: block.Min, Max: block.Min.Add(image.Pt(side, side))}
	return box, image.Rect(bounds.Min.X, box.Max.Y, bounds.Max.X, block.Max.Y)
}

// sheet holds a page's pictures at their size on the screen. It is made away from the frame loop, and
// belongs to its maker until it is done.
type sheet struct {
	page   int
	isDone atomic.Bool
	pixels *image.RGBA
	quads  []quad // for each target
}

type pictures struct {
	sheets []*sheet // the present page's last, if it has pictures
	making sync.WaitGroup
}

func (p *pictures) forget() { p.sheets = nil }

func (p *pictures) close() { p.making.Wait() }

// placePictures has the page's sheet made, unless it is kept.
func (o *Overlay) placePictures() {
	p := &o.pictures
	if i := slices.IndexFunc(p.sheets, func(s *sheet) bool { return s.page == o.page }); i >= 0 {
		kept := p.sheets[i]
		p.sheets = append(slices.Delete(p.sheets, i, i+1), kept)
		return
	}
	if !slices.ContainsFunc(o.targets, func(t paradigm.Target) bool { return t.Picture != "" }) {
		return
	}
	made, targets, boxes := &sheet{page: o.page}, o.targets, make([]image.Rectangle, len(o.targets))
	for k := range targets {
		boxes[k], _ = o.pictureRoom(&targets[k], toPixels(o.viewing.Bounds(&targets[k]), o.size))
	}
	p.sheets = append(p.sheets[max(0, len(p.sheets)+1-keptSheets):], made)
	p.making.Go(func() {
		made.fill(targets, boxes)
		made.isDone.Store(true)
	})
}

// fill leaves out a picture that is damaged or finds no room. Its label is still there.
func (s *sheet) fill(targets []paradigm.Target, boxes []image.Rectangle) {
	s.quads = make([]quad, len(targets))
	drawn := make([]*image.RGBA, len(targets))
	next, bottom := image.Point{}, 1
	for k := range targets {
		card, err := picture.Draw(string(targets[k].Picture), boxes[k].Size())
		if err != nil {
			continue
		}
		size := card.Rect.Size()
		if next.X+size.X > atlasWidthPx {
			next = image.Pt(0, bottom)
		}
		if next.Y+size.Y > maxAtlasHeightPx {
			break
		}
		drawn[k], s.quads[k] = card, quad{bounds: centred(size, boxes[k]), mask: card.Rect.Add(next)}
		next.X, bottom = next.X+size.X, max(bottom, next.Y+size.Y)
	}
	s.pixels = image.NewRGBA(image.Rect(0, 0, atlasWidthPx, bottom))
	for k, card := range drawn {
		if card != nil {
			roundCorners(card)
			draw.Draw(s.pixels, s.quads[k].mask, card, image.Point{}, draw.Src)
		}
	}
}

func roundCorners(card *image.RGBA) {
	size := card.Rect.Size()
	radius := min(size.X, size.Y) / 12
	for y := range radius {
		for x := range radius {
			outside := math.Hypot(float64(radius-x)-0.5, float64(radius-y)-0.5) - float64(radius)
			for _, at := range [][2]int{{x, y}, {size.X - 1 - x, y}, {x, size.Y - 1 - y},
				{size.X - 1 - x, size.Y - 1 - y}} {
				covered := float32(min(max(0.5-outside, 0), 1))
				card.SetRGBA(at[0], at[1], faded(card.RGBAAt(at[0], at[1]), covered))
			}
		}
	}
}

// pictureScales returns the colour for sheet.frag. A steady picture would hide the flicker from the
// fovea, so its white and greys flicker too. They never step by more luminance than their target, nor
// by a greater share of their own, so the target's flash rating holds for them.
func pictureScales(t *paradigm.Target, level float32) color.RGBA {
	const lightest, mostStep, darkTarget = 0.65, 0.35, 0.1 // relative luminances
	step := 0.0
	if t.Texture == "" && t.Opacity == 1 && paradigm.Luminance(t.Dark) < darkTarget {
		step = paradigm.Luminance(t.Light) - paradigm.Luminance(t.Colour(level, color.RGBA{}))
	}
	encoded := func(luminance float64) float64 { return 255 * (1.055*math.Pow(luminance, 1/2.4) - 0.055) }
	light := math.Floor(encoded(lightest))
	present := min(math.Ceil(encoded(lightest-min(max(step, 0), mostStep))), light)
	return color.RGBA{R: uint8(present), G: uint8(light), A: 255}
}

// addPictures draws them once they are ready.
func (o *Overlay) addPictures(scene *paradigm.Scene) {
	o.picturesTo = len(o.quads)
	sheets := o.pictures.sheets
	if len(sheets) == 0 {
		return
	}
	last := sheets[len(sheets)-1]
	if last.page != o.page || !last.isDone.Load() {
		return
	}
	for k, q := range last.quads {
		if q.mask.Empty() || !o.shows(scene, k) || o.targets[k].ID == o.centred {
			continue
		}
		q.colour = pictureScales(&o.targets[k], scene.Drawn(k))
		if isKey(&o.targets[k]) && (scene.IsStill(k) || o.panel.coversKeys) {
			q.colour = faded(pictureScales(&o.targets[k], 1), dimShare)
		}
		o.quads = append(o.quads, q)
	}
	o.sheet, o.picturesTo = last.pixels, len(o.quads)
}

// picturePainter owns the OpenGL objects for one sheet at a time.
type picturePainter struct {
	program  program
	texture  uint32
	uploaded *image.RGBA
}

func (p *picturePainter) prepare() (err error) {
	gl.GenTextures(1, &p.texture)
	p.program, err = newProgram("sheet")
	return err
}

// draw paints a frame's pictures, and binds the atlas's texture again.
func (p *picturePainter) draw(f *frame, window image.Point, atlas uint32) {
	if f.picturesTo == f.patternsTo {
		return
	}
	gl.BindTexture(gl.TEXTURE_2D, p.texture)
	if f.sheet != p.uploaded {
		p.uploaded = f.sheet
		gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST)
		gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, atlasWidthPx, int32(f.sheet.Rect.Dy()), 0, gl.RGBA,
			gl.UNSIGNED_BYTE, unsafe.Pointer(&f.sheet.Pix[0]))
	}
	p.program.draw(f.patternsTo, f.picturesTo, window)
	gl.BindTexture(gl.TEXTURE_2D, atlas)
}

func (p *picturePainter) close() {
	gl.DeleteProgram(p.program.name)
	gl.DeleteTextures(1, &p.texture)
	*p = picturePainter{}
}
