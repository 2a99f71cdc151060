package display

import (
	"cmp"
	"fmt"
	"time"

	"fovea/internal/blank"
	"fovea/internal/remote"
	"fovea/paradigm"
	"fovea/render"
)

// hostPatience is how long the render loop waits for a host's frame before it looks after the rest.
const hostPatience = 50 * time.Millisecond

// Host is what a display needs of a [remote.Host], which must have been given the layout.
type Host interface {
	Set(remote.State)
	Frames() <-chan paradigm.Frame
	Status() remote.Status
}

// hosted is the overlay in another program, in place of a window and its clock. The host plays the
// code. The render loop tells it the phase, and is paced by the frames that it sends back.
type hosted struct {
	Host
	light   Headless // of those frames, for the viewer
	timeout *time.Timer
	shown   paradigm.Scene
	last    paradigm.Frame
	slow    blank.SlowSwaps
	late    int // as the host last counted
}

func (h *hosted) Viewing() paradigm.Viewing { return h.Status().Viewing }
func (*hosted) Poll() render.Input          { return render.Input{} }
func (h *hosted) IsReady() bool             { return h.RefreshHz() > 0 }
func (h *hosted) RefreshHz() float64        { return h.Status().RefreshHz }
func (h *hosted) IsTimed() bool             { return h.Problem() != nil }
func (h *hosted) Problem() error            { return h.Status().Problem }
func (h *hosted) Warning() string           { return h.Status().Warning }
func (h *hosted) nextBlank() int64          { return h.last.Blank + 1 }

func (h *hosted) Timing() (used, rejected string) {
	if h.IsTimed() {
		return blank.ByTimer, ""
	}
	return blank.BySwaps, ""
}

// Stall knows no settling: the host itself keeps the targets still until it has found its blanks.
func (h *hosted) Stall() blank.Stall {
	if h.slow.IsHidden() {
		return blank.Hidden
	}
	return blank.NoStall
}

func (h *hosted) check(noVsync error) error {
	status := h.Status()
	if status.Err != nil {
		return fmt.Errorf("the overlay's host is gone: %w", status.Err)
	}
	return cmp.Or(noVsync, status.Refusal)
}

func (h *hosted) show(d *Display, script Script, scene *paradigm.Scene, meant int64, sink Sink,
) (paradigm.Frame, int) {
	planned := script.Shown(paradigm.Frame{Blank: meant})
	h.Set(remote.State{
		Trial: planned.Trial, Watched: planned.Watched, Alone: scene.Alone, Cue: scene.Cue,
		Feedback: scene.Feedback, Text: scene.Text, Caption: scene.Caption,
	})
	h.timeout.Reset(hostPatience)
	for hasMore := true; hasMore; hasMore = len(h.Frames()) > 0 {
		select {
		case frame, isOpen := <-h.Frames():
			if isOpen {
				h.slow.Add(frame.Time)
				h.last, h.shown = frame, paradigm.Scene{
					Levels: frame.Levels, Alone: scene.Alone, Cue: scene.Cue,
				}
				h.light.scene, h.light.viewing = &h.shown, h.Viewing()
				d.Viewer.Look(&h.shown, &h.light)
				d.Viewer.See(frame.Time)
				d.pass(frame, script, sink)
			}
		case <-h.timeout.C:
		}
	}
	before := h.late
	h.late = h.Status().Late
	return h.last, h.late - before
}
