package overlay_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/assets"
	"fovea/internal/testutil/xvfbtest"
	"fovea/overlay"
	"fovea/paradigm"
)

func TestMain(m *testing.M) { xvfbtest.Main(m) }

var (
	black  = color.RGBA{0, 0, 0, 255}
	white  = color.RGBA{255, 255, 255, 255}
	ground = color.RGBA{40, 80, 200, 255}
)

// canvas is a host program: a context, a framebuffer of its own, and an overlay.
type canvas struct {
	*overlay.Overlay
	t       testing.TB
	size    image.Point
	viewing paradigm.Viewing
}

// withCanvas runs a test on the main thread, in a fresh context whose picture is 32 cm wide.
func withCanvas(t testing.TB, layout *paradigm.Layout, width, height int, test func(*canvas)) {
	withProfile(t, glfw.OpenGLCoreProfile, layout, width, height, test)
}

func withProfile(t testing.TB, profile int, layout *paradigm.Layout, width, height int,
	test func(*canvas),
) {
	xvfbtest.Do(t, func() {
		check(t, glfw.Init())
		glfw.WindowHint(glfw.ContextVersionMajor, 3)
		glfw.WindowHint(glfw.ContextVersionMinor, 3)
		glfw.WindowHint(glfw.OpenGLProfile, profile)
		glfw.WindowHint(glfw.Visible, glfw.False)
		window, err := glfw.CreateWindow(16, 16, "host", nil, nil)
		check(t, err)
		defer window.Destroy()
		window.MakeContextCurrent()
		check(t, gl.Init())

		var framebuffer, storage uint32
		gl.GenRenderbuffers(1, &storage)
		gl.BindRenderbuffer(gl.RENDERBUFFER, storage)
		gl.RenderbufferStorage(gl.RENDERBUFFER, gl.SRGB8_ALPHA8, int32(width), int32(height))
		gl.GenFramebuffers(1, &framebuffer)
		gl.BindFramebuffer(gl.FRAMEBUFFER, framebuffer)
		gl.FramebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, storage)

		o, err := overlay.New(layout)
		check(t, err)
		defer o.Close()
		heightCm := 32 * float64(height) / float64(width)
		viewing := paradigm.Viewing{WidthCm: 32, HeightCm: heightCm, DistanceCm: 60}
		test(&canvas{o, t, image.Pt(width, height), viewing})
	})
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (c *canvas) clear() {
	gl.ClearColor(float32(ground.R)/255, float32(ground.G)/255, float32(ground.B)/255, 1)
	gl.Clear(gl.COLOR_BUFFER_BIT)
}

func (c *canvas) draw(scene *paradigm.Scene) { c.Draw(scene, c.size.X, c.size.Y, c.viewing) }

func (c *canvas) read() *image.RGBA {
	c.t.Helper()
	picture := image.NewRGBA(image.Rectangle{Max: c.size})
	for y := range c.size.Y {
		row := picture.Pix[(c.size.Y-1-y)*picture.Stride:]
		gl.ReadPixels(0, int32(y), int32(c.size.X), 1, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(row))
	}
	if code := gl.GetError(); code != gl.NO_ERROR {
		c.t.Errorf("OpenGL error %#x", code)
	}
	return picture
}

func (c *canvas) shoot(scene paradigm.Scene) *image.RGBA {
	c.t.Helper()
	c.clear()
	c.draw(&scene)
	return c.read()
}

// find returns the rectangle round the pixels that pass a test, and how many they are.
func find(picture *image.RGBA, test func(x, y int) bool) (bounds image.Rectangle, count int) {
	for y := picture.Rect.Min.Y; y < picture.Rect.Max.Y; y++ {
		for x := picture.Rect.Min.X; x < picture.Rect.Max.X; x++ {
			if test(x, y) {
				bounds, count = bounds.Union(image.Rect(x, y, x+1, y+1)), count+1
			}
		}
	}
	return bounds, count
}

func coloured(picture *image.RGBA, colour color.RGBA) (bounds image.Rectangle, count int) {
	return find(picture, func(x, y int) bool { return picture.RGBAAt(x, y) == colour })
}

func changed(a, b *image.RGBA) (bounds image.Rectangle, count int) {
	return find(a, func(x, y int) bool { return a.RGBAAt(x, y) != b.RGBAAt(x, y) })
}

func layoutOf(t testing.TB, targets string) *paradigm.Layout {
	t.Helper()
	layout, err := paradigm.ParseLayout([]byte(
		`<layout version="1" paradigm="cvep" bit-rate="60">` + targets + `</layout>`))
	check(t, err)
	return layout
}

// oneTarget lies at x 120 to 280 and y 50 to 150 of a 400 x 200 canvas.
func oneTarget(t testing.TB, label string, icon paradigm.Icon) *paradigm.Layout {
	layout := layoutOf(t, `<target id="a" x="0.5" y="0.5" width="0.4" height="0.5"/>`)
	layout.Targets[0].Label, layout.Targets[0].Icon = label, icon
	return layout
}

var oneTargetBounds = image.Rect(120, 50, 280, 150)

func drive(t testing.TB) *paradigm.Layout {
	t.Helper()
	text, err := assets.Layouts.ReadFile("layouts/drive.xml")
	check(t, err)
	layout, err := paradigm.ParseLayout(text)
	check(t, err)
	return layout
}

func busyScene() paradigm.Scene {
	return paradigm.Scene{
		Levels: []float32{1, 0, 1, 0}, Cue: "left", Feedback: "right",
		Text: "Free run\nLook at a target to choose it.", Caption: "Simulated participant",
	}
}
