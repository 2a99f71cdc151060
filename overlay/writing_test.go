package overlay_test

import (
	"image"
	"image/color"
	"slices"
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

var caretBlue = color.RGBA{130, 190, 255, 255}

// inkRows returns the bounds of each row of white ink in a part of a picture.
func inkRows(picture *image.RGBA, in image.Rectangle) (rows []image.Rectangle) {
	for y := in.Min.Y; y < in.Max.Y; y++ {
		row := part(picture, image.Rect(in.Min.X, y, in.Max.X, y+1))
		ink, count := find(row, func(x, y int) bool {
			return min(row.RGBAAt(x, y).R, row.RGBAAt(x, y).B) > 150
		})
		if last := len(rows) - 1; count > 0 && last >= 0 && rows[last].Max.Y >= y-2 {
			rows[last] = rows[last].Union(ink)
		} else if count > 0 {
			rows = append(rows, ink)
		}
	}
	return rows
}

func TestTheTextHasSeveralLinesAndKeepsItsCursorInView(t *testing.T) {
	needFonts(t, "אב")
	home := builtIn(t, "home")
	withCanvas(t, home, 640, 360, func(c *canvas) {
		var state *paradigm.PageState
		shoot := func(page, marked string,
		) (picture *image.RGBA, rows []image.Rectangle, caret image.Rectangle) {
			before, after, _ := strings.Cut(marked, "|")
			scene := sceneOf(home, page, 0)
			scene.Writing, scene.State = &paradigm.Writing{Text: before + after, After: len(after)}, state
			picture = part(c.shoot(scene), image.Rect(0, 0, 640, 79))
			caret, _ = coloured(picture, caretBlue)
			return picture, inkRows(picture, picture.Rect), caret
		}
		long := strings.Repeat("HHH ", 3000)
		// An H is 11 pixels wide, and the text lies between 16 and 624.
		for marked, want := range map[string]struct{ rows, caretRow, caretX int }{
			"HH|":                    {1, 0, 38},
			"H\nH|H\nH":              {3, 1, 27},
			"H\nH\nH\nH\nHHH|":       {3, 2, 49},
			"H\nH\nH\nHH|\nH\nH\nH":  {3, 1, 38},
			"|" + long:               {3, 0, 16},
			long + "\nH|":            {3, 2, 27},
			long + "\nHH|H\n" + long: {3, 1, 38},
			"|אב":                    {1, 0, 623},
			"HH\nאב\n|אב":            {3, 2, 623},
		} {
			_, rows, caret := shoot("write", marked)
			if len(rows) != want.rows {
				t.Errorf("%.30q has the rows %v", marked, rows)
				continue
			}
			row := rows[want.caretRow]
			if off := caret.Min.X - want.caretX; off*off > 1 || !row.Inset(-3).Overlaps(caret) {
				t.Errorf("in %.30q the caret is at %v, and its row at %v", marked, caret, row)
			}
		}
		if _, _, caret := shoot("write", "אב\n|"); caret.Min.X < 620 {
			t.Errorf("after Hebrew, a new line starts at %v", caret)
		}

		for _, marked := range []string{"|" + long, long + "\n|" + long, long + "|"} {
			picture, rows, caret := shoot("type", marked)
			if len(rows) != 1 || rows[0].Dx() < 570 || caret.Empty() || picture.RGBAAt(320, 40) != ground {
				t.Errorf("over the desktop the rows are %v, and the caret is at %v", rows, caret)
			}
		}

		state = &paradigm.PageState{Status: "Calling for help", IsUrgent: true}
		for marked, want := range map[string]int{
			"H\nH\nH|": 3, long + "|": 2, "|" + long: 2, "אב\nאב|": 2,
		} {
			picture, rows, caret := shoot("write", marked)
			pill, _ := coloured(picture, paradigm.UrgentOutline())
			if len(rows) != want || pill.Dx() < 80 || caret.Empty() ||
				slices.ContainsFunc(rows, pill.Overlaps) {
				t.Errorf("%.30q has the rows %v and the caret %v, by a status at %v", marked, rows, caret, pill)
			}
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
