package session

import (
	"context"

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

// play is the render loop.
func (s *Session) play(ctx context.Context, script script, sink sink) error {
	_, isStill := script.(*still)
	if !isStill {
		s.stimulus.Frames, s.stimulus.LateFrames = 0, 0
	}
	for {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		key, err := s.stage.poll()
		if err != nil {
			return err
		}
		if err := s.Latch.Err(); err != nil && !isStill {
			return err
		}
		s.steerFromWindow(key)
		meant := s.stage.cadence.next()
		scene := script.Scene(meant, s.gate.feedback(s.Clock.Now()))
		if scene == nil {
			return nil
		}
		if _, late := s.present(script, scene, meant, sink); !isStill {
			s.stimulus.Frames, s.stimulus.LateFrames = s.stimulus.Frames+1, s.stimulus.LateFrames+late
		}
	}
}

// pass hands on a frame that has been shown.
func (s *Session) pass(frame paradigm.Frame, script script, sink sink) {
	if s.marker.mark(&frame); sink != nil {
		sink(frame, script.Progress())
	}
}

func (s *Session) present(script script, scene *paradigm.Scene, meant int64, sink sink,
) (frame paradigm.Frame, late int) {
	if s.stage.hosted != nil {
		frame, late = s.presentHosted(script, scene, sink)
	} else {
		frame = script.Shown(s.stage.show(scene))
		if s.pass(frame, script, sink); frame.Blank != meant {
			late = 1
		}
	}
	shown := &s.stimulus
	shown.Viewing, shown.RefreshHz = s.stage.window.Viewing(), s.stage.cadence.refreshHz()
	shown.NoVsync = s.stage.cadence.problem()
	shown.Alone, shown.Cue, shown.Text = scene.Alone, scene.Cue, scene.Text
	shown.Flickering, shown.Progress = frame.Trial != 0, script.Progress()
	s.board.postStimulus(shown)
	s.board.postPicture(s.stage.picture)
	if s.isSimulated() {
		s.moveWorld()
	}
	return frame, late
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

func (*still) Progress() float64 { return 0 }

func (s *Session) hold(ctx context.Context, text string, sink sink, until func() bool) error {
	return s.play(ctx, s.still(text, until), sink)
}

// endFlicker shows a still frame, whatever has gone wrong. A host's takes a moment to come back.
func (s *Session) endFlicker(sink sink) paradigm.Frame {
	script, deadline := s.still("", nil), s.Clock.Now()+paradigm.MaxHold
	for {
		frame, _ := s.present(script, &script.scene, s.stage.cadence.next(), sink)
		if frame.Trial == 0 || s.Clock.Now() > deadline || s.stage.cadence.check() != nil {
			return frame
		}
	}
}

// Busy keeps the window alive during long work, which ends early only with the session.
func (s *Session) Busy(text string, work func(context.Context) error) error {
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
