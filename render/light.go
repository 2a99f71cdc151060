package render

import (
	"image"
	"image/color"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/paradigm"
)

// Light sets luminance[i] to the relative luminance drawn at points[i], or to 0 outside the window.
// Call it between [Window.Draw] and [Window.Swap]. It reads the one rectangle that holds all the
// points, so it is cheap when they lie close together.
func (w *Window) Light(points []paradigm.Point, luminance []float64) {
	var box image.Rectangle
	for _, point := range points {
		if at, inside := w.pixelAt(point); inside {
			box = box.Union(image.Rect(at.X, at.Y, at.X+1, at.Y+1))
		}
	}
	if !box.Empty() {
		w.readBack = slices.Grow(w.readBack[:0], 4*box.Dx()*box.Dy())[:4*box.Dx()*box.Dy()]
		gl.ReadPixels(int32(box.Min.X), int32(box.Min.Y), int32(box.Dx()), int32(box.Dy()),
			gl.BGRA, gl.UNSIGNED_BYTE, unsafe.Pointer(&w.readBack[0])) // the window's own order
	}
	for i, point := range points {
		luminance[i] = 0
		if at, inside := w.pixelAt(point); inside {
			at = at.Sub(box.Min)
			pixel := w.readBack[4*(at.Y*box.Dx()+at.X):]
			luminance[i] = paradigm.Luminance(color.RGBA{R: pixel[2], G: pixel[1], B: pixel[0]})
		}
	}
}

// pixelAt returns the pixel under a point, counted from the bottom left as OpenGL does.
func (w *Window) pixelAt(p paradigm.Point) (at image.Point, inside bool) {
	at = image.Pt(int(p.X*float64(w.pixels.X)), w.pixels.Y-1-int(p.Y*float64(w.pixels.Y)))
	return at, paradigm.Rect{Max: paradigm.Point{X: 1, Y: 1}}.Contains(p)
}
