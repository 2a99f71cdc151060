package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
	"fovea/internal/amplifier"
	"fovea/internal/call"
	"fovea/internal/display"
	"fovea/internal/input"
	"fovea/internal/language"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/pipeline"
	"fovea/internal/safety"
	"fovea/internal/sim"
	"fovea/internal/sim/arena"
	"fovea/paradigm"
)

const worldPeriod = time.Second / 30

// Participant is what tasks may ask of the one who watches. Only the virtual participant answers.
type Participant interface {
	display.Viewer
	CueSeed() uint64
	Think(now time.Duration)
	Drive(*arena.Arena)
	Key(now time.Duration) paradigm.Action
	MouseUntil() time.Duration
}

// person is a real participant, who needs no telling.
type person struct{ caption string }

func (person) Look(*paradigm.Scene, display.Surface) {}
func (person) See(time.Duration)                     {}
func (person) Point(paradigm.Point)                  {}
func (p person) Caption() string                     { return p.caption }
func (person) CueSeed() uint64                       { return rand.Uint64() }
func (person) Think(time.Duration)                   {}
func (person) Drive(*arena.Arena)                    {}
func (person) Key(time.Duration) paradigm.Action     { return "" }
func (person) MouseUntil() time.Duration             { return 0 }

// Session is the parts that serve one participant.
type Session struct {
	Config
	Info acquisition.Info
	// Signal is nil unless there is a live one, which answers what is shown now.
	Signal   *input.Monitor
	Watcher  Participant
	Virtual  *sim.Person // the watcher again, or nil for a real one
	Display  *display.Display
	Gate     *safety.Gate
	Events   *pipeline.Events
	Keyboard arena.Keyboard
	// StopKey names the keys that work STOP from any program, or is empty.
	StopKey string

	input         input.Input
	sleep         *input.Sleep // nil in simulated time
	source        acquisition.Source
	move          atomic.Pointer[Move] // the present run's
	adapts        atomic.Bool
	falseCommands atomic.Uint64 // the bits of the rate

	ctx     context.Context
	cancel  context.CancelCauseFunc
	workers sync.WaitGroup
}

// Start connects the source, checks that the stimulus may be shown, and measures the display. If that
// fails, or else with [Session.Close], all that the configuration holds is closed.
func Start(ctx context.Context, c Config) (*Session, error) {
	c.Latch, c.Bell = cmp.Or(c.Latch, new(safety.Latch)), cmp.Or(c.Bell, new(call.Bell))
	if c.Catalogue == nil {
		c.Catalogue = language.BuiltIn(c.Layout.Language)
	}
	s := &Session{
		Config: c, Watcher: person{}, Gate: &safety.Gate{Layout: c.Layout, Latch: c.Latch},
		Events: &pipeline.Events{Now: c.Clock.Now, Observer: c.Observer},
	}
	s.ctx, s.cancel = context.WithCancelCause(ctx)
	s.keys = cmp.Or(s.keys, &keys{})
	s.SetAdapting(c.Adapt)
	if !c.Clock.IsSimulated() {
		s.sleep = input.NewSleep(s.Events)
	}
	if err := s.start(); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

func (s *Session) start() (err error) {
	if err := cmp.Or(s.SetFalseCommands(s.FalseCommandsAnHour), s.connect()); err != nil {
		return err
	}
	relay := &output.Relay{
		Now: s.Clock.Now, Alarm: s.Events.Alarm, Workers: &s.workers,
		Sequencer: paradigm.NewSequencer(s.Layout),
	}
	s.Display, err = display.New(display.Config{
		Clock: s.Clock, Layout: s.Layout, Window: s.Window, Host: s.Host, Gate: s.Gate, Viewer: s.Watcher,
		Notice: s.Observer.Notice, OnShown: relay.Shown, OnKey: s.Steer, AcceptFlicker: s.AcceptFlicker,
		IsPerson: s.IsPerson(), IsCheck: s.IsCheck, IsReplay: s.Source.Replay != nil,
		Events: s.Events, BrightnessCdM2: s.BrightnessCdM2, OnEnter: func() { s.Bell.Acknowledge() },
		IsDesktop: s.isDesktop, Catalogue: s.Catalogue,
	})
	if err != nil {
		return err
	}
	if s.Video != nil {
		s.Gate.Video = &s.Display.Video
	}
	s.keys.session.Store(s)
	if s.Arena != nil {
		s.Watcher.Drive(s.Arena)
		s.paint(s.Clock.Now())
	}
	if s.Clock.IsSimulated() {
		s.Display.AfterFrame = s.moveWorld
	} else {
		s.startWorkers(relay)
	}
	if err := s.listenForStop(); err != nil {
		return err
	}
	s.startPanel()
	return s.Display.Measure(s.ctx)
}

// connect is the one place that tells the kinds of source apart.
func (s *Session) connect() (err error) {
	switch from := &s.Source; {
	case from.Replay != nil:
		s.input = input.Replay{Recording: from.Replay, Clock: s.Clock}
		s.Watcher = person{"Replay of a recording. The flicker only illustrates what was shown."}
		s.Info, err = from.Labels.Apply(from.Replay.Info)
		return err
	case from.Virtual != nil:
		s.Virtual = sim.NewPerson(*from.Virtual, sim.Surroundings{
			Now: s.Clock.Now, Layout: s.Layout, Record: s.Events.Add,
			HasMouse: s.Window != nil && !s.isDesktop,
			IsFree:   func() bool { return s.Display.IsFree() },
		})
		s.Watcher, s.source = s.Virtual, s.Virtual.Source(s.Clock.Now)
	case from.Open != nil:
		if s.source, err = amplifier.KeepConnected(s.ctx, from.Open, s.sleep.AmplifierAlarm); err != nil {
			return err
		}
	default:
		return nil
	}
	if s.Info, err = s.Source.Labels.Apply(s.source.Info()); err != nil {
		return err
	}
	for _, warning := range s.Info.Warnings {
		s.Observer.Notice(warning)
	}
	s.Signal = input.NewMonitor(s.Info, s.Events, s.Gate)
	source := s.source
	s.Signal.Fault = func() error { return amplifier.Fault(source) }
	s.Signal.Sleep = s.sleep
	s.input = input.Live{Monitor: s.Signal}
	if s.Clock.IsSimulated() {
		s.input = input.Simulated{Monitor: s.Signal, Poll: s.Virtual.Poll}
	}
	return nil
}

func (s *Session) startWorkers(relay *output.Relay) {
	s.Events.Deliver(s.ctx, &s.workers)
	for _, to := range s.Outputs {
		command := s.Gate.Outgoing
		if _, isKeys := to.(output.Striker); isKeys {
			command = s.Gate.OutgoingKeys
		}
		relay.AddOutput(s.ctx, to, command, s.Gate.Watch())
	}
	for _, trigger := range s.Triggers {
		relay.AddTrigger(s.ctx, trigger)
	}
	if s.source != nil {
		s.workers.Go(func() { s.cancel(s.Signal.Acquire(s.ctx, s.source)) })
	}
	if s.Video != nil {
		s.workers.Go(func() { s.Video.Run(s.ctx, &s.Display.Video, s.Clock.Now, s.Events.Alarm) })
	}
	// This is beside the render loop, so that the robot stops even while the window is stalled.
	s.repeat(worldPeriod, s.moveWorld)
	s.repeat(monotonic.WatchEvery, s.sleep.Watch)
}

// repeat has a goroutine of its own do something until the session ends.
func (s *Session) repeat(period time.Duration, do func()) {
	s.workers.Go(func() {
		for ticks := time.Tick(period); ; do() {
			select {
			case <-s.ctx.Done():
				return
			case <-ticks:
			}
		}
	})
}

// moveWorld lets the virtual participant make up its mind, and the built-in robot obey.
func (s *Session) moveWorld() {
	now := s.Clock.Now()
	s.Watcher.Think(now)
	if s.Arena == nil {
		return
	}
	move := Move(s.Arena.Advance)
	if own := s.move.Load(); own != nil {
		move = *own
	}
	move(now, s.Gate.Command(now).Action)
	s.paint(now)
}

// paint draws the arena if anyone could see it: the participant, or in real time the operator.
func (s *Session) paint(now time.Duration) {
	if s.Window != nil || !s.Clock.IsSimulated() {
		s.Arena.Paint(&s.Display.Video, now)
	}
}

// IsLive reports whether the signal answers what is shown now, as a replay's does not.
func (s *Session) IsLive() bool { return s.Signal != nil }

// HasSignal reports whether a live one is coming now. In simulated time it comes only during runs.
func (s *Session) HasSignal() bool {
	flow := s.Signal.Flow()
	return s.Clock.IsSimulated() || flow.Samples > 0 && s.Clock.Now()-flow.Newest() < input.UsualSilence
}

// MonitorName returns that of Fovea's own window, or "" if there is none.
func (s *Session) MonitorName() string {
	if s.window == nil {
		return ""
	}
	return s.window.MonitorName()
}

// Desktop returns where the targets' window lies over the other programs, as [render.Window.Bounds]
// does. It is false unless the video is the desktop. Any goroutine may call it.
func (s *Session) Desktop() (image.Rectangle, bool) {
	if !s.isDesktop || s.window == nil {
		return image.Rectangle{}, false
	}
	return s.window.Bounds(), true
}

// IsComposited reports whether a compositor blends the targets with the desktop.
func (s *Session) IsComposited() bool { return s.window != nil && s.window.IsComposited() }

// IsPerson reports whether a real participant is connected.
func (s *Session) IsPerson() bool { return s.IsLive() && !s.Info.Simulated }

// Context ends with the session.
func (s *Session) Context() context.Context { return s.ctx }

// Close ends the goroutines, and closes the amplifier, the outputs and the window. Its error says which
// robot did not confirm its stop.
func (s *Session) Close() error {
	s.cancel(safety.ErrStopped)
	s.workers.Wait()
	if s.source != nil {
		if err := s.source.Close(); err != nil {
			s.Observer.Notice(fmt.Sprintf("The amplifier may still be running: %v.", err))
		}
	}
	s.source = nil
	return s.close()
}
