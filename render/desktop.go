package render

import (
	"errors"
	"fmt"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/paradigm"
)

// ErrNoDesktop is what the error of [Open] wraps where no window can lie over the other programs.
var ErrNoDesktop = errors.New("the targets cannot lie over this desktop")

// raisePeriod keeps the targets to under three flashes a second if another program insists on the top
// as well, as a screen lock does.
const raisePeriod = 400 * time.Millisecond

func noDesktop(cause, remedy string) error {
	return fmt.Errorf("%w, since %s: %s, or choose another video and put Fovea's window beside the "+
		"other program", ErrNoDesktop, cause, remedy)
}

// showOnDesktop puts the window over the whole of its monitor, cut to nothing as yet.
func (w *Window) showOnDesktop() (err error) {
	if w.layer, err = newLayer(w.glfw); err != nil {
		return err
	}
	w.layer.reshape(nil)
	w.layer.cover(w.monitor.bounds)
	return nil
}

// followMonitor keeps the window over a monitor that has moved, or changed its mode.
func (w *Window) followMonitor() {
	for _, m := range monitors() {
		if *m.glfw == *w.monitor.glfw && m.bounds != w.monitor.bounds {
			w.monitor = m
			w.layer.cover(m.bounds)
		}
	}
}

// drawOnDesktop cuts the window to what is drawn even under a compositor, which may stop at any moment.
//
// Without one a pixel is shown whole or not at all. Edges are then cut half way, and what is
// see-through lies on grey. Its own colours at full strength would flash more than it was rated for.
func (w *Window) drawOnDesktop(scene *paradigm.Scene) {
	const grey, halfCovered = 0.5, 128
	leastCoverage := uint8(1)
	if w.layer.isComposited() {
		gl.ClearColor(0, 0, 0, 0)
	} else {
		gl.ClearColor(grey, grey, grey, 1)
		leastCoverage = halfCovered
	}
	gl.Clear(gl.COLOR_BUFFER_BIT)
	w.overlay.Draw(scene, w.pixels.X, w.pixels.Y, w.Viewing())
	if rectangles, isNew := w.overlay.Shape(leastCoverage); isNew {
		w.layer.reshape(rectangles)
	}
}

// IsComposited reports whether a compositor blends a window of [Options.Desktop] with what is beneath.
func (w *Window) IsComposited() bool { return w.layer != nil && w.layer.isComposited() }
