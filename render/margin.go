package render

import (
	"image"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/paradigm"
)

// sceneSize returns what the margin leaves of a window, at its bottom left.
func (o Options) sceneSize(window image.Point) image.Point {
	rest := func(side int) int { return side - int(float64(side)*o.Margin) }
	return image.Pt(rest(window.X), rest(window.Y))
}

// inScene returns where a place in the window lies in the scene. In the margin that is outside 0 to 1.
func (w *Window) inScene(at image.Point) paradigm.Point {
	size := w.options.sceneSize(w.place.Size())
	return paradigm.Point{
		X: float64(at.X) / float64(size.X), Y: float64(at.Y-(w.place.Dy()-size.Y)) / float64(size.Y),
	}
}

// Pixels returns the window's size, and the part of it that shows the scene, from the top left.
func (w *Window) Pixels() (window image.Point, scene image.Rectangle) {
	return w.margin.window, image.Rect(0, w.margin.window.Y-w.pixels.Y, w.pixels.X, w.margin.window.Y)
}

// margin is what a window draws besides the scene.
type margin struct {
	window         image.Point // in pixels
	around, marker plane
	video          int32 // its texture; a local variable handed to OpenGL would be allocated
}

// plane is a texture that is drawn with the video's program.
type plane struct {
	texture uint32
	size    image.Point
}

// bind takes the place of the video's texture, until [margin.release].
func (m *margin) bind(l *plane) {
	gl.GetIntegerv(gl.TEXTURE_BINDING_2D, &m.video)
	isNew := l.texture == 0
	if isNew {
		gl.GenTextures(1, &l.texture)
	}
	gl.BindTexture(gl.TEXTURE_2D, l.texture)
	if isNew {
		gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST)
		gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
		gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
		gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	}
}

func (m *margin) release() { gl.BindTexture(gl.TEXTURE_2D, uint32(m.video)) }

// upload copies a part of a picture into the bound plane.
func (l *plane) upload(from *image.RGBA, part image.Rectangle) {
	if l.size != from.Rect.Size() {
		l.size = from.Rect.Size()
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA, int32(l.size.X), int32(l.size.Y), 0,
			gl.BGRA, gl.UNSIGNED_BYTE, nil)
	}
	if part = part.Add(from.Rect.Min).Intersect(from.Rect); !part.Empty() {
		at := part.Min.Sub(from.Rect.Min)
		gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(from.Stride/4))
		gl.TexSubImage2D(gl.TEXTURE_2D, 0, int32(at.X), int32(at.Y), int32(part.Dx()), int32(part.Dy()),
			gl.RGBA, gl.UNSIGNED_BYTE, unsafe.Pointer(&from.Pix[from.PixOffset(part.Min.X, part.Min.Y)]))
	}
}

// strips returns the margin of a window of some size: along the top, and down the right.
func (o Options) strips(window image.Point) [2]image.Rectangle {
	scene := o.sceneSize(window)
	return [...]image.Rectangle{
		image.Rect(0, 0, scene.X, window.Y-scene.Y), image.Rect(scene.X, 0, window.X, window.Y),
	}
}

// SetMargin takes a picture of the whole window, and copies what lies in the margin. The marker is a
// small picture for [Window.DrawMargin], or nil to keep the last.
func (w *Window) SetMargin(picture, marker *image.RGBA) {
	m := &w.margin
	m.bind(&m.around)
	for _, strip := range w.options.strips(picture.Rect.Size()) {
		m.around.upload(picture, strip)
	}
	m.release()
	if marker != nil {
		m.bind(&m.marker)
		m.marker.upload(marker, image.Rectangle{Max: marker.Rect.Size()})
		m.release()
	}
}

// DrawMargin draws the marker about a point of the scene, and then the margin. Call it last before
// [Window.Swap]: after [Window.Light], which then sees neither.
func (w *Window) DrawMargin(marked paradigm.Point) {
	m := &w.margin
	if size := m.marker.size; size.X > 0 {
		at, _ := w.pixelAt(marked)
		m.bind(&m.marker)
		gl.Enable(gl.BLEND)
		gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
		gl.Viewport(int32(at.X-size.X/2), int32(at.Y-size.Y/2), int32(size.X), int32(size.Y))
		gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4)
		gl.Disable(gl.BLEND)
		m.release()
	}
	m.bind(&m.around)
	gl.Viewport(0, 0, int32(m.window.X), int32(m.window.Y))
	gl.Enable(gl.SCISSOR_TEST)
	for _, strip := range w.options.strips(m.window) {
		gl.Scissor(int32(strip.Min.X), int32(m.window.Y-strip.Max.Y), int32(strip.Dx()), int32(strip.Dy()))
		gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4) // black until there is a picture
	}
	gl.Disable(gl.SCISSOR_TEST)
	m.release()
}
