package display

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"fovea/internal/blank"
	"fovea/paradigm"
)

// Run is a run with what may change its course. The render loop calls its functions before each
// scene, and each may be nil.
type Run struct {
	paradigm.Run
	// Limit is its length, for an input that does not follow the phases. 0 means none.
	Limit time.Duration
	// Ends ends it early.
	Ends func(last paradigm.Phase) bool
	// Progress gives the share that is done of one that may end early, if that is more than its time
	// says.
	Progress func() float64
	// Steer makes each trial one choice: it may end or cue a trial, and gives the feedback.
	Steer func(player *paradigm.Player, trialStart time.Duration) (feedback string, isDone bool)
}

func (r *Run) progress() float64 {
	if r.Progress == nil {
		return 0
	}
	return r.Progress()
}

// RateChange is the error of a display whose refresh rate changed during a run.
type RateChange struct{ fromHz, toHz float64 }

func (c RateChange) Error() string {
	return fmt.Sprintf("the display went from %.1f to %.1f frames a second, which changes the code's "+
		"speed: keep the window on one monitor, close other programs, and start again", c.fromHz, c.toHz)
}

// Show plays a run, as [Display.Play] does a script.
func (d *Display) Show(ctx context.Context, run Run, sink Sink) (err error) {
	s := &runScript{display: d, run: run, refreshHz: d.screen.RefreshHz(), paused: d.still("Paused")}
	if s.Player, err = paradigm.NewPlayer(d.Layout, run.Run, s.refreshHz); err != nil {
		return err
	}
	err = d.Play(ctx, s, sink)
	return cmp.Or(err, s.err)
}

type runScript struct {
	*paradigm.Player
	display   *Display
	run       Run
	refreshHz float64
	err       error

	paused     *still
	isPaused   bool // in the present frame
	view       View // of the player's last scene
	levels     []float32
	trial      int
	trialStart time.Duration
}

func (s *runScript) Scene(meant int64, feedback string) *paradigm.Scene {
	const tolerance = 0.1
	if now := s.display.screen.RefreshHz(); math.Abs(now/s.refreshHz-1) > tolerance {
		s.err = RateChange{s.refreshHz, now}
	}
	if s.err != nil || s.run.Ends != nil && s.run.Ends(s.Phase()) {
		return nil
	}
	s.isPaused = s.display.Paused.Load() || s.display.screen.Stall() != blank.NoStall
	if s.isPaused { // to the player a pause is a stall, so it makes up the time
		return s.paused.Scene(meant, "")
	}
	if s.run.Steer != nil {
		choice, isDone := s.run.Steer(s.Player, s.trialStart)
		if isDone {
			return nil
		}
		feedback = choice
	}
	return s.viewed(meant, feedback)
}

// viewed returns the player's scene with the display's view.
func (s *runScript) viewed(meant int64, feedback string) *paradigm.Scene {
	d, view := s.display, s.display.View()
	if view.Page != s.view.Page || s.view.IsHalted && !view.IsHalted {
		s.TurnTo(view.Page)
		clear(d.buildup.shown)
	}
	s.view = view
	scene := s.Player.Scene(meant, feedback)
	if scene == nil {
		return nil
	}
	view.apply(scene)
	s.levels = scene.Levels
	if view.State != nil {
		scene.Buildup = d.buildup.at(d.shown.Time, len(scene.Levels))
	}
	if scene.Centred {
		scene.Progress = s.Progress()
	}
	return scene
}

// Progress goes by the run's time or by its work, whichever is nearer its end.
func (s *runScript) Progress() float64 { return max(s.Player.Progress(), s.run.progress()) }

func (s *runScript) Shown(frame paradigm.Frame) paradigm.Frame {
	s.display.isFree.Store(!s.isPaused && s.Phase().Feedback && s.run.Steer == nil)
	if s.isPaused {
		return s.paused.Shown(frame)
	}
	// A pause follows a stall, and one frame is no trial.
	if s.view.IsHalted || s.display.screen.Stall() != blank.NoStall {
		frame.Levels, frame.Page = s.levels, s.view.Page
		return frame
	}
	frame = s.Player.Shown(frame)
	if frame.Trial != s.trial && frame.Trial != 0 {
		s.trial, s.trialStart = frame.Trial, frame.Time
	}
	return frame
}
