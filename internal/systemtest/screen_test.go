package systemtest

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/display"
	"fovea/internal/monotonic"
	"fovea/internal/record"
	"fovea/internal/remote"
	"fovea/internal/session"
	"fovea/internal/sim/participant"
	"fovea/internal/task"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
	"fovea/render"
)

// hide gives a monitor one swap a second for a while, on X's fake blanks, and counts the lit ones.
func hide(m *monitor, from, until time.Duration) (lit *int) {
	lit = new(int)
	m.wait = func(now time.Duration) bool {
		if now < from || now > until {
			return false
		}
		if isLit(m.last.Levels) {
			*lit++
		}
		m.clock.SleepUntil(now.Truncate(time.Second) + time.Second + time.Duration(m.random.IntN(1e6)))
		return true
	}
	return lit
}

func recorded(r *record.Recording, kind, part string) bool {
	return slices.ContainsFunc(r.Events, func(e record.Event) bool {
		return e.Kind == kind && strings.Contains(e.Text, part)
	})
}

func TestAHiddenWindowPausesTheRunUntilItLocksAgain(t *testing.T) {
	for _, from := range []time.Duration{0, 6300 * time.Millisecond} {
		synctest.Test(t, func(t *testing.T) {
			config, w, m := liveConfig(t)
			config.Source, config.AcceptFlicker = session.Source{
				Open: new(steadyAmplifier).on(config.Clock),
			}, true
			until := from + 20*time.Second
			litWhileHidden, s := hide(m, from, until), start(t, config)
			run := session.Run{Run: display.Run{Run: paradigm.FreeRun(paradigm.Timing{}, 10*time.Second)}}
			if _, err := s.Record(run); err != nil {
				t.Fatal(err)
			}
			r, flickered := w.lastRecording(), 0
			for _, f := range r.Frames {
				if f.Trial != 0 {
					flickered++
				}
				if f.Trial != 0 && f.Time > from+2*time.Second && f.Time < until+900*time.Millisecond {
					t.Fatalf("flicker at %v", f.Time)
				}
			}
			if *litWhileHidden > 2 || math.Abs(float64(flickered)-600) > 5 || !s.Display.Shown().HasVsync {
				t.Errorf("%d lit frames while hidden, and %d of flicker", *litWhileHidden, flickered)
			}
			isRecorded := recorded(r, record.AlarmEvent, "hidden") && recorded(r, record.NoticeEvent, "again")
			if !w.heard("uncover the window") || !w.heard("steadily again") || from > 0 && !isRecorded {
				t.Errorf("notices %q, events %v", w.notices, r.Events)
			}
		})
	}
}

// throttledHost is an overlay whose window is hidden from the 2nd second to the 12th.
type throttledHost struct {
	frames chan paradigm.Frame
	trial  atomic.Int64
}

func (h *throttledHost) Set(state remote.State)        { h.trial.Store(int64(state.Trial)) }
func (h *throttledHost) Frames() <-chan paradigm.Frame { return h.frames }

func (*throttledHost) Status() remote.Status {
	return remote.Status{RefreshHz: 60, Viewing: new(display.Headless).Viewing()}
}

func TestAHiddenHostPausesTheRunToo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		config, w := virtualConfig(t, participant.Profile{})
		host, asked := &throttledHost{frames: make(chan paradigm.Frame, 2000)}, map[int64]bool{}
		config.Clock, config.Source, config.Host = monotonic.RealTime(), session.Source{}, host
		go func() {
			for blank := int64(1); blank < 20*60; blank++ {
				if blank > 2*60 && blank < 12*60 {
					blank += 59
				}
				config.Clock.SleepUntil(time.Duration(blank) * time.Second / 60)
				asked[blank/60] = host.trial.Load() != 0
				host.frames <- paradigm.Frame{
					Time: config.Clock.Now(), Blank: blank, Levels: make([]float32, 4),
				}
			}
		}()
		err := task.Show(start(t, config).Session, 5*time.Second)
		time.Sleep(20 * time.Second)
		synctest.Wait()
		if err != nil || !asked[1] || asked[8] || !asked[13] || !w.heard("uncover the window") {
			t.Errorf("%v; flicker was asked for in %v; notices %q", err, asked, w.notices)
		}
	})
}

func TestCheckDoesNotWaitForAHiddenWindow(t *testing.T) {
	config, _ := virtualConfig(t, participant.Profile{})
	config.IsCheck, config.Source = true, session.Source{}
	hide(attachMonitor(&config, 60), 3*time.Second, time.Hour)
	if _, err := task.Check(start(t, config).Session, 6*time.Second); !errors.Is(err, display.ErrHidden) {
		t.Errorf("got %v", err)
	}
}

func TestALostMonitorEndsTheFlickerWithAnAlarm(t *testing.T) {
	config, w := virtualConfig(t, participant.Profile{})
	m := attachMonitor(&config, 60)
	m.wait = func(time.Duration) bool {
		if m.lit == 100 {
			m.err = render.ErrMonitorLost
		}
		return false
	}
	s := start(t, config)
	_, err := s.Calibrate(brief(), decode.Options{})
	if !errors.Is(err, render.ErrMonitorLost) || m.lit != 100 || isLit(m.last.Levels) ||
		!recorded(w.lastRecording(), record.AlarmEvent, "monitor was unplugged") {
		t.Errorf("after %d lit frames: %v; notices %q", m.lit, err, w.notices)
	}
	if err := s.Busy("", func(context.Context) error { return nil }); err != nil {
		t.Errorf("the report is not written: %v", err)
	}
}

func TestTheRecordingSaysWhatTimedItsFrames(t *testing.T) {
	const never = math.MaxInt64
	for _, c := range []struct {
		wrongFrom int64 // the blank from which the driver's count stands still, or -1 for no driver
		want      string
	}{{-1, "swaps"}, {0, "swaps"}, {never, "DWM"}, {240, "DWM"}} {
		config, w := virtualConfig(t, participant.Profile{})
		if m := attachMonitor(&config, 60); c.wrongFrom >= 0 {
			m.driver = func(blank int64, age time.Duration) render.Stamp {
				return render.Stamp{Source: "DWM", Count: min(blank, c.wrongFrom), Age: age}
			}
		}
		run := session.Run{Run: display.Run{Run: paradigm.FreeRun(paradigm.Timing{}, 4*time.Second)}}
		must(start(t, config).Record(run))
		r, worst := w.lastRecording(), 0.0
		for _, f := range r.Frames {
			worst = max(worst, math.Abs(math.Remainder(f.Time.Seconds(), 1.0/60)))
		}
		if r.Noted().FrameTiming != c.want || (worst < 1e-6) != (c.wrongFrom == never) || worst > 0.001 ||
			w.heard("implausible") != (c.wrongFrom == 0 || c.wrongFrom == 240) ||
			recorded(r, record.NoticeEvent, "implausible") != (c.wrongFrom == 240) {
			t.Errorf("%+v: timed by %s, to %g s; notices %q", c, r.Noted().FrameTiming, worst, w.notices)
		}
	}
}

func TestABrightMonitorNeedsConfirming(t *testing.T) {
	for cdM2, isRefused := range map[float64]bool{0: false, 300: false, 600: true} {
		config, _ := virtualConfig(t, participant.Profile{})
		config.Layout, config.BrightnessCdM2 = goldGrid(8, 4).Subdued(), cdM2
		attachMonitor(&config, 60)
		s, err := session.Start(t.Context(), config)
		if err == nil {
			s.Close()
		}
		if (err != nil) != isRefused {
			t.Errorf("at %g cd/m²: %v", cdM2, err)
		}
	}
}

// sleeper is the clock of a computer that can sleep: it jumps, and no timer has run meanwhile.
type sleeper struct {
	monotonic.Clock
	slept atomic.Int64
}

func (c *sleeper) Now() time.Duration          { return c.Clock.Now() + time.Duration(c.slept.Load()) }
func (c *sleeper) SleepUntil(at time.Duration) { time.Sleep(at - c.Now()) }

// steadyAmplifier gives 50 samples a second, one at a time, and catches up when it has fallen behind.
type steadyAmplifier struct {
	silentAmplifier
	clock     monotonic.Clock
	last      time.Duration
	goneUntil atomic.Int64
}

func (a *steadyAmplifier) on(clock monotonic.Clock) func(context.Context) (acquisition.Source, error) {
	return func(context.Context) (acquisition.Source, error) {
		a.clock, a.last = clock, clock.Now()
		return a, a.failure()
	}
}

func (a *steadyAmplifier) failure() error {
	if a.clock.Now() < time.Duration(a.goneUntil.Load()) {
		return errors.New("no such device")
	}
	return nil
}

func (a *steadyAmplifier) Read(ctx context.Context) (acquisition.Block, error) {
	a.last += 20 * time.Millisecond
	a.clock.SleepUntil(a.last)
	block := acquisition.Block{
		Times: []time.Duration{a.last}, Samples: []float32{0}, Arrival: a.clock.Now(),
	}
	return block, errors.Join(ctx.Err(), a.failure())
}

func TestTheAmplifierIsBlamedAfterASleepOnlyIfItStaysAway(t *testing.T) {
	const asleep = time.Minute
	for goneFor, isBlamed := range map[time.Duration]bool{
		0: false, 3 * time.Second: false, asleep: true,
	} {
		synctest.Test(t, func(t *testing.T) {
			config, w := virtualConfig(t, participant.Profile{})
			clock, amp := &sleeper{Clock: monotonic.RealTime()}, new(steadyAmplifier)
			config.Clock, config.Source = clock, session.Source{Open: amp.on(clock)}
			s := start(t, config)
			time.Sleep(time.Second + time.Millisecond)
			amp.goneUntil.Store(int64(clock.Now() + asleep + goneFor))
			clock.slept.Add(int64(asleep))
			time.Sleep(time.Second)
			if err := s.Arm(); err != nil {
				t.Error(err)
			}
			time.Sleep(15 * time.Second)
			if !w.heard("slept, or Fovea was suspended, for 60 s") || w.heard("amplifier") != isBlamed {
				t.Errorf("gone for %v: %q", goneFor, w.notices)
			}
		})
	}
}

func TestNoCommandOutlivesASleep(t *testing.T) {
	slow.Test(t)
	model := goodModel(t)
	synctest.Test(t, func(t *testing.T) {
		config, w := virtualConfig(t, goodParticipant(0))
		clock := &sleeper{Clock: monotonic.RealTime()}
		config.Clock = clock
		m := attachMonitor(&config, 60)
		s := start(t, config)
		var woke, nextCommand time.Duration
		m.wait = func(now time.Duration) bool {
			if woke == 0 && s.Gate.Command(now).Target != paradigm.Idle {
				clock.slept.Add(int64(10 * time.Second))
				woke = clock.Now()
			}
			if woke > 0 && nextCommand == 0 && s.Gate.Command(clock.Now()).Target != paradigm.Idle {
				nextCommand = clock.Now()
			}
			return false
		}
		if err := s.Free(brief(), 20*time.Second, model); err != nil {
			t.Fatal(err)
		}
		if nextCommand < woke+time.Second || !recorded(w.lastRecording(), record.AlarmEvent, "slept") ||
			w.heard("hidden") || w.heard("bursts") {
			t.Errorf("woke at %v, and commanded at %v; notices %q", woke, nextCommand, w.notices)
		}
	})
}
