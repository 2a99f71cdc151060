package systemtest

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fovea/decode"
	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// accuracyOn calibrates and evaluates behind a monitor, with windows of one cycle.
func accuracyOn(t *testing.T, hz float64, change func(*monitor)) (float64, *recorder) {
	timing := brief()
	timing.Cycles, timing.Trials, timing.Flicker = 50, 24, 3500*time.Millisecond
	config, w := virtualConfig(t, goodParticipant(0))
	change(attachMonitor(&config, hz))
	s := start(t, config)
	model := must(s.Calibrate(timing, decode.Options{}))
	must(s.Evaluate(timing, model))
	return study{evaluation: w.lastRecording()}.score(t, model, cycle).Accuracy, w
}

func TestDecodingHoldsOnAnyMonitor(t *testing.T) {
	slow.Test(t)
	usual, _ := accuracyOn(t, 60, func(*monitor) {})
	if usual < 0.95 {
		t.Fatalf("the accuracy at 60 Hz is %.3f", usual)
	}
	// The virtual participant responds less to a faster code, whatever the decoder does.
	for name, c := range map[string]struct {
		hz, reportedHz, lateShare, mayLose float64
		notice                             string
	}{
		"59.94 Hz":    {59.94, 60, 0, 0.03, "59.94 bit/s"},
		"75 Hz":       {75, 75, 0, 0.05, "75.00 bit/s"},
		"100 Hz":      {100, 100, 0, 0.03, "50.00 bit/s"},
		"144 Hz":      {144, 144, 0, 0.05, "72.0"},
		"165 Hz":      {165, 165, 0, 0.03, "55.0"},
		"misreported": {60, 144, 0, 0.03, "reported 144 Hz but flips at 60.0"},
		"two blanks":  {60, 120, 0, 0.03, "every swap takes 2 blanks"},
		"5 % late":    {60, 60, 0.05, 0.02, "60.00 bit/s"},
	} {
		got, w := accuracyOn(t, c.hz, func(m *monitor) {
			m.reportedHz, m.lateShare = c.reportedHz, c.lateShare
		})
		t.Logf("simulated, %s: %.1f %% against %.1f %%", name, 100*got, 100*usual)
		if got < usual-c.mayLose || !w.heard(c.notice) {
			t.Errorf("%s: accuracy %.3f against %.3f; notices %q", name, got, usual, w.notices)
		}
	}
}

func brokenSwaps(m *monitor) map[string]func(time.Duration) bool {
	after := func(least, spread time.Duration) func(time.Duration) bool {
		return func(now time.Duration) bool {
			m.clock.SleepUntil(now + least + time.Duration(m.random.Int64N(int64(spread))))
			return true
		}
	}
	return map[string]func(time.Duration) bool{
		"at once":          after(200*time.Microsecond, 100*time.Microsecond),
		"variable refresh": after(8*time.Millisecond, 13*time.Millisecond),
	}
}

func TestWithoutVsyncOnlyTheVirtualParticipantIsStimulated(t *testing.T) {
	slow.Test(t)
	settings := map[string]string{"at once": "sync to vblank", "variable refresh": "G-Sync"}
	for name, setting := range settings {
		synctest.Test(t, func(t *testing.T) {
			config, _ := virtualConfig(t, participant.Profile{})
			config.Clock, config.AcceptFlicker = monotonic.RealTime(), true
			config.Source = session.Source{Open: openSilent}
			m := attachMonitor(&config, 60)
			m.wait = brokenSwaps(m)[name]
			_, err := session.Start(t.Context(), config)
			if err == nil || !strings.Contains(err.Error(), setting) || m.lit > 0 ||
				m.clock.Now() > 5*time.Second {
				t.Errorf("%s: after %v and %d lit frames: %v", name, m.clock.Now(), m.lit, err)
			}
		})
		config, w := virtualConfig(t, participant.Profile{})
		m := attachMonitor(&config, 60)
		m.wait = brokenSwaps(m)[name]
		if _, err := start(t, config).Calibrate(brief(),
			decode.Options{},
		); err != nil ||
			!w.heard("timer") {
			t.Errorf("%s: %v; notices %q", name, err, w.notices)
		}
	}
}

func TestLosingVsyncEndsARealParticipantsRun(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		config, _ := virtualConfig(t, participant.Profile{})
		config.Clock, config.AcceptFlicker = monotonic.RealTime(), true
		config.Source = session.Source{Open: openSilent}
		m := attachMonitor(&config, 60)
		m.wait = func(now time.Duration) bool {
			return now > 5*time.Second && brokenSwaps(m)["at once"](now)
		}
		_, err := start(t, config).Calibrate(brief(), decode.Options{})
		if err == nil || !strings.Contains(err.Error(), "vsync") || m.clock.Now() > 5100*time.Millisecond ||
			isLit(m.last.Levels) {
			t.Errorf("after %v: %v", m.clock.Now(), err)
		}
	})
}

func TestFlickerNeedsConfirming(t *testing.T) {
	for name, c := range map[string]struct {
		layout  *paradigm.Layout
		isReal  bool
		refused bool
	}{
		"virtual, under": {drive(), false, false},
		"virtual, above": {goldGrid(8, 4), false, true},
		"real, under":    {drive(), true, true},
	} {
		for _, accepted := range []bool{false, true} {
			synctest.Test(t, func(t *testing.T) {
				config, _ := virtualConfig(t, participant.Profile{})
				config.Clock, config.Layout, config.AcceptFlicker = monotonic.RealTime(), c.layout, accepted
				if attachMonitor(&config, 60); c.isReal {
					config.Source = session.Source{Open: openSilent}
				}
				s, err := session.Start(t.Context(), config)
				if err == nil {
					s.Close()
				}
				if (err != nil) != (c.refused && !accepted) ||
					err != nil && !strings.Contains(err.Error(), "--accept-flicker") {
					t.Errorf("%s, accepted %t: %v", name, accepted, err)
				}
			})
		}
	}
}

func TestAChangeOfTheDisplayEndsTheRun(t *testing.T) {
	for want, change := range map[string]func(*monitor){
		"above the flash thresholds": func(m *monitor) { m.distanceCm = 20 },
		"the display went from 60.0": func(m *monitor) { m.hz = 50 },
	} {
		config, _ := virtualConfig(t, participant.Profile{})
		m := attachMonitor(&config, 60)
		m.wait = func(now time.Duration) bool {
			if now > 4*time.Second {
				change(m)
			}
			return false
		}
		_, err := start(t, config).Calibrate(brief(), decode.Options{})
		if err == nil || !strings.Contains(err.Error(), want) || isLit(m.last.Levels) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTargetsThatHideEachOtherAreRefused(t *testing.T) {
	config, _ := virtualConfig(t, participant.Profile{})
	config.Layout.Targets[1].Centre = config.Layout.Targets[0].Centre
	if _, err := session.Start(t.Context(), config); err == nil ||
		!strings.Contains(err.Error(), "reaches over") {
		t.Errorf("got %v", err)
	}
}
