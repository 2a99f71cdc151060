package render

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"slices"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// ErrMonitorLost is what [Window.Err] wraps once the window's monitor has gone.
var ErrMonitorLost = errors.New("the participant's monitor was unplugged or switched off")

// placingTime is how long the window manager gets to make a window fill its monitor.
const placingTime = 2 * time.Second

// appear shows the window as its options say, and makes its context current.
func (w *Window) appear() error {
	if w.options.Desktop {
		defer w.glfw.MakeContextCurrent()
		return w.showOnDesktop()
	}
	w.show()
	w.glfw.MakeContextCurrent()
	if w.options.Fullscreen {
		return w.fillMonitor()
	}
	return nil
}

// show puts the window in the middle of its monitor.
func (w *Window) show() {
	spare := w.monitor.bounds.Size().Sub(image.Pt(w.glfw.GetSize()))
	w.glfw.SetPos(w.monitor.bounds.Min.X+max(spare.X, 0)/2, w.monitor.bounds.Min.Y+max(spare.Y, 0)/2)
	w.glfw.Show()
}

// fillMonitor follows [Window.show], since window managers such as Openbox fill the monitor that a
// window is on, whichever one it asks for.
func (w *Window) fillMonitor() error {
	bounds, hz := w.monitor.bounds, w.monitor.hz
	if hz == 0 {
		hz = glfw.DontCare
	}
	w.releaseSaver = keepingSaverSettings(func() {
		w.glfw.SetMonitor(w.monitor.glfw, 0, 0, bounds.Dx(), bounds.Dy(), hz) // the desktop's own mode
	})
	w.glfw.SetInputMode(glfw.CursorMode, glfw.CursorHidden)
	for start := time.Now(); w.bounds() != bounds && time.Since(start) < placingTime; {
		glfw.WaitEventsTimeout(0.01)
	}
	if landed := w.bounds(); !landed.Min.Add(landed.Size().Div(2)).In(bounds) {
		other, _ := mostlyUnder(monitors(), landed)
		return fmt.Errorf("the desktop put the window on %s instead of %s: remove any rule that places "+
			"it, or do without full screen and drag it there", cmp.Or(other.name, "no monitor"),
			w.monitor.name)
	}
	return nil
}

// bounds asks where the window is on the desktop.
func (w *Window) bounds() image.Rectangle {
	return image.Rectangle{Max: image.Pt(w.glfw.GetSize())}.Add(image.Pt(w.glfw.GetPos()))
}

// Bounds returns where the window was at the last [Window.Poll], in the pixels of the whole desktop:
// from the top left of X11's root window, or on Windows of the primary monitor. Any goroutine may call
// it.
func (w *Window) Bounds() image.Rectangle { return *w.posted.Load() }

func (w *Window) setPlace(place image.Rectangle, pixels image.Point) {
	w.place, w.pixels = place, pixels
	w.posted.Store(&place)
}

// measure finds the window's size, and the monitor it is on.
func (w *Window) measure() {
	place, pixels := w.bounds(), image.Pt(w.glfw.GetFramebufferSize())
	if min(place.Dx(), place.Dy(), pixels.X, pixels.Y) <= 0 {
		return // minimised
	}
	w.setPlace(place, w.options.sceneSize(pixels))
	w.margin.window = pixels
	list := monitors()
	// Of monitors that mirror each other the first is taken, and that must stay the chosen one.
	if k := slices.IndexFunc(list, func(m monitor) bool { return *m.glfw == *w.monitor.glfw }); k > 0 {
		list[0], list[k] = list[k], list[0]
	}
	if under, found := mostlyUnder(list, w.place); found {
		w.monitor = under
	}
}

func (w *Window) onMonitor(changed *glfw.Monitor, event glfw.PeripheralEvent) {
	w.input.reshaped = true
	if event == glfw.Disconnected && *changed == *w.monitor.glfw && w.err == nil {
		w.err = fmt.Errorf("%w (%s): plug it in, and connect again", ErrMonitorLost, w.monitor.name)
	}
}

// Err returns nil unless the window's monitor had gone by the last [Window.Poll]. The window is then
// hidden for good, since the desktop would move it over someone else's screen.
func (w *Window) Err() error { return w.err }
