package session

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/arena"
	"fovea/internal/output"
	"fovea/internal/record"
	"fovea/internal/safety"
	"fovea/internal/video"
	"fovea/paradigm"
)

// Config is what a session is made of.
type Config struct {
	Clock  Clock
	Layout *paradigm.Layout
	// Latch is STOP. With none, the session has one of its own.
	Latch *safety.Latch
	// OnRecording, unless nil, is told when each run's recording opens and closes.
	OnRecording func(path string, isOpen bool)
	// Window shows the layout. With none, frames are paced by the clock and drawn nowhere.
	Window Window
	// Host shows it in the window's place. It must have been given the layout.
	Host Host
	// Input is the zero value for a session that only shows the stimulus.
	Input Input
	// At most one of Video and Arena is set. It lies behind the targets.
	Video *video.Source
	Arena *arena.Arena
	// AcceptFlicker is the operator's confirmation that the flicker may be shown.
	AcceptFlicker bool
	// IsCheck makes a display without vsync a finding of [Session.Measure] and not an error.
	IsCheck bool
	// Outputs are told the free runs' commands, and Triggers each sequence onset.
	Outputs  []output.Output
	Triggers []output.Trigger
	Writing  Writing
	// FalseCommandsAnHour is as in [decode.Rule], until [Session.SetFalseCommands].
	FalseCommandsAnHour float64
	// Adapt is as in [decode.Rule], for the free runs, until [Session.SetAdapting].
	Adapt bool

	Version, Participant, DataDir string
	Observer                      Observer
}

// Observer is told what happens, from any goroutine but never from within a frame in real time.
type Observer interface {
	Notice(text string)
	// Alarm gives what needs the operator's attention.
	Alarm(text string)
	Progress(work string, share float64)
	// Saved gives the path of each recording and model.
	Saved(path string)
	// Decided gives a free run's decisions, timed from its first sample. An error ends the run.
	Decided(decode.Decision) error
}

// Session shows runs to one participant.
type Session struct {
	Config
	stage   *stage
	virtual *virtual // nil unless the virtual participant is the input
	info    acquisition.Info
	// Both are nil in a replay, and when there is no input.
	source acquisition.Source
	signal *signalWatch

	gate    gate
	marker  marker
	trip    atomic.Pointer[trip] // nil but in a track run
	keys    keys
	lastKey paradigm.Action // the render loop's own
	// isFree is true while the participant is the one who chooses.
	isFree         atomic.Bool
	writing        atomic.Pointer[paradigm.Writing]
	paused, adapts atomic.Bool
	falseCommands  atomic.Uint64 // the bits of the rate
	board          board
	stimulus       Stimulus // the render loop's own
	messages       chan func()
	// Both are nil between runs.
	tap     atomic.Pointer[func(acquisition.Block)]
	running *pipeline
	noting  sync.Mutex // guards running and notes
	notes   []record.Event

	ctx     context.Context
	cancel  context.CancelCauseFunc
	workers sync.WaitGroup
}

// Start connects the input, checks that the stimulus may be shown, and measures the display. The
// caller must close the session, and after it the window, outputs and triggers.
func Start(ctx context.Context, config Config) (*Session, error) {
	config.Latch = cmp.Or(config.Latch, new(safety.Latch))
	if config.OnRecording == nil {
		config.OnRecording = func(string, bool) {}
	}
	s := &Session{
		Config: config, gate: gate{layout: config.Layout, latch: config.Latch},
		messages: make(chan func(), maxWaitingMessages),
		marker:   marker{sequencer: paradigm.NewSequencer(config.Layout)},
	}
	s.ctx, s.cancel = context.WithCancelCause(ctx)
	if err := s.start(); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

func (s *Session) start() error {
	s.SetAdapting(s.Adapt)
	if err := s.SetFalseCommands(s.FalseCommandsAnHour); err != nil {
		return err
	}
	if err := s.connect(); err != nil {
		return err
	}
	s.stage = newStage(&s.Config, s.virtual, s.source != nil && !s.info.Simulated)
	if s.Video != nil {
		s.gate.video = &s.stage.feed
	}
	if err := s.stage.guard.check(s.stage.window.Viewing()); err != nil {
		return err
	}
	if s.Arena != nil && s.paints() {
		s.Arena.Paint(&s.stage.feed, s.Clock.Now())
	}
	if !s.isSimulated() {
		s.startWorkers()
	}
	return s.measureDisplay()
}

// Close ends the session's goroutines, and stops the amplifier.
func (s *Session) Close() {
	s.cancel(safety.ErrStopped)
	if s.workers.Wait(); s.source == nil {
		return
	}
	if err := s.source.Close(); err != nil {
		s.Observer.Notice(fmt.Sprintf("The amplifier may still be running: %v.", err))
	}
	s.source = nil
}

// within returns a context that also ends with the session.
func (s *Session) within(ctx context.Context) (context.Context, context.CancelCauseFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(s.ctx, func() { cancel(context.Cause(s.ctx)) })
	return ctx, func(cause error) {
		stop()
		cancel(cause)
	}
}

func (s *Session) isSimulated() bool {
	_, is := s.Clock.(*simulatedClock)
	return is
}

// paints reports whether anyone could see the video: the participant, or in real time the operator.
func (s *Session) paints() bool {
	return s.Window != nil || !s.isSimulated()
}

func (s *Session) startWorkers() {
	s.workers.Go(s.deliverMessages)
	if s.source != nil {
		s.workers.Go(s.acquire)
	}
	for _, to := range s.Outputs {
		decided := s.gate.watch()
		s.workers.Go(func() { s.inform(to, decided) })
	}
	for _, trigger := range s.Triggers {
		s.startTrigger(trigger)
	}
	if s.Video != nil {
		s.workers.Go(func() { s.Video.Run(s.ctx, &s.stage.feed, s.Clock.Now, s.alarm) })
	}
	s.workers.Go(s.keepWorldMoving)
}

func (s *Session) measureDisplay() error {
	cadence := s.stage.cadence
	if err := s.hold(s.ctx, "", nil, cadence.isReady); err != nil {
		return err
	}
	s.endFlicker(nil) // so that there is a status
	if s.Input.Replay != nil || s.IsCheck {
		return nil
	}
	framesPerBit, err := s.Layout.FramesPerBit(cadence.refreshHz())
	if s.tellDisplayNotices(); err == nil && (s.Window != nil || s.Host != nil) {
		pace := map[string]string{
			paradigm.CVEP: ", so the code at %.2f bit/s",
			paradigm.P300: ", so %.2f flashes a second",
		}
		text := fmt.Sprintf("The display runs at %.2f Hz", cadence.refreshHz())
		if format := pace[s.Layout.Paradigm]; format != "" {
			text += fmt.Sprintf(format, cadence.refreshHz()/float64(framesPerBit))
		}
		s.Observer.Notice(fmt.Sprintf("%s. The layout is %v.", text,
			s.Layout.Rate(s.stage.window.Viewing())))
	}
	return err
}

func (s *Session) tellDisplayNotices() {
	if notice := s.stage.cadence.newNotice(); notice != "" {
		s.Observer.Notice(notice)
	}
}

// DescribeLeftOut names bad channels in a sentence.
func DescribeLeftOut(channels []decode.LeftOut) string {
	if len(channels) == 0 {
		return "All channels are in use again."
	}
	parts := make([]string, len(channels))
	for i, c := range channels {
		parts[i] = fmt.Sprintf("%s (%s)", c.Name, c.Reason)
	}
	return "Channels left out: " + strings.Join(parts, ", ") + "."
}
