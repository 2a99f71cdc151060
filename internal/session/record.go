package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"fovea/decode"
	"fovea/internal/display"
	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/internal/setup"
	"fovea/paradigm"
	"fovea/render"
)

// Move has the built-in robot obey a command from now on.
type Move func(now time.Duration, command paradigm.Action)

// Run is a run to be shown and recorded.
type Run struct {
	display.Run
	Title  string
	Path   string        // "" for a new name in the data folder
	Model  *decode.Model // nil for no decoding, unless it learns
	Learns bool
	// IsFree makes the commands count, and lets the model adapt. Only then do they reach the gate.
	IsFree bool
	// KeepsArmed, unless nil, is asked at the run's ordinary end whether another follows in the same use.
	KeepsArmed func() bool
	Follower   pipeline.Follower
	Move       Move // nil for the robot's own
}

// Record plays a run into a recording. It returns the pipeline, closed, even when the run was cut
// short, and nil only if nothing was recorded.
func (s *Session) Record(run Run) (p *pipeline.Pipeline, err error) {
	defer func() {
		if err != nil {
			name, _, _ := strings.Cut(run.Title, ",")
			err = fmt.Errorf("%s: %w", strings.ToLower(name), err)
		}
	}()
	if err := s.Latch.Err(); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(s.ctx)
	defer cancel(nil)
	if p, err = s.OpenPipeline(run, s.Layout, cancel); err != nil {
		return nil, err
	}
	s.onRecording(true)
	defer s.onRecording(false)
	s.Display.SetView(display.View{})
	if s.Display.Paused.Load() {
		s.Events.Add(record.PauseEvent, "on")
	}
	if run.Move != nil {
		s.move.Store(&run.Move)
		defer s.move.Store(nil)
	}
	if run.Follower.Begin != nil {
		err = run.Follower.Begin(p)
	}
	if err == nil {
		err = s.input.Run(ctx, s.Display, run.Run, p)
	}
	if err != nil || run.KeepsArmed == nil || !run.KeepsArmed() {
		s.Disarm()
	}
	s.Display.TellProblems()
	return p, p.Close(err)
}

func (s *Session) onRecording(isOpen bool) {
	if s.OnRecording != nil {
		s.OnRecording(isOpen)
	}
}

// OpenPipeline starts a run's recording. With no layout, it is of the signal alone.
func (s *Session) OpenPipeline(run Run, layout *paradigm.Layout, fail func(error),
) (_ *pipeline.Pipeline, err error) {
	c := pipeline.Config{
		Path: run.Path, Work: run.Title, Layout: s.Layout, Events: s.Events, Fail: fail,
		Settings: s.settings(), Model: run.Model, Learns: run.Learns, Follower: run.Follower,
		Rule: func() decode.Rule { return s.Rule(run.IsFree) },
		Header: record.Header{
			Version: s.Version, Participant: s.Participant, Run: run.Name, Started: time.Now(),
			Info: s.Info, Layout: layout,
		},
	}
	if run.IsFree {
		c.Gate = s.Gate
	}
	if run.Steer != nil {
		c.Rule = func() decode.Rule { return decode.Rule{Mode: decode.Select} }
	}
	if c.Path == "" {
		if c.Path, err = s.DataDir.NewRecording(s.Participant, run.Name, c.Header.Started); err != nil {
			return nil, err
		}
	}
	return s.input.Open(c)
}

func (s *Session) settings() record.Settings {
	shown := s.Display.Shown()
	noted := record.Settings{
		RefreshHz: shown.RefreshHz, Vsync: shown.HasVsync, AcceptFlicker: s.AcceptFlicker,
		WindowWidthCm: shown.Viewing.WidthCm, WindowHeightCm: shown.Viewing.HeightCm,
		DistanceCm: shown.Viewing.DistanceCm, FrameTiming: shown.Timing,
		BrightnessCdM2: cmp.Or(s.BrightnessCdM2, paradigm.DefaultBrightnessCdM2),
	}
	if s.Video != nil {
		noted.Video = s.Video.String()
	} else if s.Arena != nil {
		noted.Video = "arena"
	} else if s.isDesktop {
		noted.Video = setup.DesktopVideo
	}
	return noted
}

// Busy keeps the window alive during long work. STOP does not end that, for nothing flickers or
// moves, and a calibration's model is worth having.
func (s *Session) Busy(text string, work func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(s.ctx)
	var working sync.WaitGroup
	done := make(chan error, 1)
	s.Clock.Go(&working, func() { done <- work(ctx) })
	closed := s.Wait(text, func() bool { return len(done) > 0 })
	if errors.Is(closed, render.ErrMonitorLost) { // the work needs none, and the next frame tells again
		working.Wait()
		closed = nil
	}
	cancel(closed)
	working.Wait()
	return cmp.Or(closed, <-done)
}

// Say shows a text over still targets for a while.
func (s *Session) Say(text string, length time.Duration) error {
	until := s.Clock.Now() + length
	return s.Wait(text, func() bool { return s.Clock.Now() >= until })
}

// Wait shows a text over still targets until a condition, which is asked in every frame, holds.
func (s *Session) Wait(text string, until func() bool) error {
	return s.Display.Hold(s.ctx, text, nil, until)
}
