package blank

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/slow"

	"pgregory.net/rapid"
)

const seeds = 4

// eachSeed runs a test on several loops that differ only in their luck.
func eachSeed(t *testing.T, name string, reportedHz float64, test func(*testing.T, *loop)) {
	t.Run(name, func(t *testing.T) {
		for seed := range uint64(seeds) {
			l := newLoop(reportedHz, seed)
			test(t, l)
			if l.disorder > 0 {
				t.Errorf("seed %d: %d blanks or times were out of order", seed, l.disorder)
			}
		}
	})
}

func mustReach(t *testing.T, l *loop, d display, state State, within float64) {
	t.Helper()
	if !l.reach(d, state, within) {
		t.Fatalf("not %v within %g s, but %v at %.2f Hz", state, within, l.State(), l.RefreshHz())
	}
}

func wantRate(t *testing.T, l *loop, hz, tolerance float64) {
	t.Helper()
	if math.Abs(l.RefreshHz()-hz) > tolerance {
		t.Errorf("measured %.4f Hz, want %g", l.RefreshHz(), hz)
	}
}

func wantScore(t *testing.T, frames []frame, least float64) {
	t.Helper()
	if s := judge(frames); s.locked < 1 || !(min(s.counted, s.timed, s.ownBit) >= least) {
		t.Errorf("scored %+v, want always locked and at least %g", s, least)
	}
}

func TestClockLocksToAnyMonitor(t *testing.T) {
	for _, c := range []struct{ hz, reported float64 }{
		{60, 60}, {59.94, 60}, {59.94, 59}, {60, 0}, {50, 50}, {75, 75}, {100, 100}, {120, 0},
		{143.86, 144}, {165, 165}, {240, 0}, {360, 360}, {60, math.NaN()},
	} {
		eachSeed(t, fmt.Sprint(c), c.reported, func(t *testing.T, l *loop) {
			mustReach(t, l, monitorAt(c.hz), Locked, 1.2)
			wantScore(t, l.run(monitorAt(c.hz), 5), 1)
			wantRate(t, l, c.hz, 0.005)
			if l.Warning() != "" || l.Problem() != nil {
				t.Errorf("complained of a good monitor: %q, %v", l.Warning(), l.Problem())
			}
		})
	}
}

func TestClockGoesByWhatItMeasures(t *testing.T) {
	twoBlanks := func(hz float64) display {
		d := monitorAt(hz)
		d.holdBlanks = 1
		return d
	}
	for _, c := range []struct {
		display              display
		reported, hz, within float64
		warning              string
	}{
		{monitorAt(60), 144, 60, 1.2, "reported 144 Hz but flips at 60.0 Hz"},
		{monitorAt(144), 60, 144, 1.2, "reported 60 Hz but flips at 144.0 Hz"},
		{twoBlanks(144), 144, 72, 1.2, "every swap takes 2 blanks"},
		{twoBlanks(60), 60, 30, 3.2, "every swap takes 2 blanks"},
		{twoBlanks(60), 0, 30, 3.2, "only 30.0 frames a second"},
	} {
		eachSeed(t, c.warning, c.reported, func(t *testing.T, l *loop) {
			mustReach(t, l, c.display, Locked, c.within)
			wantRate(t, l, c.hz, 0.05)
			if !strings.Contains(l.Warning(), c.warning) {
				t.Errorf("warned %q", l.Warning())
			}
		})
	}
}

func TestLateFramesKeepTheCodeInPhase(t *testing.T) {
	for _, hz := range []float64{59.94, 144} {
		for _, late := range []float64{0.05, 0.3, 0.7} {
			d := monitorAt(hz)
			d.late = late
			eachSeed(t, fmt.Sprint(hz, late), 0, func(t *testing.T, l *loop) {
				mustReach(t, l, d, Locked, 1.2)
				wantScore(t, l.run(d, 10), 1)
				if warned := strings.Contains(l.Warning(), "late"); warned != (late > 0.2) {
					t.Errorf("warned %q", l.Warning())
				}
			})
		}
	}
}

func TestBusyComputerIsNotTakenForVariableRefresh(t *testing.T) {
	for _, hz := range []float64{60, 120} {
		for name, d := range map[string]display{
			"never prompt":   {draw: between(1, 3), wake: between(0, 3)},
			"long tail":      {draw: between(1, 3), wake: busy(0.5, 2)},
			"slow to draw":   {draw: between(4, 30), wake: busy(0.5, 1.5)},
			"jitter, missed": {draw: between(1, 3), wake: busy(0, 1), late: 0.3},
		} {
			d.hz = hz
			eachSeed(t, fmt.Sprint(hz, name), 0, func(t *testing.T, l *loop) {
				mustReach(t, l, d, Locked, 2)
				wantScore(t, l.run(d, 15), 0.97)
				wantRate(t, l, hz, 0.02)
			})
		}
	}
}

func TestDriverWhoseDelayWandersStillLocks(t *testing.T) {
	eachSeed(t, "60 Hz", 60, func(t *testing.T, l *loop) {
		d := monitorAt(60)
		d.wake = func(*rand.Rand) float64 { return 0.0004 * (1 + math.Sin(9*l.now)) }
		mustReach(t, l, d, Locked, 1.2)
		wantScore(t, l.run(d, 10), 1)
	})
}

func TestClockNamesWhyThereIsNoVsync(t *testing.T) {
	slow.Test(t)
	for name, c := range map[string]struct {
		lowMs, highMs, reported float64
		cause, setting          string
	}{
		"swaps return at once":   {0.02, 0.1, 60, "vsync is off", "sync to vblank"},
		"drawing takes 6 ms":     {5.8, 6.2, 60, "vsync is off", "sync to vblank"},
		"drawing takes a period": {15.7, 17.7, 60, "vsync seems off", "sync to vblank"},
		"variable refresh":       {8, 21, 144, "not steady", "G-Sync"},
		"variable, at 60 Hz":     {8, 21, 60, "not steady", "G-Sync"},
		"virtual display":        {4, 7, 0, "virtual or remote", "use a monitor"},
		"slow virtual display":   {25, 45, 0, "virtual or remote", "use a monitor"},
	} {
		d := withoutVsync(between(c.lowMs, c.highMs))
		wantProblem := func(t *testing.T, l *loop) {
			t.Helper()
			mustReach(t, l, d, Unsynced, 5)
			if text := fmt.Sprint(l.Problem()); !strings.Contains(text, c.cause) ||
				!strings.Contains(text, c.setting) {
				t.Errorf("said %q", text)
			}
		}
		eachSeed(t, name, c.reported, func(t *testing.T, l *loop) {
			if l.reach(d, Locked, 4.5) {
				t.Fatalf("locked at %.2f Hz", l.RefreshHz())
			}
			wantProblem(t, l)
			mustReach(t, l, monitorAt(60), Locked, 4)
			if l.Problem() != nil {
				t.Errorf("with vsync mended, still said %q", l.Problem())
			}
			l.run(monitorAt(60), 5)
			wantProblem(t, l)
		})
	}
}

// Under load, swaps without vsync return on the scheduler's ticks.
func TestSchedulerTicksAreNotTakenForBlanks(t *testing.T) {
	eachSeed(t, "250 Hz", 0, func(t *testing.T, l *loop) {
		if l.reach(display{hz: 250, draw: between(10, 30), wake: between(0, 0.2)}, Locked, 5) {
			t.Errorf("locked at %.2f Hz", l.RefreshHz())
		}
	})
}

func TestClockLocksAgainAfterAStall(t *testing.T) {
	eachSeed(t, "10 s", 60, func(t *testing.T, l *loop) {
		d := monitorAt(59.94)
		frames := l.run(d, 4)
		before := frames[len(frames)-1]
		hidden := d
		hidden.holdBlanks = 600
		after := l.frame(hidden)
		if after.state != Measuring || after.blank-before.blank != 601 || math.Abs(after.errorMs) > 1 {
			t.Errorf("went from %+v to %+v", before, after)
		}
		mustReach(t, l, d, Locked, 1.2)
		wantScore(t, l.run(d, 3), 1)
	})
}

func TestNothingButStallsIsAProblem(t *testing.T) {
	l := newLoop(60, 0)
	mustReach(t, l, withoutVsync(between(1100, 1200)), Unsynced, 5)
	if !strings.Contains(l.Problem().Error(), "uncover the window") {
		t.Errorf("said %q", l.Problem())
	}
}

func TestCrawlingSwapsAreAProblemInGoodTime(t *testing.T) {
	mustReach(t, newLoop(60, 0), withoutVsync(between(600, 900)), Unsynced, 5)
}

func TestClockFollowsTheWindowToAnotherMonitor(t *testing.T) {
	for _, c := range []struct{ from, to, shiftMs float64 }{
		{60, 144, 2}, {144, 60, 2}, {60, 120, 0}, {120, 60, 0}, {60, 59.94, 7}, {60, 60, -2}, {60, 60, 8},
	} {
		eachSeed(t, fmt.Sprint(c), c.from, func(t *testing.T, l *loop) {
			l.run(monitorAt(c.from), 10)
			other := monitorAt(c.to)
			other.phase += c.shiftMs / 1000
			if l.reach(other, Unsynced, 4) {
				t.Fatal(l.Problem())
			}
			wantScore(t, l.run(other, 3), 1)
			wantRate(t, l, c.to, 0.01)
		})
	}
}

func TestClockFollowsAnHourOfDrift(t *testing.T) {
	d := monitorAt(59.94)
	d.wanderPPM, d.late = 100, 0.02
	l := newLoop(60, 0)
	mustReach(t, l, d, Locked, 1.2)
	wantScore(t, l.run(d, 3600), 1)
}

func TestBlanksAndTimesRiseWhateverTheSwaps(t *testing.T) {
	type spell struct {
		count    int
		interval time.Duration
	}
	intervals := []time.Duration{0, 1, 1e5, 4e6, 8e6, 16666667, 16666667, 3e7, 9e8, 2e9, time.Hour}
	spells := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) spell {
		count := rapid.IntRange(1, 120).Draw(t, "count")
		return spell{count, rapid.SampledFrom(intervals).Draw(t, "interval")}
	}), 1, 8)
	rapid.Check(t, func(t *rapid.T) {
		clock := NewClock(rapid.SampledFrom([]float64{0, 60, -1, 1e9}).Draw(t, "reported"))
		at, lastBlank, lastShown := time.Duration(0), int64(-1), time.Duration(-1)
		for _, s := range spells.Draw(t, "spells") {
			for range s.count {
				at += s.interval
				next := clock.Next(at)
				blank, shown := clock.Swapped(at)
				if next <= lastBlank || blank <= lastBlank || shown <= lastShown || !(clock.RefreshHz() > 0) {
					t.Fatalf("after blank %d at %v: meant for %d, shown in %d at %v, at %g Hz",
						lastBlank, lastShown, next, blank, shown, clock.RefreshHz())
				}
				lastBlank, lastShown = blank, shown
			}
		}
	})
}

func TestClockDoesNotAllocate(t *testing.T) {
	for _, d := range []display{monitorAt(144), withoutVsync(between(8, 21))} {
		l := newLoop(60, 0)
		l.run(d, 5)
		if n := testing.AllocsPerRun(1, func() {
			for range 300 {
				l.frame(d)
				_, _ = l.Warning(), l.Problem()
			}
		}); n > 0 {
			t.Errorf("%g allocations in 300 frames while %v", n, l.State())
		}
	}
}

func BenchmarkClock(b *testing.B) {
	l, d := newLoop(144, 0), monitorAt(144)
	for b.Loop() {
		l.frame(d)
	}
}
