package overlay_test

import (
	"image"
	"testing"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/internal/remote"
	"fovea/overlay"
	"fovea/paradigm"
)

func TestRemoteDrawsTheSameInAnyContextAndKeepsItsState(t *testing.T) {
	const alphaTest, polygonStipple = 0x0BC0, 0x0B42
	for name, profile := range map[string]int{
		"core": glfw.OpenGLCoreProfile, "compatibility": glfw.OpenGLCompatProfile,
	} {
		t.Run(name, func(t *testing.T) {
			withProfile(t, profile, drive(t), 640, 360, func(c *canvas) {
				want := c.shoot(paradigm.Scene{Levels: make([]float32, 4)})
				c.clear()
				makeAwkward(t)
				var legacy []uint32
				if profile == glfw.OpenGLCompatProfile {
					legacy = []uint32{alphaTest, polygonStipple}
					gl.PolygonMode(gl.BACK, gl.POINT)
				}
				for _, capability := range legacy {
					gl.Enable(capability)
				}
				before := settings()

				got := drawRemotely(t, c, want)

				for key, value := range settings() {
					if value != before[key] {
						t.Errorf("setting %#x went from %v to %v", key, before[key], value)
					}
				}
				for _, capability := range legacy {
					if !gl.IsEnabled(capability) {
						t.Errorf("%#x was left off", capability)
					}
				}
				if _, count := changed(want, got); count > 0 {
					t.Errorf("%d pixels differ from the plain overlay's", count)
				}
			})
		})
	}
}

// drawRemotely draws a layout that a controller loads until, with its labels set, it is as wanted.
func drawRemotely(t *testing.T, c *canvas, want *image.RGBA) *image.RGBA {
	guest, err := overlay.Listen(overlay.Options{Secret: "secret", Viewing: c.viewing})
	check(t, err)
	defer guest.Close()
	start := time.Now()
	host, err := remote.Dial(t.Context(), guest.Address(), "secret",
		func() time.Duration { return time.Since(start) })
	check(t, err)
	defer host.Close()

	layout, loaded := drive(t), make(chan error, 1)
	go func() { loaded <- host.SetLayout(t.Context(), layout, true) }()
	for {
		check(t, guest.Draw(c.size.X, c.size.Y))
		guest.Swapped()
		picture := c.read()
		if _, count := changed(want, picture); count == 0 || time.Since(start) > 10*time.Second {
			check(t, <-loaded)
			return picture
		}
	}
}
