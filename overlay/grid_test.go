package overlay_test

import (
	"image"
	"image/color"
	"testing"

	"fovea/paradigm"
)

func TestTheGridLiesOnItsAreaAndBecomesACrosshair(t *testing.T) {
	yellow := color.RGBA{255, 214, 10, 255}
	withCanvas(t, oneTarget(t, "", ""), 640, 360, func(c *canvas) {
		shoot := func(left, top, width, height float64) *image.RGBA {
			area := paradigm.Rect{
				Min: paradigm.Point{X: left / 640, Y: top / 360},
				Max: paradigm.Point{X: (left + width) / 640, Y: (top + height) / 360},
			}
			grid := &paradigm.Grid{Area: area, Columns: 4, Rows: 2}
			return c.shoot(paradigm.Scene{Levels: []float32{1}, State: &paradigm.PageState{Grid: grid}})
		}
		cells := shoot(40, 40, 120, 40)
		for at, want := range map[image.Point]color.RGBA{
			{40, 50}: yellow, {70, 50}: yellow, {160, 70}: yellow, {55, 60}: yellow, {55, 80}: yellow,
			{55, 50}: ground, {170, 50}: ground,
		} {
			if got := cells.RGBAAt(at.X, at.Y); got != want {
				t.Errorf("at %v it is %v, want %v", at, got, want)
			}
		}
		narrow := shoot(96, 48, 9, 5)
		arms, _ := coloured(narrow, yellow)
		if arms != image.Rect(80, 30, 121, 71) || narrow.RGBAAt(100, 50) != ground {
			t.Errorf("the crosshair covers %v", arms)
		}
		if _, lit := coloured(shoot(0, 0, 640, 360), white); lit != 256*180 {
			t.Errorf("the grid leaves %d pixels of the target", lit)
		}
	})
}
