package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"fovea/decode"
	"fovea/internal/record"
	"fovea/internal/safety"
	"fovea/paradigm"
)

// maxTail is how long a run waits for the samples of its last moment.
const maxTail = time.Second

// take is a run to be shown and recorded.
type take struct {
	run      paradigm.Run
	title    string
	model    *decode.Model // nil for no decoding, unless it learns
	learns   bool
	examiner *examiner // nil but in a calibration that ends itself
	// follower, if set, is given the decisions. A chooser also makes them those of the mode select.
	follower      follower
	isFree        bool          // whether commands count
	isDone        func() bool   // ends the run early; may be nil
	limit         time.Duration // on a replay; 0 for none
	beforeClosing func()        // may be nil
	path          string        // "" for a new name in the data folder
}

// work names the run beside its progress, which is a share of its longest.
func (t *take) work() string {
	if t.examiner != nil {
		return t.title + ", which may end early"
	}
	return t.title
}

// follower does more with a run's decisions than command. Only decided runs on the decoder's goroutine.
type follower interface {
	begin(p *pipeline, recording string) error
	decided(*pipeline, decode.Decision)
	end(*pipeline)
}

// record plays a run into a recording, and tells where that is even when the run was cut short.
func (s *Session) record(ctx context.Context, t take) (path string, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("%s: %w", strings.ToLower(t.title), err)
		}
	}()
	if err := s.Latch.Err(); err != nil {
		return "", err
	}
	var script *performance
	if s.Input.Replay == nil {
		if script, err = s.perform(t.run, t.isDone); err != nil {
			return "", err
		}
		script.examiner = t.examiner
		script.chooser, _ = t.follower.(*chooser)
	}
	ctx, cancel := s.within(ctx)
	defer cancel(nil)
	defer s.Disarm()
	p := s.newPipeline(t, cancel)
	if path, err = s.openRecording(p, t); err != nil {
		return "", err
	}
	s.OnRecording(path, true)
	defer func() {
		s.OnRecording(path, false)
		if s.Observer.Saved(path); t.isFree && p.decoder != nil {
			s.saveLearnt(p, t.model, path)
		}
	}()
	s.writing.Store(nil)
	if t.follower != nil {
		if err := t.follower.begin(p, path); err != nil {
			return path, errors.Join(err, p.finish())
		}
	}
	if s.Input.Replay != nil {
		p.offset = s.Input.Replay.Start - s.Clock.Now()
	}
	s.noteInto(p)
	if s.paused.Load() {
		s.note(s.Clock.Now(), record.PauseEvent, "on")
	}
	s.board.postRecording(path)
	switch {
	case s.isSimulated():
		err = s.showRun(ctx, script, p, s.inline(p, t.work()))
	case s.Input.Replay != nil:
		q := startQueues(p, t.work(), len(s.Layout.Targets))
		err = s.replay(ctx, p, q, t.limit)
		q.close()
	default:
		q := startQueues(p, t.work(), len(s.Layout.Targets))
		stop := s.listen(q.addBlock)
		err = s.showRun(ctx, script, p, q.addFrame)
		stop()
		q.close()
	}
	if err != nil {
		s.note(s.Clock.Now(), record.EndEvent, err.Error())
	}
	if t.examiner != nil {
		t.examiner.end(err == nil)
	}
	if t.beforeClosing != nil {
		t.beforeClosing()
	}
	s.Disarm()
	s.noteInto(nil)
	defer s.board.postRecording("")
	if closeErr := p.finish(); closeErr != nil && (err == nil || errors.Is(err, safety.ErrStopped)) {
		err = closeErr
	}
	s.Observer.Progress(t.work(), 1)
	s.tellDisplayNotices()
	return path, err
}

func (s *Session) showRun(ctx context.Context, script *performance, p *pipeline, sink sink) error {
	err := s.play(ctx, script, func(frame paradigm.Frame, progress float64) {
		s.isFree.Store(!script.isPaused && script.Phase().Feedback && script.chooser == nil)
		sink(frame, progress)
	})
	s.isFree.Store(false)
	end := s.endFlicker(sink).Time
	if err = cmp.Or(err, script.err); err == nil {
		err = s.hold(ctx, "", sink, func() bool {
			return time.Duration(p.recorded.Load()) > end || s.Clock.Now() > end+maxTail
		})
	}
	s.reportLate()
	return err
}

func (s *Session) reportLate() {
	const usualShare = 0.05
	late, frames := s.stimulus.LateFrames, s.stimulus.Frames
	if float64(late) > usualShare*float64(frames) {
		s.Observer.Notice(fmt.Sprintf("%d of %d frames came late. The code kept its phase; for fewer, "+
			"close other programs or use a smaller window.", late, frames))
	}
}
