package render

import (
	"errors"
	"image"
	"strings"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
)

func TestAWindowLandsOnItsMonitorAndGoesWithIt(t *testing.T) {
	slow.Test(t)
	xvfbtest.Desktop(t, "")
	first, second := image.Rect(0, 0, 800, 600), image.Rect(800, 0, 1440, 480)
	const beside, mirrored = "--right-of DUMMY0", "--same-as DUMMY0"
	for _, c := range []struct {
		options Options
		plugged string
		within  image.Rectangle
	}{
		{Options{Fullscreen: true, Monitor: 2}, beside, second},
		{Options{Monitor: 2, Width: 320, Height: 180}, beside, second},
		{Options{Fullscreen: true, Monitor: 1}, beside, first},
		{Options{Monitor: 2, Width: 320, Height: 180}, mirrored, first},
	} {
		xvfbtest.Xrandr(t, "--output DUMMY1 --mode 640x480 "+c.plugged)
		withWindow(t, c.options, func(w *Window) {
			if w.Poll(); !w.place.In(c.within) || c.options.Fullscreen && w.place != c.within {
				t.Errorf("%+v: the window is at %v", c, w.place)
			}
			xvfbtest.Xrandr(t, "--output DUMMY1 --off")
			pollUntil(t, w, func(Input) bool { return len(monitors()) == 1 })
			isLost, isShown := errors.Is(w.Err(), ErrMonitorLost), w.glfw.GetAttrib(glfw.Visible) == glfw.True
			if isLost != (c.options.Monitor == 2) || isShown == isLost {
				t.Errorf("%+v: without monitor 2, shown is %t and the error %v", c, isShown, w.Err())
			}
			wholeFrame(w, nil)() // the still one that ends a run
		})
	}
}

func TestFullScreenOnTheWrongMonitorIsRefused(t *testing.T) {
	slow.Test(t)
	xvfbtest.Desktop(t, `<application title="Fovea">
		<position force="yes"><x>0</x><y>0</y><monitor>1</monitor></position></application>`)
	xvfbtest.Do(t, func() {
		w, err := Open(layoutOf(t, twoTargets), Options{Fullscreen: true, Monitor: 2})
		if err == nil {
			w.Close()
		}
		if err == nil || !strings.Contains(err.Error(), "on DUMMY0 instead of DUMMY1") {
			t.Errorf("got %v", err)
		}
	})
}
