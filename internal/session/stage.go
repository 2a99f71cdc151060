package session

import (
	"image"

	"fovea/internal/blank"
	"fovea/internal/safety"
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

// cadence is where the blanks come from: a [pacer], or a [hosted] overlay.
type cadence interface {
	isReady() bool
	refreshHz() float64
	hasVsync() bool
	problem() error // why a timer has taken a monitor's place
	next() int64
	check() error
	newNotice() string
}

// stage puts scenes on the screen. Only the render loop uses it.
type stage struct {
	window  Window
	pacer   pacer
	hosted  *hosted // nil unless another program shows the targets
	cadence cadence
	guard   guard
	feed    video.Feed
	virtual *virtual
	caption string
	picture *image.RGBA // the video's newest
}

func newStage(c *Config, virtual *virtual, realParticipant bool) *stage {
	s := &stage{
		window: c.Window, virtual: virtual,
		pacer: pacer{clock: c.Clock, needsVsync: realParticipant && !c.IsCheck},
		guard: guard{
			layout: c.Layout, isWaived: c.AcceptFlicker || c.Window == nil && c.Host == nil,
			realParticipant: realParticipant, isReplay: c.Input.Replay != nil,
		},
	}
	switch s.cadence = &s.pacer; {
	case c.Host != nil:
		s.hosted = newHosted(c, s.pacer.needsVsync)
		s.window, s.cadence = s.hosted, s.hosted
	case c.Window == nil:
		s.window = &headless{layout: c.Layout}
		s.pacer.Pacer = blank.NewTimer(headlessHz(c.Layout), c.Clock.Now())
	default:
		s.pacer.Pacer = blank.NewPacer(c.Window.ReportedHz())
	}
	if c.Input.Replay != nil {
		s.caption = "Replay of a recording. The flicker only illustrates what was shown."
	}
	return s
}

// poll returns the arrow key that is down, and why nothing more may be shown, if anything.
func (s *stage) poll() (key paradigm.Action, _ error) {
	input := s.window.Poll()
	if input.Quit {
		return "", safety.ErrClosed
	}
	if input.PointerMoved && s.virtual != nil {
		s.virtual.point(input.Pointer)
	}
	if err := s.guard.check(s.window.Viewing()); err != nil {
		return "", err
	}
	return input.Key, s.cadence.check()
}

// show returns the Time and Blank at which the scene appeared.
func (s *stage) show(scene *paradigm.Scene) (shown paradigm.Frame) {
	var isFresh bool
	if s.picture, isFresh = s.feed.Newest(); isFresh {
		s.window.SetPicture(s.picture)
	}
	scene.Caption = s.captionNow()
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

func (s *stage) captionNow() string {
	if s.virtual != nil {
		return s.virtual.caption()
	}
	return s.caption
}
