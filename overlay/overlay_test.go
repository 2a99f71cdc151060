package overlay_test

import (
	"image"
	"image/color"
	"strings"
	"testing"

	"fovea/internal/testutil/xvfbtest"
	"fovea/overlay"
	"fovea/paradigm"
)

const threeUnits = `
	<target id="share" x="0.25" y="0.25" width="0.1" height="0.2"/>
	<target id="cm" x="0.75" y="0.25" width="4.2cm" height="2.4cm"/>
	<target id="deg" x="0.5" y="0.75" width="4deg" height="2deg"/>`

func TestTargetsCoverExactlyTheirPixels(t *testing.T) {
	// At 20 pixels a centimetre, 4° and 2° at 60 cm are 83.8 and 41.9 pixels.
	places := []image.Rectangle{
		image.Rect(128, 54, 192, 126), image.Rect(438, 66, 522, 114), image.Rect(278, 249, 362, 291),
	}
	withCanvas(t, layoutOf(t, threeUnits), 640, 360, func(c *canvas) {
		for k, want := range places {
			levels := make([]float32, 3)
			levels[k] = 1
			picture := c.shoot(paradigm.Scene{Levels: levels})
			if bounds, count := coloured(picture, white); bounds != want || count != want.Dx()*want.Dy() {
				t.Errorf("target %d lights %d pixels in %v, want all of %v", k, count, bounds, want)
			}
			_, dark := coloured(picture, black)
			_, rest := coloured(picture, ground)
			if dark+want.Dx()*want.Dy() != 64*72+84*48+84*42 || rest != 640*360-64*72-84*48-84*42 {
				t.Errorf("with target %d lit, %d pixels are dark and %d untouched", k, dark, rest)
			}
		}
		blank := c.shoot(paradigm.Scene{Cue: "cm"})
		if _, count := coloured(blank, ground); count != 640*360 {
			t.Errorf("a scene without levels drew on %d pixels", 640*360-count)
		}
		alone := c.shoot(paradigm.Scene{Levels: []float32{1, 1, 1}, Alone: "cm"})
		if bounds, _ := changed(blank, alone); bounds != places[1] {
			t.Errorf("one target alone drew on %v", bounds)
		}
		if bounds, _ := changed(blank, c.shoot(paradigm.Scene{Levels: []float32{1}})); bounds != places[0] {
			t.Errorf("one level drew on %v", bounds)
		}
		c.viewing.DistanceCm = 30
		near := c.shoot(paradigm.Scene{Levels: []float32{0, 0, 1}})
		if bounds, _ := coloured(near, white); bounds.Size() != image.Pt(42, 21) {
			t.Errorf("at half the distance, the target in degrees is %v", bounds.Size())
		}
	})
}

func TestLevelsAndOpacityGiveTheTargetsColour(t *testing.T) {
	layout := oneTarget(t, "", "")
	target := &layout.Targets[0]
	target.Light, target.Dark = color.RGBA{200, 160, 120, 255}, color.RGBA{100, 20, 40, 255}
	withCanvas(t, layout, 400, 200, func(c *canvas) {
		for _, opacity := range []float64{1, 0.6, 0.25} {
			target.Opacity = opacity
			check(t, c.SetLayout(layout))
			for _, level := range []float32{0, 0.5, 1} {
				got := c.shoot(paradigm.Scene{Levels: []float32{level}}).RGBAAt(200, 100)
				want := target.Colour(level, ground)
				near := func(a, b uint8) bool { return a == b || opacity < 1 && max(a, b)-min(a, b) == 1 }
				if !near(got.R, want.R) || !near(got.G, want.G) || !near(got.B, want.B) {
					t.Errorf("level %g at opacity %g is %v, want %v", level, opacity, got, want)
				}
			}
		}
	})
}

func TestBordersLieOutsideAndDifferInShape(t *testing.T) {
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		lit := []float32{1}
		plain := c.shoot(paradigm.Scene{Levels: lit})
		// widths returns how wide the green is at the top left corner, and in the middle of each side.
		widths := func(scene paradigm.Scene) (corner int, sides [4]int) {
			picture := c.shoot(scene)
			if _, count := changed(plain.SubImage(oneTargetBounds).(*image.RGBA), picture); count > 0 {
				t.Errorf("%+v hides %d pixels of the target", scene, count)
			}
			green := func(x, y, dx, dy int) (n int) {
				for p := picture.RGBAAt(x, y); p.G > 180 && p.R < 100 && p.B < 100; n++ {
					x, y = x+dx, y+dy
					p = picture.RGBAAt(x, y)
				}
				return n
			}
			return green(122, 49, 0, -1), [4]int{
				green(200, 49, 0, -1), green(200, 150, 0, 1), green(119, 100, -1, 0), green(280, 100, 1, 0),
			}
		}
		corner, sides := widths(paradigm.Scene{Levels: lit, Feedback: "a"})
		if corner < 2 || sides != [4]int{corner, corner, corner, corner} {
			t.Errorf("feedback is %d wide at the corner and %v at the sides", corner, sides)
		}
		corner, sides = widths(paradigm.Scene{Levels: lit, Cue: "a"})
		if thin := sides[0]; thin < 1 || corner < 3*thin || sides != [4]int{thin, thin, thin, thin} {
			t.Errorf("a cue is %d wide at the corner and %v at the sides, want heavy corners", corner, sides)
		}
		idle := c.shoot(paradigm.Scene{Levels: lit, Cue: paradigm.Idle, Feedback: "unknown"})
		if _, count := changed(plain, idle); count > 0 {
			t.Errorf("naming no target drew on %d pixels", count)
		}
	})
}

func TestWrongCallsAreRefusedOrHarmless(t *testing.T) {
	withCanvas(t, drive(t), 320, 180, func(c *canvas) {
		scene := busyScene()
		before := c.shoot(scene)
		if c.SetLayout(nil) == nil || c.SetLayout(&paradigm.Layout{}) == nil {
			t.Error("took a layout without targets")
		}
		c.Draw(&scene, 0, 0, c.viewing)
		c.Draw(&scene, 1, 1, c.viewing)
		c.Draw(&scene, 320, 180, paradigm.Viewing{})
		c.Draw(&scene, 320, 180, paradigm.Viewing{WidthCm: 1e-9, HeightCm: 1e-9, DistanceCm: 60})
		if _, count := changed(before, c.shoot(scene)); count > 0 {
			t.Errorf("%d pixels differ afterwards", count)
		}
	})
	xvfbtest.Do(t, func() {
		if _, err := overlay.New(drive(t)); err == nil || !strings.Contains(err.Error(), "context") {
			t.Errorf("with no context, got %v", err)
		}
	})
}

func TestDrawDoesNotAllocate(t *testing.T) {
	withCanvas(t, drive(t), 320, 180, func(c *canvas) {
		one, other := busyScene(), busyScene()
		other.Text, other.Caption = "Rest\nRelax your eyes.", "Trial 2 of 20"
		if n := testing.AllocsPerRun(10, func() { c.draw(&one); c.draw(&other) }); n > 0 {
			t.Errorf("%g allocations", n)
		}
	})
}

func TestThePatchFollowsTheFirstTarget(t *testing.T) {
	layout := layoutOf(t, threeUnits)
	layout.Patch = paradigm.BottomRight
	withCanvas(t, layout, 640, 360, func(c *canvas) {
		dark := c.shoot(paradigm.Scene{Levels: []float32{0, 0, 0}, Alone: "cm"})
		light := c.shoot(paradigm.Scene{Levels: []float32{1, 0, 0}, Alone: "cm"})
		if bounds, _ := changed(dark, light); bounds != image.Rect(610, 330, 640, 360) ||
			dark.RGBAAt(625, 345) != black || light.RGBAAt(625, 345) != white {
			t.Errorf("the patch changed %v", bounds)
		}
	})
}
