package session

import (
	"cmp"
	"fmt"
	"time"

	"fovea/internal/remote"
	"fovea/paradigm"
)

// hostPatience is how long the render loop waits for a host's frame before it looks after the rest.
const hostPatience = 50 * time.Millisecond

// Host is what a session needs of a [remote.Host].
type Host interface {
	Set(remote.State)
	Frames() <-chan paradigm.Frame
	Status() remote.Status
}

// hosted is the overlay in another program, in place of a window and its clock. The host plays the
// code. The render loop tells it the phase, and is paced by the frames that it sends back.
type hosted struct {
	headless   // gives the virtual participant the light of those frames
	host       Host
	needsVsync bool
	timeout    *time.Timer
	shown      paradigm.Scene
	last       paradigm.Frame
	late       int // as the host last counted
	told       string
}

func newHosted(c *Config, needsVsync bool) *hosted {
	h := &hosted{host: c.Host, needsVsync: needsVsync, timeout: time.NewTimer(hostPatience)}
	h.headless = headless{
		layout:  c.Layout,
		viewing: func() paradigm.Viewing { return c.Host.Status().Viewing },
	}
	return h
}

func (h *hosted) isReady() bool      { return h.refreshHz() > 0 }
func (h *hosted) refreshHz() float64 { return h.host.Status().RefreshHz }
func (h *hosted) hasVsync() bool     { return h.problem() == nil }
func (h *hosted) problem() error     { return h.host.Status().Problem }
func (h *hosted) next() int64        { return h.last.Blank + 1 }

func (h *hosted) check() error {
	status := h.host.Status()
	if status.Err != nil {
		return fmt.Errorf("the overlay's host is gone: %w", status.Err)
	}
	return cmp.Or(refuseTimer(status.Problem, h.needsVsync), status.Refusal)
}

func (h *hosted) newNotice() string {
	status := h.host.Status()
	return newNotice(&h.told, status.Problem, status.Warning)
}

// presentHosted tells the host of a scene, and passes on the frames that it has shown. It returns the
// last, and how many came late.
func (s *Session) presentHosted(script script, scene *paradigm.Scene, sink sink) (paradigm.Frame, int) {
	h := s.stage.hosted
	planned := script.Shown(paradigm.Frame{Blank: h.next()})
	h.host.Set(remote.State{
		Trial: planned.Trial, Watched: planned.Watched, Alone: scene.Alone, Cue: scene.Cue,
		Feedback: scene.Feedback, Text: scene.Text, Caption: s.stage.captionNow(),
	})
	h.timeout.Reset(hostPatience)
	for hasMore := true; hasMore; hasMore = len(h.host.Frames()) > 0 {
		select {
		case frame, isOpen := <-h.host.Frames():
			if isOpen {
				h.last = frame
				s.watchHosted(scene, &frame)
				s.pass(frame, script, sink)
			}
		case <-h.timeout.C:
		}
	}
	before := h.late
	h.late = h.host.Status().Late
	return h.last, h.late - before
}

func (s *Session) watchHosted(scene *paradigm.Scene, frame *paradigm.Frame) {
	if h := s.stage.hosted; s.virtual != nil {
		h.shown = paradigm.Scene{Levels: frame.Levels, Alone: scene.Alone, Cue: scene.Cue}
		h.Draw(&h.shown)
		s.virtual.look(&h.shown, h)
		s.virtual.see(frame.Time)
	}
}
