package display

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"

	"fovea/internal/blank"
	"fovea/internal/language"
	"fovea/internal/monotonic"
	"fovea/internal/safety"
	"fovea/internal/video"
	"fovea/paradigm"
	"fovea/render"
)

// Config is what a display is made of.
type Config struct {
	Clock  monotonic.Clock
	Layout *paradigm.Layout
	// Catalogue translates the instructions and the status as they are drawn, and nowhere else.
	Catalogue *language.Catalogue
	// Window or Host shows the layout. With neither, a timer paces frames that are drawn nowhere.
	Window Window
	Host   Host
	Gate   *safety.Gate
	Viewer Viewer
	// Notice is called between runs, and Events at any time.
	Notice func(text string)
	Events Events
	// OnShown gets each frame, and OnKey the arrow keys and their release. AfterFrame may be nil.
	OnShown    func(paradigm.Frame)
	OnKey      func(paradigm.Action)
	AfterFrame func()
	// OnEnter is called when that key is pressed in the window. It may be nil.
	OnEnter func()

	BrightnessCdM2 float64 // as [paradigm.Layout.RateAt] takes it
	// IsPerson makes the operator's confirmation, AcceptFlicker, a condition of any flicker.
	IsPerson, AcceptFlicker bool
	// IsCheck lets a person's display go without vsync, and IsReplay any layout be shown.
	IsCheck, IsReplay bool
	// IsDesktop tells that the window lies over other programs, so that no one can move or close it.
	IsDesktop bool
}

// Events tells the operator and the recording, and does not wait for either.
type Events interface {
	Notice(text string)
	Alarm(text string)
}

// Surface is a screen whose light can be read.
type Surface interface {
	Viewing() paradigm.Viewing
	Light(points []paradigm.Point, luminance []float64)
}

// Viewer is whoever watches the screen. A real person needs none of this.
type Viewer interface {
	// Look follows the drawing of a scene, and See its appearance.
	Look(*paradigm.Scene, Surface)
	See(shown time.Duration)
	Point(mouse paradigm.Point)
	Caption() string
}

// screen shows scenes and supplies the blanks: a [window], or a [hosted] overlay.
type screen interface {
	Viewing() paradigm.Viewing
	Poll() render.Input
	IsReady() bool
	RefreshHz() float64
	IsTimed() bool
	Problem() error // why a timer has taken a monitor's place
	Warning() string
	Stall() blank.Stall
	Timing() (used, rejected string)
	nextBlank() int64
	// check returns why nothing more can be shown, of which the lack of vsync may be one reason.
	check(noVsync error) error
	// show passes on what appeared, and returns the last such frame and how many came late.
	show(d *Display, script Script, scene *paradigm.Scene, meant int64, sink Sink) (paradigm.Frame, int)
}

// Display shows one layout.
type Display struct {
	Config
	Video  video.Feed  // what lies behind the targets
	Paused atomic.Bool // stills a run, which later goes on from where it was

	view    atomic.Pointer[View]
	buildup buildup
	screen  screen
	guard   flashGuard
	isFree  atomic.Bool
	lastKey paradigm.Action
	told    string
	stall   stallNews
	isLost  bool // the monitor
	shown   Status
	posted  board
}

// New returns a display, unless the layout may not be shown on it.
func New(c Config) (*Display, error) {
	d := &Display{Config: c, guard: flashGuard{
		layout: c.Layout, isWaived: c.AcceptFlicker || c.Window == nil && c.Host == nil,
		isPerson: c.IsPerson, isReplay: c.IsReplay, brightnessCdM2: c.BrightnessCdM2,
	}}
	d.buildup.shown = make([]float32, c.Layout.MostTargets())
	switch {
	case c.Host != nil:
		d.screen = &hosted{
			Host: c.Host, light: Headless{Layout: c.Layout}, timeout: time.NewTimer(hostPatience),
		}
	case c.Window == nil:
		timer := blank.NewTimer(headlessHz(c.Layout), c.Clock.Now())
		d.screen = &window{Window: &Headless{Layout: c.Layout}, Pacer: timer, clock: c.Clock}
	default:
		d.screen = &window{Window: c.Window, Pacer: blank.NewPacer(c.Window.ReportedHz()), clock: c.Clock}
	}
	return d, d.guard.check(d.screen.Viewing())
}

// Measure shows still frames until the refresh rate is known, and says what it means for the layout.
func (d *Display) Measure(ctx context.Context) error {
	if err := d.Hold(ctx, "", nil, d.screen.IsReady); err != nil {
		return err
	}
	d.endFlicker(nil) // so that there is a status
	if d.IsReplay || d.IsCheck {
		return nil
	}
	d.TellProblems()
	hz := d.screen.RefreshHz()
	framesPerBit, err := d.Layout.FramesPerBit(hz)
	if err != nil || d.Window == nil && d.Host == nil {
		return err
	}
	text := fmt.Sprintf("The display runs at %.2f Hz", hz)
	switch d.Layout.Paradigm {
	case paradigm.CVEP:
		text += fmt.Sprintf(", so the code at %.2f bit/s", hz/float64(framesPerBit))
	case paradigm.P300:
		text += fmt.Sprintf(", so %.2f flashes a second", hz/float64(framesPerBit))
	}
	rating := d.Layout.RateAt(d.screen.Viewing(), d.BrightnessCdM2)
	d.Notice(fmt.Sprintf("%s. The layout is %v.", text, rating))
	return nil
}

// TellProblems gives notice of the last run's late frames, and of what is newly wrong with the pacing.
func (d *Display) TellProblems() {
	const usualShare = 0.05
	late, frames := d.shown.LateFrames, d.shown.Frames
	if float64(late) > usualShare*float64(frames) && !d.IsReplay {
		d.Notice(fmt.Sprintf("%d of %d frames came late. The code kept its phase; for fewer, "+
			"close other programs or use a smaller window.", late, frames))
	}
	notice := d.Warning()
	if problem := d.screen.Problem(); problem != nil {
		notice = fmt.Sprintf("A timer paces the frames, which will not do for a real participant: %v.",
			problem)
	}
	if notice != d.told && notice != "" {
		d.Notice(notice)
	}
	d.told = notice
}

// Warning says what is odd about a monitor that works, or is empty.
func (d *Display) Warning() string { return d.screen.Warning() }

// SetForm gives the layout the bit rate and the textures of a copy of it, between runs, and has it
// rated again. It is not for a host, which keeps the layout that it was given.
func (d *Display) SetForm(form *paradigm.Layout) error {
	d.Layout.BitRate, d.guard.checked = form.BitRate, paradigm.Viewing{}
	for index, page := range d.Layout.AllPages() {
		for k := range page.Targets {
			page.Targets[k].Texture = form.PageAt(index).Targets[k].Texture
		}
	}
	if d.Window == nil {
		return nil
	}
	return d.Window.SetLayout(d.Layout)
}

// IsFree reports whether the participant is the one who chooses now. Any goroutine may call it.
func (d *Display) IsFree() bool { return d.isFree.Load() }
