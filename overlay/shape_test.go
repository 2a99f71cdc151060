package overlay_test

import (
	"image"
	"image/color"
	"image/draw"
	"testing"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/paradigm"
)

func (c *canvas) shape(leastCoverage uint8) *image.Alpha {
	rectangles, _ := c.Shape(leastCoverage)
	shape := image.NewAlpha(image.Rectangle{Max: c.size})
	for i, r := range rectangles {
		if before := rectangles[max(i-1, 0)]; i > 0 && r.Min.Y < before.Max.Y &&
			(r.Min.Y != before.Min.Y || r.Max.Y != before.Max.Y || r.Min.X <= before.Max.X) {
			c.t.Errorf("%v follows %v, which X11 would refuse", r, before)
		}
		draw.Draw(shape, r, image.Opaque, image.Point{}, draw.Src)
	}
	return shape
}

// What OpenGL painted is the measure, so this holds for whatever is drawn.
func TestTheShapeIsWhatWasPainted(t *testing.T) {
	notes := &paradigm.PageState{
		Status: "Status", Notes: []paradigm.Note{{At: paradigm.Point{X: 0.99, Y: 0.8}, Text: "Note\n42"}},
	}
	for _, name := range []string{"drive", "home", "speller"} {
		layout, err := paradigm.BuiltIn(name)
		check(t, err)
		if name == "speller" {
			layout.Background = color.RGBA{}
		}
		levels := make([]float32, len(layout.Targets))
		withCanvas(t, layout, 640, 360, func(c *canvas) {
			for i, scene := range []paradigm.Scene{
				{Levels: levels, Cue: layout.Targets[0].ID, Feedback: layout.Targets[1].ID, State: notes},
				{Levels: levels, Text: "Panel\nWith a text.", Caption: "Caption"},
				{},
			} {
				gl.ClearColor(0, 0, 0, 0)
				gl.Clear(gl.COLOR_BUFFER_BIT)
				c.draw(&scene)
				picture, soft, hard := c.read(), c.shape(1), c.shape(128)
				if wrong, count := find(picture, func(x, y int) bool {
					alpha := picture.RGBAAt(x, y).A
					return (alpha != 0) != (soft.AlphaAt(x, y).A != 0) ||
						hard.AlphaAt(x, y).A != 0 && alpha < 110 || hard.AlphaAt(x, y).A == 0 && alpha > 224
				}); count > 0 {
					t.Errorf("%s, scene %d: %d wrong pixels in %v", name, i, count, wrong)
				}
			}
		})
	}
}

func TestOnlyANewOutlineIsANewShape(t *testing.T) {
	layout := layoutOf(t, `<target id="a" x="0.2" y="0.5" width="0.2" height="0.4" texture="ricker"/>
		<target id="b" x="0.8" y="0.5" width="0.2" height="0.4" outline="#808080" label="B"/>`)
	withCanvas(t, layout, 400, 200, func(c *canvas) {
		for i, step := range []struct {
			scene paradigm.Scene
			isNew bool
		}{
			{paradigm.Scene{Levels: []float32{0, 1}}, true},
			{paradigm.Scene{Levels: []float32{1, 0}}, false},
			{paradigm.Scene{Levels: []float32{0, 1}, Buildup: []float32{0, 0.4}}, false},
			{paradigm.Scene{Levels: []float32{1, 1}, Buildup: []float32{0, 0.8}}, false},
			{paradigm.Scene{Levels: []float32{1, 0}, Feedback: "a"}, true},
			{paradigm.Scene{Levels: []float32{0, 0}, Feedback: "a"}, false},
			{paradigm.Scene{Levels: []float32{0, 0}}, true},
		} {
			c.draw(&step.scene)
			if _, isNew := c.Shape(1); isNew != step.isNew {
				t.Errorf("step %d: the shape is new: %v", i, isNew)
			}
		}
	})
}
