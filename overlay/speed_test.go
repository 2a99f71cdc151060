package overlay

import (
	"image"
	"strings"
	"testing"

	"fovea/paradigm"
)

// busiestFrame returns all of a frame's work but OpenGL's, for the speller on a full HD screen.
func busiestFrame(t testing.TB, texture paradigm.Texture) func() {
	layout, err := paradigm.BuiltIn("speller")
	if err != nil {
		t.Fatal(err)
	}
	o := &Overlay{atlas: &atlas{}, typesetter: newTypesetter()}
	layout = layout.WithTargets(func(t *paradigm.Target) { t.Texture = texture })
	if err := o.SetLayout(layout); err != nil {
		t.Fatal(err)
	}
	scene := &paradigm.Scene{
		Levels: make([]float32, len(layout.Targets)), Feedback: layout.Targets[7].ID,
		Caption: "Virtual participant", Writing: &paradigm.Writing{Text: strings.Repeat("a word ", 40)},
		Buildup: make([]float32, len(layout.Targets)), Mark: layout.Targets[7].ID,
		State: &paradigm.PageState{Status: "Calling for help", IsUrgent: true},
	}
	viewing := paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}
	var vertices []vertex
	bit := 0
	return func() {
		for k := range scene.Levels {
			scene.Levels[k] = layout.Targets[k].Level(bit)
		}
		bit++
		scene.Buildup[9] = float32(bit%50) / 50
		o.compose(scene, image.Pt(1920, 1080), viewing)
		if vertices = appendVertices(vertices[:0], o.quads); len(vertices) < 12*len(scene.Levels) {
			t.Fatalf("%d vertices cannot hold every key and its label", len(vertices))
		}
	}
}

func TestComposingAFrameAllocatesNothing(t *testing.T) {
	for _, texture := range []paradigm.Texture{"", paradigm.Ricker} {
		if n := testing.AllocsPerRun(100, busiestFrame(t, texture)); n > 0 {
			t.Errorf("%g allocations a frame, with the texture %q", n, texture)
		}
	}
}

func BenchmarkSpeedVertices(b *testing.B) {
	frame := busiestFrame(b, "")
	allocated := testing.AllocsPerRun(100, frame)
	for b.Loop() {
		frame()
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/frame")
	b.ReportMetric(allocated, "allocs/frame")
}
