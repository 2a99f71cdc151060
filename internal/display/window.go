package display

import (
	"cmp"
	"image"
	"slices"

	"fovea/internal/blank"
	"fovea/internal/monotonic"
	"fovea/paradigm"
	"fovea/render"
)

// Window is what a display needs of a [render.Window].
type Window interface {
	Surface
	ReportedHz() float64
	SetPicture(*image.RGBA)
	SetLayout(*paradigm.Layout) error
	Draw(*paradigm.Scene)
	Swap()
	Stamp() render.Stamp
	Err() error
	Poll() render.Input
}

// window is Fovea's own, paced by its swaps or by a timer.
type window struct {
	Window
	*blank.Pacer
	clock monotonic.Clock
	words paradigm.Scene
}

func (w *window) nextBlank() int64          { return w.Next(w.clock.Now()) }
func (w *window) check(noVsync error) error { return cmp.Or(w.Err(), noVsync) }

func (w *window) show(d *Display, script Script, scene *paradigm.Scene, meant int64, sink Sink,
) (frame paradigm.Frame, late int) {
	picture, isFresh := d.Video.Newest()
	if isFresh {
		w.SetPicture(picture)
	}
	w.Draw(w.uncover(d, scene))
	d.Viewer.Look(scene, w.Window)
	w.Swap()
	stamp := w.Stamp()
	now := w.clock.Now()
	frame.Blank, frame.Time = w.Swapped(now, stamp)
	if frame.Time > now && w.IsTimed() { // a timer's blank has yet to come
		w.clock.SleepUntil(frame.Time)
	}
	d.Viewer.See(frame.Time)
	frame = script.Shown(frame)
	d.pass(frame, script, sink)
	d.posted.postPicture(picture)
	if frame.Blank != meant {
		late = 1
	}
	return frame, late
}

// uncover leaves only a still scene's words on the desktop after STOP. A page's background would hide
// the operator's page and the terminal for good.
func (w *window) uncover(d *Display, scene *paradigm.Scene) *paradigm.Scene {
	if !d.IsDesktop || d.Gate.Latch.Err() == nil || slices.ContainsFunc(scene.Levels, isLit) {
		return scene
	}
	w.words = *scene
	w.words.Levels = nil
	return &w.words
}

func isLit(level float32) bool { return level != 0 }
