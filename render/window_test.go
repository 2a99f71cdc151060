package render

import (
	"errors"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"math"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line may still choose another
	xvfbtest.Main(m)
}

func layoutOf(t testing.TB, targets string) *paradigm.Layout {
	t.Helper()
	layout, err := paradigm.ParseLayout([]byte(
		`<layout version="1" paradigm="cvep" bit-rate="60">` + targets + `</layout>`))
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

const twoTargets = `<target id="a" x="0.2" y="0.2" width="0.2" height="0.2" label="A"/>
	<target id="b" x="0.8" y="0.7" width="0.2" height="0.2" icon="stop"/>`

func withWindow(t testing.TB, options Options, test func(*Window)) {
	xvfbtest.Do(t, func() {
		w, err := Open(layoutOf(t, twoTargets), options)
		if err != nil {
			t.Fatal(err)
		}
		defer w.Close()
		test(w)
	})
}

// probes maps a point to the luminance wanted there.
type probes map[[2]float64]float64

func wantLight(t *testing.T, w *Window, want probes, levels ...float32) {
	t.Helper()
	var points []paradigm.Point
	for p := range want {
		points = append(points, paradigm.Point{X: p[0], Y: p[1]})
	}
	got := make([]float64, len(points))
	w.Draw(&paradigm.Scene{Levels: levels})
	w.Light(points, got)
	w.Swap()
	for i, p := range points {
		if wanted := want[[2]float64{p.X, p.Y}]; math.Abs(got[i]-wanted) > 0.002 {
			t.Errorf("the luminance at %v is %.4f, want %g", p, got[i], wanted)
		}
	}
}

// pollUntil waits for the X server to deliver an event.
func pollUntil(t *testing.T, w *Window, arrived func(Input) bool) Input {
	t.Helper()
	for start := time.Now(); time.Since(start) < 10*time.Second; glfw.WaitEventsTimeout(0.01) {
		if input := w.Poll(); arrived(input) {
			return input
		}
	}
	t.Fatal("the event never came")
	return Input{}
}

func xdotool(t *testing.T, args ...string) {
	t.Helper()
	output, err := exec.Command("xdotool", args...).CombinedOutput()
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip("xdotool is not installed")
	} else if err != nil {
		t.Fatalf("xdotool: %v: %s", err, output)
	}
}

func TestLightReadsWhatWasDrawn(t *testing.T) {
	withWindow(t, Options{Width: 400, Height: 200}, func(w *Window) {
		wantLight(t, w, probes{
			{0.101, 0.101}: 1, {0.299, 0.299}: 1, {0.099, 0.2}: 0, {0.2, 0.099}: 0, {0.2, 0.301}: 0,
			{0.72, 0.62}: 0.2159, // sRGB 128
			{0, 0}:       0, {1, 1}: 0, {-3, 0.2}: 0,
		}, 1, 0.5)
		wantLight(t, w, probes{{0.12, 0.12}: 0, {0.72, 0.62}: 1}, 0, 1)
		wantLight(t, w, probes{{2, 2}: 0}, 1, 1)

		other := layoutOf(t, `<target id="c" x=".5" y=".5" width=".1" height=".1"/>`)
		if err := w.SetLayout(other); err != nil {
			t.Fatal(err)
		}
		wantLight(t, w, probes{{0.12, 0.12}: 0, {0.5, 0.5}: 1}, 1)
	})
}

// quarters is red, green, blue and white in reading order, cut out of a larger picture.
func quarters(width, height int) *image.RGBA {
	whole := image.NewRGBA(image.Rect(-5, -5, width+5, height+5))
	for i, colour := range []color.RGBA{{R: 255}, {G: 255}, {B: 255}, {255, 255, 255, 255}} {
		part := image.Rect(0, 0, width/2, height/2).Add(image.Pt(i%2*width/2, i/2*height/2))
		draw.Draw(whole, part, image.NewUniform(colour), image.Point{}, draw.Src)
	}
	return whole.SubImage(image.Rect(0, 0, width, height)).(*image.RGBA)
}

func TestPictureKeepsItsShapeBehindTheTargets(t *testing.T) {
	const red, green, blue = 0.2126, 0.7152, 0.0722
	withWindow(t, Options{Width: 400, Height: 200}, func(w *Window) {
		w.SetPicture(quarters(50, 50))
		wantLight(t, w, probes{
			{0.251, 0}: red, {0.749, 0}: green, {0.251, 0.999}: blue, {0.749, 0.999}: 1,
			{0.249, 0.9}: 0, {0.751, 0.9}: 0, {0.28, 0.12}: 1, {0.72, 0.62}: 0,
		}, 1, 0)
		w.SetPicture(quarters(800, 200))
		wantLight(t, w, probes{
			{0, 0.251}: red, {0.999, 0.251}: green, {0, 0.749}: blue, {0.999, 0.749}: 1,
			{0.6, 0.249}: 0, {0.6, 0.751}: 0,
		})
		for _, none := range []*image.RGBA{nil, {}} {
			w.SetPicture(quarters(50, 50))
			w.SetPicture(none)
			wantLight(t, w, probes{{0.6, 0.6}: 0})
		}
	})
}

func TestWindowFollowsAResize(t *testing.T) {
	withWindow(t, Options{Width: 320, Height: 180, ScreenWidthCm: 40, DistanceCm: 80}, func(w *Window) {
		if got := w.Viewing(); got != (paradigm.Viewing{WidthCm: 10, HeightCm: 5.625, DistanceCm: 80}) {
			t.Errorf("a quarter of a 40 cm screen is %+v", got)
		}
		w.glfw.SetSize(640, 320)
		pollUntil(t, w, func(Input) bool { return w.Viewing().WidthCm == 20 && w.Viewing().HeightCm == 10 })
		w.Swap() // the driver resizes its buffers at a swap
		wantLight(t, w, probes{{0.899, 0.799}: 1, {0.901, 0.7}: 0, {0.8, 0.801}: 0}, 0, 1)
	})
}

func TestFullScreenStaysUpAndHidesTheCursor(t *testing.T) {
	withWindow(t, Options{Fullscreen: true, Monitor: 1, Width: 320, ScreenWidthCm: 40}, func(w *Window) {
		if got := w.Viewing(); got.WidthCm != 40 || got.HeightCm != 22.5 {
			t.Errorf("the whole screen is %+v", got)
		}
		if w.glfw.GetAttrib(glfw.AutoIconify) != glfw.False {
			t.Error("the window would iconify on losing the focus")
		}
		if w.glfw.GetInputMode(glfw.CursorMode) != glfw.CursorHidden {
			t.Error("the cursor shows")
		}
	})
}

func TestPollTellsOfRealMovementAndEscape(t *testing.T) {
	xvfbtest.Do(t, func() { xdotool(t, "mousemove", "600", "350") })
	withWindow(t, Options{Width: 400, Height: 200}, func(w *Window) { // at 440, 260
		w.glfw.SetPos(500, 300)
		pollUntil(t, w, func(input Input) bool {
			if input.PointerMoved || input.Quit {
				t.Errorf("with nothing touched: %+v", input)
			}
			return w.place.Min == image.Pt(500, 300)
		})
		xdotool(t, "mousemove", "800", "350")
		input := pollUntil(t, w, func(input Input) bool { return input.PointerMoved })
		if input.Pointer != (paradigm.Point{X: 0.75, Y: 0.25}) {
			t.Errorf("the pointer is at %v", input.Pointer)
		}
		if later := w.Poll(); later.PointerMoved || later.Pointer != input.Pointer {
			t.Errorf("with the pointer at rest: %+v", later)
		}
		xdotool(t, "key", "Escape")
		pollUntil(t, w, func(input Input) bool { return input.Quit })
	})
}

func TestOpenSaysWhatIsWrong(t *testing.T) {
	layout := layoutOf(t, twoTargets)
	xvfbtest.Do(t, func() {
		for want, options := range map[string]Options{
			"1280 x 720":       {Monitor: 9},
			"cannot be -1 x 0": {Width: -1},
			"viewing distance": {DistanceCm: math.NaN()},
			"-50 cm wide":      {ScreenWidthCm: -50},
		} {
			if _, err := Open(layout, options); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%+v: %v", options, err)
			}
		}
		if _, err := Open(nil, Options{}); err == nil {
			t.Error("opened without a layout")
		}
		for _, display := range []string{"", "malformed"} {
			t.Setenv("DISPLAY", display)
			if _, err := Open(layout, Options{}); !errors.Is(err, ErrNoDisplay) {
				t.Errorf("with DISPLAY=%q: %v", display, err)
			}
		}
	})
}

// wholeFrame returns all that a render loop asks of a window in one frame.
func wholeFrame(w *Window, picture *image.RGBA) func() {
	scene := &paradigm.Scene{Levels: []float32{1, 0}, Feedback: "a", Caption: "Simulated"}
	points, luminance := []paradigm.Point{{X: 0.15, Y: 0.15}, {X: 0.25, Y: 0.25}}, make([]float64, 2)
	return func() {
		w.Poll()
		w.SetPicture(picture)
		w.Draw(scene)
		w.Light(points, luminance)
		w.Swap()
	}
}

func TestFrameDoesNotAllocate(t *testing.T) {
	withWindow(t, Options{Width: 320, Height: 180}, func(w *Window) {
		if n := testing.AllocsPerRun(20, wholeFrame(w, quarters(64, 36))); n > 0 {
			t.Errorf("%g allocations a frame", n)
		}
	})
}

func BenchmarkFrame(b *testing.B) {
	for name, picture := range map[string]*image.RGBA{
		"plain": nil, "360p": quarters(640, 360), "540p": quarters(960, 540), "720p": quarters(1280, 720),
	} {
		b.Run(name, func(b *testing.B) {
			withWindow(b, Options{}, func(w *Window) {
				for frame := wholeFrame(w, picture); b.Loop(); {
					frame()
				}
			})
		})
	}
}
