package session

import (
	"image"

	"fovea/internal/video"
	"fovea/paradigm"
	"fovea/render"
)

// Window is what a session needs of a [render.Window].
type Window interface {
	Viewing() paradigm.Viewing
	ReportedHz() float64
	SetPicture(*image.RGBA)
	Draw(*paradigm.Scene)
	Light(points []paradigm.Point, luminance []float64)
	Swap()
	Poll() render.Input
}

// stage puts scenes on the screen. Only the render loop uses it.
type stage struct {
	window  Window
	pacer   pacer
	guard   guard
	feed    video.Feed
	virtual *virtual
	caption string
}

func newStage(c *Config, virtual *virtual, realParticipant bool) *stage {
	s := &stage{
		window: c.Window, virtual: virtual,
		pacer: pacer{clock: c.Clock, needsVsync: realParticipant && !c.IsCheck},
		guard: guard{
			layout: c.Layout, isWaived: c.AcceptFlicker || c.Window == nil,
			realParticipant: realParticipant, isReplay: c.Input.Replay != nil,
		},
	}
	if c.Window == nil {
		s.window = &headless{layout: c.Layout}
		s.pacer.useTimer(headlessHz(c.Layout))
	} else {
		s.pacer.blanks = render.NewClock(c.Window.ReportedHz())
	}
	if c.Input.Replay != nil {
		s.caption = "Replay of a recording. The flicker only illustrates what was shown."
	}
	return s
}

// poll returns why nothing more may be shown, if anything.
func (s *stage) poll() error {
	input := s.window.Poll()
	if input.Quit {
		return ErrStopped
	}
	if input.PointerMoved && s.virtual != nil {
		s.virtual.point(input.Pointer)
	}
	if err := s.guard.check(s.window.Viewing()); err != nil {
		return err
	}
	return s.pacer.check()
}

// show returns the Time and Blank at which the scene appeared.
func (s *stage) show(scene *paradigm.Scene) (shown paradigm.Frame) {
	if picture, isFresh := s.feed.Newest(); isFresh {
		s.window.SetPicture(picture)
	}
	scene.Caption = s.caption
	if s.virtual != nil {
		scene.Caption = s.virtual.caption()
	}
	s.window.Draw(scene)
	if s.virtual != nil {
		s.virtual.look(scene, s.window)
	}
	s.window.Swap()
	shown.Blank, shown.Time = s.pacer.swapped()
	if s.virtual != nil {
		s.virtual.see(shown.Time)
	}
	return shown
}
