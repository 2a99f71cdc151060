package session

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/record"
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

// settings are what a recording notes of how it was made.
type settings struct {
	RefreshHz      float64     `json:"refresh_hz"`
	Vsync          bool        `json:"vsync"`
	WindowWidthCm  float64     `json:"window_width_cm"`
	WindowHeightCm float64     `json:"window_height_cm"`
	DistanceCm     float64     `json:"distance_cm"`
	Video          string      `json:"video,omitempty"`
	AcceptFlicker  bool        `json:"accept_flicker"`
	Mode           decode.Mode `json:"mode"`
	Replay         bool        `json:"replay"`
	// FalseCommands is left out when it is the default.
	FalseCommands float64 `json:"false_commands_an_hour,omitempty"`
	Adapt         bool    `json:"adapt,omitempty"`
	Learns        bool    `json:"learns,omitempty"`
}

// record returns the recording's path once there is one, also with an error.
func (s *Session) record(ctx context.Context, p *pipeline, t take) (path string, err error) {
	var script *performance
	if s.Input.Replay == nil {
		if script, err = s.perform(t.run, t.isDone); err != nil {
			return "", err
		}
		script.examiner = t.examiner
	}
	ctx, cancel := s.within(ctx)
	defer cancel(nil)
	defer s.Disarm()
	s.paused.Store(false)
	p.observer, p.fail, p.board, p.examiner = s.Observer, cancel, &s.board, t.examiner
	p.notice = func(text string) { s.tell(func() { s.Observer.Notice(text) }) }
	if p.wantedRule = s.rule; t.isFree {
		p.wantedRule = s.freeRule
	}
	p.rule, p.isLearning = p.wantedRule(), t.learns
	if chooser, selects := t.follower.(*chooser); selects {
		p.rule, script.chooser = decode.Rule{Mode: decode.Select}, chooser
		p.wantedRule = func() decode.Rule { return p.rule }
	}
	if path, err = s.prepare(p, t); err != nil {
		return "", err
	}
	s.writing.Store(nil)
	if p.follower = t.follower; t.follower != nil {
		if err := t.follower.begin(p, path); err != nil {
			return path, errors.Join(err, p.finish())
		}
	}
	if s.Input.Replay != nil {
		p.offset = s.Input.Replay.Start - s.Clock.Now()
	}
	s.noteInto(p)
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
		s.note(s.Clock.Now(), "end", err.Error())
	}
	if t.examiner != nil {
		t.examiner.end(err == nil)
	}
	if t.beforeClosing != nil {
		t.beforeClosing()
	}
	s.Disarm()
	s.Pause(false)
	s.noteInto(nil)
	defer s.board.postRecording("")
	if closeErr := p.finish(); closeErr != nil && (err == nil || errors.Is(err, ErrStopped)) {
		err = closeErr
	}
	s.Observer.Progress(t.work(), 1)
	s.tellDisplayNotices()
	return path, err
}

func (s *Session) prepare(p *pipeline, t take) (path string, err error) {
	header := record.Header{
		Version: s.Version, Participant: s.Participant, Run: t.run.Name, Started: time.Now(),
		Info: s.Info(), Layout: s.Layout,
	}
	if s.Input.Replay != nil {
		header.Layout = s.Input.Replay.Layout
	}
	if header.Settings, err = json.Marshal(s.settings(p.rule, t.learns)); err != nil {
		return "", fmt.Errorf("encoding the settings: %w", err)
	}
	if t.model != nil || t.learns {
		if p.decoder, err = decode.NewDecoder(t.model, header.Info, s.Layout, p.rule); err != nil {
			return "", err
		}
		if t.isFree {
			p.gate = &s.gate
		}
	}
	if t.model != nil {
		if header.Model, err = json.Marshal(t.model); err != nil {
			return "", fmt.Errorf("encoding the model: %w", err)
		}
	}
	if path = t.path; path == "" {
		if path, err = record.NewPath(s.DataDir, s.Participant, t.run.Name, header.Started); err != nil {
			return "", err
		}
	}
	var changes []record.Event
	if s.Input.Replay != nil && p.decoder != nil {
		if changes, err = offline.FollowChanges(s.Input.Replay, p.rule, p.decoder); err != nil {
			return "", err
		}
	}
	if p.writer, err = record.Create(path, header); err != nil {
		return "", err
	}
	for _, change := range changes {
		p.writer.AddEvent(change)
	}
	return path, nil
}

func (s *Session) settings(rule decode.Rule, learns bool) settings {
	viewing := s.stage.window.Viewing()
	noted := settings{
		RefreshHz: s.stage.cadence.refreshHz(), Vsync: s.stage.cadence.hasVsync(),
		WindowWidthCm: viewing.WidthCm, WindowHeightCm: viewing.HeightCm, DistanceCm: viewing.DistanceCm,
		AcceptFlicker: s.AcceptFlicker, Replay: s.Input.Replay != nil,
		Mode: rule.Mode, FalseCommands: rule.FalseCommandsAnHour, Adapt: rule.Adapt, Learns: learns,
	}
	if s.Video != nil {
		noted.Video = s.Video.String()
	} else if s.Arena != nil {
		noted.Video = "arena"
	}
	return noted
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
