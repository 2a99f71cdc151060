package session

import (
	"context"
	"fmt"
	"math"

	"fovea/paradigm"
)

// script is what the render loop plays, such as a [paradigm.Player].
type script interface {
	// Scene returns nil when the script is over.
	Scene(blank int64, feedback string) *paradigm.Scene
	Shown(paradigm.Frame) paradigm.Frame
	Progress() float64
}

// sink takes each shown frame, whose levels it must copy. It neither waits nor allocates in real time.
type sink func(frame paradigm.Frame, progress float64)

// play is the render loop. It returns the number of frames that came late.
func (s *Session) play(ctx context.Context, script script, sink sink) (late int, _ error) {
	for {
		if ctx.Err() != nil {
			return late, context.Cause(ctx)
		}
		if err := s.stage.poll(); err != nil {
			return late, err
		}
		meant := s.stage.pacer.next()
		scene := script.Scene(meant, s.gate.feedback(s.Clock.Now()))
		if scene == nil {
			return late, nil
		}
		if s.present(script, scene, sink).Blank != meant {
			late++
		}
	}
}

func (s *Session) present(script script, scene *paradigm.Scene, sink sink) paradigm.Frame {
	frame := script.Shown(s.stage.show(scene))
	if s.marker.mark(&frame); sink != nil {
		sink(frame, script.Progress())
	}
	if s.isSimulated() {
		s.moveWorld()
	}
	return frame
}

// still is the script of targets that do not flicker.
type still struct {
	scene paradigm.Scene
	until func() bool
}

func (s *Session) still(text string, until func() bool) *still {
	return &still{paradigm.Scene{Levels: make([]float32, len(s.Layout.Targets)), Text: text}, until}
}

func (s *still) Scene(int64, string) *paradigm.Scene {
	if s.until() {
		return nil
	}
	return &s.scene
}

func (s *still) Shown(frame paradigm.Frame) paradigm.Frame {
	frame.Levels = s.scene.Levels
	return frame
}

func (*still) Progress() float64 { return 1 }

func (s *Session) hold(ctx context.Context, text string, sink sink, until func() bool) error {
	_, err := s.play(ctx, s.still(text, until), sink)
	return err
}

// endFlicker shows one still frame, whatever has gone wrong.
func (s *Session) endFlicker(sink sink) paradigm.Frame {
	script := s.still("", nil)
	return s.present(script, &script.scene, sink)
}

// busy keeps the window alive during long work.
func (s *Session) busy(text string, work func(context.Context) error) error {
	if s.isSimulated() {
		return work(s.ctx)
	}
	ctx, cancel := context.WithCancelCause(s.ctx)
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	stopped := s.hold(ctx, text, nil, func() bool { return len(done) > 0 })
	cancel(stopped)
	if err := <-done; stopped == nil {
		return err
	}
	return stopped
}

// performance is the script of a run. It also ends when the run has done its job or cannot go on.
type performance struct {
	*paradigm.Player
	pacer     *pacer
	refreshHz float64
	isDone    func() bool // may be nil
	err       error
}

func (s *Session) perform(run paradigm.Run, isDone func() bool) (*performance, error) {
	p := &performance{pacer: &s.stage.pacer, refreshHz: s.stage.pacer.refreshHz(), isDone: isDone}
	var err error
	p.Player, err = paradigm.NewPlayer(s.Layout, run, p.refreshHz)
	return p, err
}

func (p *performance) Scene(blank int64, feedback string) *paradigm.Scene {
	const tolerance = 0.1
	if now := p.pacer.refreshHz(); math.Abs(now/p.refreshHz-1) > tolerance {
		p.err = fmt.Errorf("the display went from %.1f to %.1f frames a second, which changes the "+
			"code's speed: keep the window on one monitor, close other programs, and start again",
			p.refreshHz, now)
	}
	if p.err != nil || p.isDone != nil && p.isDone() {
		return nil
	}
	return p.Player.Scene(blank, feedback)
}
