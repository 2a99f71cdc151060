package render

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"testing"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/paradigm"
)

func plain(width, height int, colour color.RGBA) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	draw.Draw(picture, picture.Rect, image.NewUniform(colour), image.Point{}, draw.Src)
	return picture
}

func TestTheMarginLiesAroundTheSceneAndNotOverIt(t *testing.T) {
	red, green := color.RGBA{R: 255, A: 255}, color.RGBA{G: 255, A: 255}
	blue, white := color.RGBA{B: 255, A: 255}, color.RGBA{255, 255, 255, 255}
	withWindow(t, Options{Width: 400, Height: 200, Margin: 0.25, ScreenWidthCm: 128}, func(w *Window) {
		if size, scene := w.Pixels(); size != image.Pt(400, 200) || scene != image.Rect(0, 50, 300, 200) {
			t.Errorf("the scene is %v of %v", scene, size)
		}
		if v := w.Viewing(); math.Abs(v.WidthCm-30) > 1e-9 || math.Abs(v.HeightCm-15) > 1e-9 {
			t.Errorf("the scene measures %+v, want 30 x 15 cm", v)
		}
		if at := w.inScene(image.Pt(150, 50)); at != (paradigm.Point{X: 0.5}) {
			t.Errorf("a pointer at the middle of the scene's top is at %v", at)
		}
		around, marker, scene := plain(400, 200, green), plain(10, 10, red), &paradigm.Scene{
			Levels: []float32{1, 0},
		}
		w.SetPicture(plain(30, 15, blue))
		frame := func() {
			w.Draw(scene)
			w.SetMargin(around, marker)
			w.DrawMargin(paradigm.Point{X: 0.5, Y: 0.5})
		}
		if allocations := testing.AllocsPerRun(3, frame); allocations != 0 {
			t.Errorf("%g allocations", allocations)
		}
		for at, want := range map[image.Point]color.RGBA{
			{0, 49}: green, {0, 50}: blue, {299, 199}: blue, {300, 199}: green, {399, 0}: green,
			{150, 125}: red, {160, 125}: blue, {33, 68}: white,
		} {
			got := make([]byte, 4)
			gl.ReadPixels(int32(at.X), int32(199-at.Y), 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, gl.Ptr(got))
			if (color.RGBA{got[0], got[1], got[2], 255}) != want {
				t.Errorf("at %v is %v, want %v", at, got, want)
			}
		}
		w.Swap()
		wantLight(t, w, probes{{0.5, 0.5}: 0.0722}, 1, 0) // the video's blue, where the marker was
	})
}

func TestAMarginThatLeavesNoSceneIsRefused(t *testing.T) {
	for _, share := range []float64{-0.1, 0.6, math.NaN()} {
		if err := (Options{Margin: share}).check(); err == nil {
			t.Errorf("a margin of %g is taken", share)
		}
	}
}
