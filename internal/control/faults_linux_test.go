package control

import (
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"fovea/internal/testutil/leaktest"
	"fovea/internal/testutil/slow"
)

// limitFiles makes writes fail as on a full disk, once a file has a size.
func limitFiles(t *testing.T, bytes uint64) (lift func()) {
	var before syscall.Rlimit
	set := func(limit syscall.Rlimit) {
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
			t.Fatal(err)
		}
	}
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &before); err != nil {
		t.Fatal(err)
	}
	set(syscall.Rlimit{Cur: bytes, Max: before.Max})
	lift = func() { set(before) }
	t.Cleanup(lift)
	return lift
}

func TestAFullDiskRaisesAnAlarmAndTheSessionGoesOn(t *testing.T) {
	slow.Test(t)
	serve(t, t.TempDir(), func(s served) {
		s.connect("P1", "sim:ecog") // 100 kB a second
		lift := limitFiles(s.t, 700e3)
		began, state := time.Now(), s.finish(Order{Do: Calibrate})
		taken, r := time.Since(began), s.lastRecording()
		isAboutTheDisk := func(e Entry) bool { return strings.Contains(e.Text, "recording failed") }
		if !slices.ContainsFunc(state.Alarms, isAboutTheDisk) || state.Activity != Ready ||
			s.Live().Flickering || r.Duration < 5*time.Second || taken > r.Duration+time.Second {
			t.Errorf("%v of %v were recorded, and then %s with %+v",
				r.Duration, taken, state.Activity, state.Alarms)
		}
		lift()
		s.order(Order{Do: Calibrate})
		time.Sleep(9 * time.Second)
		if state = s.finish(Order{Do: Stop}); state.Failure != "" || len(s.lastRecording().Warnings) > 0 {
			t.Errorf("with room again: %q, %q", state.Failure, s.lastRecording().Warnings)
		}
	})
}

func TestAHundredRunsAndTwentyConnectionsLeakNothing(t *testing.T) {
	slow.Test(t)
	serve(t, t.TempDir(), func(s served) {
		var used []leaktest.Usage
		for range 20 {
			s.connect("P1", "sim")
			for _, run := range []Verb{Calibrate, Use, Calibrate, Use, Use} {
				s.order(Order{Do: run})
				time.Sleep(300 * time.Millisecond)
				if state := s.finish(Order{Do: Stop}); state.Failure != "" {
					t.Fatal(state.Failure)
				}
			}
			s.finish(Order{Do: Disconnect})
			used = append(used, leaktest.Measure())
		}
		early, late := used[2], used[len(used)-1]
		if len(s.Runs()) != 100 || late.HeapMB > early.HeapMB+0.5 || late.Files > early.Files ||
			late.Goroutines > early.Goroutines {
			t.Errorf("%d runs took the usage from %+v to %+v", len(s.Runs()), early, late)
		}
	})
}
