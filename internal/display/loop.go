package display

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"fovea/internal/blank"
	"fovea/internal/safety"
	"fovea/paradigm"
	"fovea/render"
)

// Script is what the render loop plays.
type Script interface {
	// Scene returns nil when the script is over.
	Scene(blank int64, feedback string) *paradigm.Scene
	Shown(paradigm.Frame) paradigm.Frame
	Progress() float64
}

// Sink takes each shown frame, whose levels it must copy. It neither waits nor allocates in real time.
type Sink func(frame paradigm.Frame, progress float64)

// Play is the only way to show flicker. It reads the STOP latch before every frame, and ends with a
// still one whatever happens. The sink may be nil.
func (d *Display) Play(ctx context.Context, script Script, sink Sink) error {
	defer d.endFlicker(sink)
	for d.shown.Frames, d.shown.LateFrames = 0, 0; ; d.shown.Frames++ {
		if err := cmp.Or(d.poll(ctx), d.Gate.Latch.Err()); err != nil {
			return err
		}
		meant := d.screen.nextBlank()
		scene := script.Scene(meant, d.Gate.Feedback(d.Clock.Now()))
		if scene == nil {
			return nil
		}
		d.shown.LateFrames += d.present(script, scene, meant, sink)
	}
}

// Hold shows a text over still targets until a condition, which is asked before every frame, holds.
func (d *Display) Hold(ctx context.Context, text string, sink Sink, until func() bool) error {
	for script := d.still(text); ; d.present(script, script.Scene(0, ""), d.screen.nextBlank(), sink) {
		if err := d.poll(ctx); err != nil || until() {
			return err
		}
	}
}

// poll takes the keys and the mouse, and returns why nothing more may be shown, if anything.
func (d *Display) poll(ctx context.Context) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	input := d.screen.Poll()
	if input.Quit {
		d.Gate.Latch.Stop(safety.ErrClosed)
		return safety.ErrClosed
	}
	if input.PointerMoved {
		d.Viewer.Point(input.Pointer)
	}
	if input.Key != "" || d.lastKey != "" {
		d.OnKey(input.Key)
	}
	d.lastKey = input.Key
	if input.Enter && d.OnEnter != nil {
		d.OnEnter()
	}
	return cmp.Or(d.guard.check(d.screen.Viewing()), d.checkScreen())
}

func (d *Display) checkScreen() error {
	var noVsync error
	if problem := d.screen.Problem(); problem != nil && d.IsPerson && !d.IsCheck {
		noVsync = fmt.Errorf("a participant is never stimulated without vsync: %w", problem)
	}
	err := d.screen.check(noVsync)
	if errors.Is(err, render.ErrMonitorLost) && !d.isLost {
		d.isLost = true
		d.Events.Alarm(fmt.Sprintf("Nothing flickers, because %v.", err))
	}
	if err == nil && d.IsCheck && d.screen.Stall() == blank.Hidden {
		return ErrHidden
	}
	return err
}

func (d *Display) present(script Script, scene *paradigm.Scene, meant int64, sink Sink) (late int) {
	scene.Caption = d.Viewer.Caption()
	english := scene.Text
	scene.Text = d.Catalogue.Translate(english)
	frame, late := d.screen.show(d, script, scene, meant, sink)
	scene.Text = english
	d.tellOfStall(frame.Time)
	d.noteTiming()
	s := &d.shown
	s.Time, s.Viewing, s.RefreshHz = frame.Time, d.screen.Viewing(), d.screen.RefreshHz()
	s.HasVsync, s.NoVsync = !d.screen.IsTimed(), d.screen.Problem()
	s.Alone, s.Cue, s.Text = scene.Alone, scene.Cue, scene.Text
	s.Page, s.IsHidden = scene.Page, d.screen.Stall() == blank.Hidden
	s.Flickering, s.Progress = frame.Trial != 0, script.Progress()
	d.posted.post(s)
	if d.AfterFrame != nil {
		d.AfterFrame()
	}
	return late
}

// noteTiming tells of a change, since a recording's header has only the timing that its run began with.
func (d *Display) noteTiming() {
	if !d.screen.IsReady() {
		return
	}
	used, rejected := d.screen.Timing()
	switch before := d.shown.Timing; {
	case rejected != "" && rejected != d.shown.RejectedTiming:
		d.Events.Notice(fmt.Sprintf("The graphics driver's times (%s) are implausible, so frames are "+
			"timed by their swaps.", rejected))
	case before == blank.BySwaps && used != before && used != blank.ByTimer:
		d.Events.Notice(fmt.Sprintf("Frames are now timed by the graphics driver (%s).", used))
	}
	d.shown.Timing, d.shown.RejectedTiming = used, rejected
}

// pass hands on a frame that has been shown.
func (d *Display) pass(frame paradigm.Frame, script Script, sink Sink) {
	d.OnShown(frame)
	if sink != nil {
		sink(frame, script.Progress())
	}
}

// endFlicker shows a still frame. A host's takes a moment to come back.
func (d *Display) endFlicker(sink Sink) {
	d.isFree.Store(false)
	script, deadline := d.still(""), d.Clock.Now()+paradigm.MaxHold
	for {
		d.present(script, script.Scene(0, ""), d.screen.nextBlank(), sink)
		if !d.shown.Flickering || d.Clock.Now() > deadline || d.checkScreen() != nil {
			return
		}
	}
}

// still is the script of targets that do not flicker, on the page of the display's view.
type still struct {
	display *Display
	text    string
	levels  []float32
	scene   paradigm.Scene
}

func (d *Display) still(text string) *still {
	return &still{display: d, text: text, levels: make([]float32, d.Layout.MostTargets())}
}

func (s *still) Scene(int64, string) *paradigm.Scene {
	view := s.display.View()
	s.scene = paradigm.Scene{
		Levels: s.levels[:len(s.display.Layout.PageAt(view.Page).Targets)], Page: view.Page,
		Text: cmp.Or(s.text, view.Text), Writing: view.Writing, State: view.drawn,
	}
	return &s.scene
}

func (*still) Progress() float64 { return 0 }

func (s *still) Shown(frame paradigm.Frame) paradigm.Frame {
	frame.Levels, frame.Page = s.scene.Levels, s.scene.Page
	return frame
}
