package overlay_test

import (
	"image"
	"strings"
	"testing"

	"fovea/paradigm"
)

func TestASpellersLabelsAndTextFollowItsState(t *testing.T) {
	withCanvas(t, oneTarget(t, "A", ""), 640, 360, func(c *canvas) {
		shoot := func(w *paradigm.Writing) *image.RGBA {
			return c.shoot(paradigm.Scene{Levels: []float32{0}, Writing: w})
		}
		plain, long := shoot(nil), strings.Repeat("ωord ", 400)
		relabelled := shoot(&paradigm.Writing{Text: long + "x", Labels: []string{"B"}})
		inStrip, _ := changed(shoot(&paradigm.Writing{Text: long + "xy", Labels: []string{"B"}}),
			relabelled)
		onTarget, _ := changed(shoot(&paradigm.Writing{Text: long + "x"}), relabelled)
		if inStrip.Empty() || inStrip.Max.Y > 33 || !image.Pt(320, 180).In(onTarget) {
			t.Errorf("the text changed %v and the label %v", inStrip, onTarget)
		}
		if _, count := changed(plain, shoot(nil)); count > 0 {
			t.Errorf("%d pixels of the speller stay", count)
		}
	})
}

func TestFillersCopyTheirTargetsAndALoneTargetCanBeCentred(t *testing.T) {
	layout := layoutOf(t, threeUnits+`<filler x="0.1" y="0.8" like="share"/>`)
	withCanvas(t, layout, 640, 360, func(c *canvas) {
		scene := paradigm.Scene{Levels: []float32{1, 0, 0}}
		if bounds, count := coloured(c.shoot(scene), white); count != 2*64*72 || bounds.Min.X != 32 {
			t.Errorf("%d pixels are lit in %v", count, bounds)
		}
		scene.Alone, scene.Centred = "share", true
		if bounds, _ := coloured(c.shoot(scene), white); bounds != image.Rect(288, 144, 352, 216) {
			t.Errorf("alone, it lights %v", bounds)
		}
	})
}
