package render

import (
	"errors"
	"image"
	"math"
	"strings"
	"testing"
)

func TestViewingIsThePhysicalSize(t *testing.T) {
	fullHD := image.Rect(0, 0, 1920, 1080)
	const inches24 = 53.2 // cm across, at 16:9
	for name, c := range map[string]struct {
		bounds         image.Rectangle
		sizeMm         image.Point
		givenCm, width float64
	}{
		"as reported":        {fullHD, image.Pt(598, 336), 0, 59.8},
		"4K, same glass":     {image.Rect(1920, 0, 5760, 2160), image.Pt(598, 336), 0, 59.8},
		"upright":            {image.Rect(0, 0, 1080, 1920), image.Pt(336, 598), 0, 33.6},
		"given":              {fullHD, image.Pt(598, 336), 120, 120},
		"no size":            {fullHD, image.Pt(0, 0), 0, inches24},
		"aspect ratio in mm": {fullHD, image.Pt(16, 9), 0, inches24},
		"aspect ratio in cm": {fullHD, image.Pt(160, 90), 0, inches24},
		"television":         {fullHD, image.Pt(1600, 900), 0, inches24},
		"wrong shape":        {fullHD, image.Pt(500, 500), 0, inches24},
	} {
		m := monitor{bounds: c.bounds, sizeMm: c.sizeMm}
		got := m.viewing(c.bounds.Size().Div(2), Options{ScreenWidthCm: c.givenCm})
		height := c.width * float64(c.bounds.Dy()) / float64(c.bounds.Dx())
		if math.Abs(got.WidthCm-c.width/2)+math.Abs(got.HeightCm-height/2) > 0.05 || got.DistanceCm != 60 {
			t.Errorf("%s: half the screen is %+v, want %.1f x %.1f cm", name, got, c.width/2, height/2)
		}
	}
}

func TestMonitorsAreFoundByNumberAndPlace(t *testing.T) {
	list := []monitor{
		{name: "eDP-1", bounds: image.Rect(0, 0, 1920, 1080), hz: 60},
		{name: "DP-2", bounds: image.Rect(1920, 0, 4480, 1440), hz: 144},
	}
	for number, want := range []string{"eDP-1", "eDP-1", "DP-2"} {
		if got, err := choose(list, number); err != nil || got.name != want {
			t.Errorf("monitor %d is %q (%v), want %q", number, got.name, err, want)
		}
	}
	for _, number := range []int{-1, 3} {
		_, err := choose(list, number)
		if err == nil || !strings.Contains(err.Error(), "2: DP-2, 2560 x 1440 at 144 Hz") {
			t.Errorf("monitor %d: %v", number, err)
		}
	}
	if _, err := choose(nil, 0); !errors.Is(err, ErrNoDisplay) {
		t.Errorf("with no monitor: %v", err)
	}
	if under, _ := mostlyUnder(list, image.Rect(1500, 0, 2500, 600)); under.name != "DP-2" {
		t.Errorf("a window mostly on DP-2 is on %q", under.name)
	}
	if _, found := mostlyUnder(list, image.Rect(-900, 0, -100, 600)); found {
		t.Error("a window off the desktop is on a monitor")
	}
}
