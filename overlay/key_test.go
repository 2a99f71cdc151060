package overlay_test

import (
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"fovea/paradigm"
)

func builtIn(t testing.TB, name string) *paradigm.Layout {
	t.Helper()
	layout, err := paradigm.BuiltIn(name)
	check(t, err)
	return layout
}

// sceneOf shows every target of a page at one level.
func sceneOf(layout *paradigm.Layout, page string, level float32) paradigm.Scene {
	index, _ := layout.FindPage(page)
	return paradigm.Scene{
		Page: index, Levels: slices.Repeat([]float32{level}, len(layout.PageAt(index).Targets)),
	}
}

// pixelsOf returns the pixels that a target touches.
func (c *canvas) pixelsOf(t *paradigm.Target) image.Rectangle {
	r, w, h := c.viewing.Bounds(t), float64(c.size.X), float64(c.size.Y)
	return image.Rect(int(r.Min.X*w), int(r.Min.Y*h), int(math.Ceil(r.Max.X*w)),
		int(math.Ceil(r.Max.Y*h)))
}

func part(picture *image.RGBA, r image.Rectangle) *image.RGBA {
	return picture.SubImage(r).(*image.RGBA)
}

// ratio is WCAG's contrast ratio.
func ratio(a, b color.RGBA) float64 {
	x, y := paradigm.Luminance(a)+0.05, paradigm.Luminance(b)+0.05
	return max(x/y, y/x)
}

func textured(layout *paradigm.Layout, texture paradigm.Texture) *paradigm.Layout {
	return layout.WithTargets(func(t *paradigm.Target) { t.Texture = texture })
}

func TestInRestNothingChangesButTheOneTarget(t *testing.T) {
	home := builtIn(t, "home")
	withCanvas(t, home, 640, 360, func(c *canvas) {
		for _, layout := range []*paradigm.Layout{home, home.Subdued(), textured(home, paradigm.Ricker)} {
			check(t, c.SetLayout(layout))
			scene := sceneOf(layout, "rest", 0)
			target, still := &layout.PageAt(scene.Page).Targets[0], c.shoot(scene)
			if _, video := coloured(still, ground); video < 640*360*95/100 {
				t.Errorf("only %d pixels of the video are in view", video)
			}
			for step := 1; step <= 12; step++ {
				scene.Levels[0], scene.Buildup = float32(step%3)/2, []float32{float32(step) / 10}
				if step > 10 {
					scene.Feedback, scene.Mark = target.ID, target.ID
				}
				if where, count := changed(still, c.shoot(scene)); count == 0 || !where.In(c.pixelsOf(target)) {
					t.Errorf("step %d changed %v, and the target is %v", step, where, c.pixelsOf(target))
				}
			}
		}
	})
}

func TestEveryKeyHasAShapeAndCanBeReadInBothPhases(t *testing.T) {
	home := builtIn(t, "home")
	withCanvas(t, home, 1280, 720, func(c *canvas) {
		for name, form := range map[string]struct {
			layout     *paradigm.Layout
			leastRatio float64
		}{"home": {home, 3}, "faint": {home.Subdued(), 7}, "speller": {builtIn(t, "speller"), 3}} {
			check(t, c.SetLayout(form.layout))
			for index, page := range form.layout.AllPages() {
				dark := c.shoot(sceneOf(form.layout, form.layout.PageName(index), 0))
				light := c.shoot(sceneOf(form.layout, form.layout.PageName(index), 1))
				for k := range page.Targets {
					key := &page.Targets[k]
					bounds := c.pixelsOf(key)
					around, _ := coloured(part(dark, bounds), key.Outline)
					if around.Dx() < bounds.Dx()-2 || around.Dy() < bounds.Dy()-2 ||
						dark.RGBAAt(around.Min.X, around.Min.Y) != dark.RGBAAt(bounds.Min.X-2, bounds.Min.Y-2) {
						t.Errorf("%s: %s at %v has no round outline, but %v", name, key.ID, bounds, around)
					}
					if key.Label == "" {
						continue
					}
					for _, picture := range []*image.RGBA{dark, light} {
						face := picture.RGBAAt(bounds.Max.X-12, bounds.Max.Y-12)
						_, ink := coloured(part(picture, bounds), white)
						if got := ratio(white, face); ink < 20 || got < form.leastRatio-0.05 {
							t.Errorf("%s: %s has %d pixels of ink, at a contrast of %.2f", name, key.ID, ink, got)
						}
					}
				}
			}
		}
	})
}

func TestAKeyShowsWhetherItIsStillUrgentOrDimmed(t *testing.T) {
	speller := builtIn(t, "speller")
	k, _ := speller.Find("b")
	key, only := &speller.Targets[k], make([]bool, len(speller.Targets))
	only[k] = true
	withCanvas(t, speller, 640, 360, func(c *canvas) {
		scene, bounds := sceneOf(speller, "home", 1), c.pixelsOf(key)
		scene.Writing = &paradigm.Writing{}
		usual := c.shoot(scene)

		scene.Writing = &paradigm.Writing{Urgent: only}
		where, count := coloured(c.shoot(scene), paradigm.UrgentOutline())
		if count < 400 || !where.In(bounds) {
			t.Errorf("an urgent key has %d orange pixels, in %v", count, where)
		}
		scene.Writing, scene.State = &paradigm.Writing{}, &paradigm.PageState{Still: only}
		still := c.shoot(scene)
		_, bright := find(part(still, bounds.Inset(4)),
			func(x, y int) bool { return still.RGBAAt(x, y).G > 110 })
		if where, _ := changed(usual, still); bright > 0 || !where.In(bounds) {
			t.Errorf("a still key has %d bright pixels, and changed %v", bright, where)
		}
		scene.State = &paradigm.PageState{Dimming: 0.5}
		if _, count := coloured(part(c.shoot(scene), bounds), key.Colour(0.5, black)); count < 2000 {
			t.Errorf("%d pixels of a dimmed key are at half the level", count)
		}
	})
}

func TestAChoiceBuildsUpSmoothlyAndHidesLittleOfTheFlicker(t *testing.T) {
	home := builtIn(t, "home")
	withCanvas(t, home, 640, 360, func(c *canvas) {
		key, scene := &home.Targets[0], sceneOf(home, "home", 0)
		bounds := c.pixelsOf(key)
		first := meanLuminance(c.shoot(scene), bounds)
		last := first
		for step := 1; step <= 20; step++ {
			scene.Buildup = []float32{float32(step) / 20}
			now := meanLuminance(c.shoot(scene), bounds)
			if now <= last || now-last > 0.01 {
				t.Errorf("step %d goes from a luminance of %.4f to %.4f", step, last, now)
			}
			last = now
		}
		scene = sceneOf(home, "home", 1)
		_, whole := coloured(part(c.shoot(scene), bounds), key.Light)
		scene.Buildup = []float32{1}
		_, left := coloured(part(c.shoot(scene), bounds), key.Light)
		if left < whole*93/100 || last < first+0.03 {
			t.Errorf("it leaves %d of %d pixels to flicker, and adds %.3f", left, whole, last-first)
		}
		scene.Buildup, scene.Feedback = nil, key.ID
		held := c.shoot(scene)
		scene.Mark = key.ID
		if where, count := changed(held, c.shoot(scene)); count < 100 || !where.In(bounds) {
			t.Errorf("the mark is %d pixels in %v", count, where)
		}
	})
}

func TestThePagesWordsKeepToTheirPlaces(t *testing.T) {
	home := builtIn(t, "home")
	top := image.Rect(0, 0, 640, 36)
	withCanvas(t, home, 640, 360, func(c *canvas) {
		ink := func(picture *image.RGBA, in image.Rectangle) image.Rectangle {
			where, _ := find(part(picture, in), func(x, y int) bool { return picture.RGBAAt(x, y).B > 220 })
			return where
		}
		scene := sceneOf(home, "settings", 0)
		usual := c.shoot(scene)
		if _, video := coloured(usual, ground); video > 0 || usual.RGBAAt(1, 1) != home.Background {
			t.Errorf("the background leaves %d pixels of the video, and is %v", video, usual.RGBAAt(1, 1))
		}
		if ink(usual, top).Dx() < 40 {
			t.Error("there is no title")
		}
		scene.State = &paradigm.PageState{Status: "Your call has been heard"}
		where, count := changed(usual, c.shoot(scene))
		if count == 0 || !where.In(image.Rect(380, 0, 640, 36)) {
			t.Errorf("the status is at %v, and not beside the title", where)
		}
		scene.State = &paradigm.PageState{
			Notes: []paradigm.Note{{At: paradigm.Point{X: .5, Y: .55}, Text: "A\nB"}},
		}
		if where, _ := changed(usual, c.shoot(scene)); !image.Pt(320, 198).In(where) || where.Dy() > 50 {
			t.Errorf("the note is at %v", where)
		}

		scene = sceneOf(home, "type", 0) // which has one line
		scene.Writing = &paradigm.Writing{Text: "a very long text, of which the end must stay in view " +
			"whatever else the top of the window has to say"}
		scene.State = &paradigm.PageState{Status: "Calling for help", IsUrgent: true}
		calling := c.shoot(scene)
		pill, _ := coloured(calling, paradigm.UrgentOutline())
		text := ink(calling, top)
		if pill.Dx() < 80 || !pill.In(top) || text.Dx() < 400 || text.Overlaps(pill) {
			t.Errorf("the status is at %v, and the text at %v", pill, text)
		}
		written, field := scene.Writing, image.Rect(0, 0, 640, 76)
		scene = sceneOf(home, "write", 0)
		scene.Writing = written
		usual = c.shoot(scene)
		scene.Text = "One moment\nThe signal has been lost."
		fault := c.shoot(scene)
		if _, count := changed(part(usual, field), fault); count > 0 {
			t.Errorf("a fault changes %d pixels of the text", count)
		}
		words := ink(fault, image.Rect(0, field.Max.Y, 640, 360))
		if words.Empty() || !words.In(image.Rect(200, 140, 440, 220)) {
			t.Errorf("below the text, what stands out in a fault is %v", words)
		}
	})
}

func TestCalibrationIsInTheMiddleAndShowsItsProgress(t *testing.T) {
	home := builtIn(t, "home")
	withCanvas(t, home, 640, 360, func(c *canvas) {
		scene := sceneOf(home, "home", 1)
		scene.Alone, scene.Cue, scene.Centred, scene.Progress = "write", "write", true, 0.25
		early := c.shoot(scene)
		face, _ := coloured(early, home.Targets[0].Light)
		if off := face.Min.Add(face.Max).Sub(c.size); max(off.X, -off.X, off.Y, -off.Y) > 1 ||
			early.RGBAAt(320, 180).R < 240 {
			t.Errorf("the key is at %v, with %v in the middle", face, early.RGBAAt(320, 180))
		}
		scene.Progress = 0.75
		late := c.shoot(scene)
		where, _ := changed(early, late)
		if where.Min.Y < face.Max.Y || where.Dx() < 60 || where.Dx() > 70 {
			t.Errorf("half of a bar of 128 pixels is %v", where)
		}
		scene.Text = "Calibration\nKeep looking at the target with the green border."
		if where, count := changed(late, c.shoot(scene)); count == 0 || where.Max.Y > face.Min.Y {
			t.Errorf("the instruction is at %v", where)
		}
	})
}

func TestEachIconHasADrawingOfItsOwn(t *testing.T) {
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		seen := map[string]paradigm.Icon{
			string(c.shoot(paradigm.Scene{Levels: []float32{0}}).Pix): "nothing",
		}
		for _, icon := range []paradigm.Icon{
			"house", "pencil", "bubble", "wheel", "bell", "moon", "sun", "sliders",
			"plus", "minus", "arrow-up",
		} {
			check(t, c.SetLayout(oneTarget(t, "", icon)))
			pixels := string(c.shoot(paradigm.Scene{Levels: []float32{0}}).Pix)
			if other, isSeen := seen[pixels]; isSeen {
				t.Errorf("%s looks like %s", icon, other)
			}
			seen[pixels] = icon
		}
	})
}

func TestPagesCanBeDrawnInAWindowOfAnySize(t *testing.T) {
	home := textured(builtIn(t, "home"), paradigm.Gabor)
	withCanvas(t, home, 64, 64, func(c *canvas) {
		for _, size := range []image.Point{{1, 1}, {9, 40}, {40, 9}, {64, 36}, {3000, 20}} {
			for index := range home.AllPages() {
				scene := sceneOf(home, home.PageName(index), 1)
				scene.Buildup, scene.Mark = []float32{float32(math.NaN()), 7, 0.5}, "home"
				scene.Writing, scene.Text = &paradigm.Writing{Text: "Hello"}, "One moment\nPlease wait."
				scene.State = &paradigm.PageState{Status: "Calling", IsUrgent: true, Notes: []paradigm.Note{{}}}
				c.Draw(&scene, size.X, size.Y, c.viewing)
				scene.Alone, scene.Centred, scene.Progress = "home", true, 2
				c.Draw(&scene, size.X, size.Y, paradigm.Viewing{})
			}
		}
		c.read() // which reports any error of OpenGL's
	})
}
