package overlay_test

import (
	"fmt"
	"image"
	"image/color"
	"strings"
	"testing"

	"fovea/internal/typeset"
	"fovea/paradigm"
)

// legend returns the one target at levels 0 and 1.
func (c *canvas) legend(label string, icon paradigm.Icon) (dark, light *image.RGBA) {
	check(c.t, c.SetLayout(oneTarget(c.t, label, icon)))
	return c.shoot(paradigm.Scene{Levels: []float32{0}}), c.shoot(paradigm.Scene{Levels: []float32{1}})
}

func TestLegendsAreLegibleStillAndSmall(t *testing.T) {
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		c.viewing.DistanceCm = 600
		for label, icon := range map[string]paradigm.Icon{
			"W": "", "Forward": paradigm.ArrowUp, "": paradigm.StopSign, "I would like some water": "",
		} {
			dark, light := c.legend(label, icon)
			_, onDark := coloured(dark, white)
			_, onLight := coloured(light, black)
			if onDark < 50 || onLight < 50 {
				t.Errorf("%q has %d white pixels on dark and %d black on light", label, onDark, onLight)
			}
			against := func(x, y int) bool { return dark.RGBAAt(x, y).G > light.RGBAAt(x, y).G }
			if _, count := find(dark, against); count > 0 {
				t.Errorf("in %q, %d pixels flash against the target", label, count)
			}
			clean := func(x, y int) bool { return dark.RGBAAt(x, y) == black && light.RGBAAt(x, y) == white }
			if _, count := find(dark, clean); count < 160*100*75/100 {
				t.Errorf("%q leaves only %d of 16000 pixels flickering", label, count)
			}
		}
	})
}

func TestAnyLabelStaysInsideItsTarget(t *testing.T) {
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		bare, _ := c.legend("", "")
		for _, label := range []string{
			strings.Repeat("W", 200), strings.Repeat("word ", 40), "a\tb\nc\x00", "漢字", "\xff", "<b>%s",
		} {
			for _, icon := range []paradigm.Icon{"", paradigm.ArrowLeft} {
				dark, _ := c.legend(label, icon)
				if bounds, count := changed(bare, dark); count == 0 || !bounds.In(oneTargetBounds) {
					t.Errorf("%q drew on %v", label, bounds)
				}
			}
		}
	})
}

func TestLabelsMayBeInAnyScriptOfTheFont(t *testing.T) {
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		seen := map[string]string{}
		for _, label := range []string{"e", "é", "Ж", "Ω", "€", "漢"} {
			dark, _ := c.legend(label, "")
			if twin, found := seen[string(dark.Pix)]; found {
				t.Errorf("%q looks like %q", label, twin)
			}
			seen[string(dark.Pix)] = label
		}
		if dark, _ := c.legend("e\u0301", ""); seen[string(dark.Pix)] != "é" {
			t.Error("a loose accent is not joined to its letter")
		}
	})
}

// needFonts skips a test unless some font has each character of a text.
func needFonts(t *testing.T, text string) {
	if missing := typeset.System().Missing("", []typeset.Text{{Text: text}}); len(missing) > 0 {
		t.Skipf("no font has %v: run scripts/setup.sh test", missing[0])
	}
}

// keyInk returns the rows of a key's label. The key lies at x 120 to 280 and y 50 to 150.
func (c *canvas) keyInk(label string) []image.Rectangle {
	layout := oneTarget(c.t, label, "")
	layout.Targets[0].Outline = color.RGBA{90, 90, 90, 255}
	check(c.t, c.SetLayout(layout))
	c.viewing.DistanceCm = 600
	picture := c.shoot(paradigm.Scene{Levels: []float32{0}})
	return inkRows(picture, picture.Rect)
}

func TestALongLabelWrapsAndShrinksInAnyScript(t *testing.T) {
	labels := []string{
		"Please ask the nurse to come and open the window", "من فضلك اطلب من الممرضة أن تفتح النافذة الآن",
		"בבקשה תקראו לאחות שתפתח את החלון עכשיו", "कृपया नर्स को बुलाइए और खिड़की खोल दीजिए",
		"请帮我叫护士过来把窗户打开一下好吗", "かんごしさんをよんでまどをあけてください",
		"Donaudampfschifffahrtsgesellschaftskapitän",
	}
	needFonts(t, strings.Join(labels, ""))
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		for _, label := range labels {
			var all image.Rectangle
			for _, row := range c.keyInk(label) {
				all = all.Union(row)
			}
			off := all.Min.Add(all.Max).Sub(c.size)
			if !all.In(oneTargetBounds.Inset(10)) || all.Dy() < 35 || max(off.X, -off.X, off.Y, -off.Y) > 10 {
				t.Errorf("%q is written on %v", label, all)
			}
		}
	})
}

func TestGroupsAndSmallSignsAreLargeOnAKey(t *testing.T) {
	needFonts(t, "あ゛")
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		word := c.keyInk("HH")[0]
		for _, group := range []string{"A B C D E F G", "あ い う え お か き"} {
			if rows := c.keyInk(group); len(rows) != 2 || rows[0].Dx() < 110 || rows[0].Dy() <= word.Dy() {
				t.Errorf("%q has the rows %v, and a word %v", group, rows, word)
			}
		}
		for _, sign := range []string{"´", "`", "゛", "゜", "。", ",", "'"} {
			ink := c.keyInk(sign)[0]
			off := ink.Min.Add(ink.Max).Div(2).Sub(image.Pt(200, 100))
			if isLow := sign == "," || sign == "。"; ink.Dy() < 10 || off.X*off.X > 4 || off.Y > 0 != isLow {
				t.Errorf("%s is written on %v", sign, ink)
			}
		}
	})
}

func TestArrowsPointTheirWay(t *testing.T) {
	withCanvas(t, oneTarget(t, "", ""), 400, 200, func(c *canvas) {
		c.viewing.DistanceCm = 600
		for icon, way := range map[paradigm.Icon]image.Point{
			paradigm.ArrowUp: {0, -1}, paradigm.ArrowDown: {0, 1},
			paradigm.ArrowLeft: {-1, 0}, paradigm.ArrowRight: {1, 0},
		} {
			dark, _ := c.legend("", icon)
			// The head is wide just ahead of the middle, where the shaft behind it is narrow.
			side := image.Pt(way.Y, way.X).Mul(11).Add(image.Pt(200, 100))
			ahead, behind := side.Add(way.Mul(3)), side.Sub(way.Mul(3))
			if dark.RGBAAt(ahead.X, ahead.Y) != white || dark.RGBAAt(behind.X, behind.Y) != black {
				t.Errorf("%s does not point along %v", icon, way)
			}
		}
	})
}

func TestALegendStopsGrowingWithItsTarget(t *testing.T) {
	withCanvas(t, oneTarget(t, "H", ""), 2000, 1000, func(c *canvas) {
		inkHeight := func(distanceCm float64) int {
			c.viewing.DistanceCm = distanceCm
			bounds, _ := coloured(c.shoot(paradigm.Scene{Levels: []float32{0}}), white)
			return bounds.Dy()
		}
		// From 60 cm, 2.3° is 150 pixels, and a capital is about a third of that.
		if near, far := inkHeight(60), inkHeight(120); near < 45 || near > 60 || far < 2*near-4 {
			t.Errorf("the letter is %d pixels high from 60 cm and %d from 120 cm", near, far)
		}
	})
}

// A letter enlarged from a smaller picture would have soft edges that grow with it.
func TestLargeLettersAreSharp(t *testing.T) {
	withCanvas(t, oneTarget(t, "H", ""), 2000, 1000, func(c *canvas) {
		c.viewing.DistanceCm = 600
		picture := c.shoot(paradigm.Scene{Levels: []float32{0}})
		row := picture.SubImage(image.Rect(600, 450, 1400, 451)).(*image.RGBA)
		_, ink := coloured(row, white)
		_, clean := coloured(row, black)
		if soft := 800 - ink - clean; ink < 40 || soft > 4 {
			t.Errorf("a row through two stems has %d white pixels and %d soft ones", ink, soft)
		}
	})
}

func TestLegendsSurviveTheAtlasGrowing(t *testing.T) {
	withCanvas(t, oneTarget(t, "H", ""), 1200, 1200, func(c *canvas) {
		scene := paradigm.Scene{Levels: []float32{1}}
		before := c.shoot(scene)
		for letter := rune('!'); letter < 0x500; letter += 4 {
			c.draw(&paradigm.Scene{Text: fmt.Sprintf("%c%c%c", letter, letter+1, letter+2)})
		}
		if _, count := changed(before, c.shoot(scene)); count > 0 {
			t.Errorf("%d pixels differ", count)
		}
	})
}

func TestPanelIsCentredAndClearOfTheTargets(t *testing.T) {
	for _, size := range []image.Point{{1280, 720}, {640, 480}} {
		withCanvas(t, drive(t), size.X, size.Y, func(c *canvas) {
			scene := paradigm.Scene{Levels: make([]float32, 4), Cue: "forward", Feedback: "left"}
			empty, targets := c.shoot(paradigm.Scene{}), c.shoot(scene)
			for _, scene.Text = range []string{
				"Rest", "Calibration\nKeep looking at the target with the green border.",
				"Long\n" + strings.Repeat("and longer ", 60), strings.Repeat("x", 9000),
			} {
				picture := c.shoot(scene)
				panel, _ := changed(targets, picture)
				if off := panel.Min.Add(panel.Max).Sub(size); off.X*off.X > 1 || off.Y*off.Y > 1 {
					t.Errorf("in %v, the panel for %.20q lies at %v", size, scene.Text, panel)
				}
				if _, count := changed(targets.SubImage(panel).(*image.RGBA), empty); count > 0 {
					t.Errorf("in %v, the panel for %.20q covers %d pixels of targets", size, scene.Text, count)
				}
				inside := picture.SubImage(panel).(*image.RGBA)
				ink, _ := find(inside, func(x, y int) bool { return inside.RGBAAt(x, y).R > 128 })
				if ink.Empty() || !ink.In(panel.Inset(2)) {
					t.Errorf("in %v, %.20q is written on %v of the panel %v", size, scene.Text, ink, panel)
				}
			}
		})
	}
}

func TestCaptionIsSmallAndAtTheBottomLeft(t *testing.T) {
	withCanvas(t, drive(t), 640, 360, func(c *canvas) {
		picture := c.shoot(paradigm.Scene{Caption: "Simulated participant"})
		ink, _ := find(picture, func(x, y int) bool { return picture.RGBAAt(x, y).R > 128 })
		if ink.Dx() < 60 || !ink.In(image.Rect(0, 340, 160, 360)) {
			t.Errorf("the caption is written on %v", ink)
		}
	})
}
