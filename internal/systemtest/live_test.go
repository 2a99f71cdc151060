package systemtest

import (
	"errors"
	"math"
	"os"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/display"
	"fovea/internal/monotonic"
	"fovea/internal/record"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/internal/sim/arena"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// liveConfig runs the goroutines of real time. Inside synctest its clock is fake all the same.
func liveConfig(t *testing.T) (session.Config, *recorder, *monitor) {
	config, w := virtualConfig(t, goodParticipant(0))
	config.Clock = monotonic.RealTime()
	return config, w, attachMonitor(&config, 60)
}

func decodedAgain(t *testing.T, r *record.Recording, model *decode.Model) []decode.Decision {
	decisions := must(analysis.Decisions(t.Context(), r, model, decode.Rule{Mode: decode.Continuous}))
	for i := range decisions {
		decisions[i].Time -= r.Start
	}
	return decisions
}

func TestLiveReplayAndOfflineDecideAlike(t *testing.T) {
	model := goodModel(t)
	synctest.Test(t, func(t *testing.T) {
		config, w, m := liveConfig(t)
		m.lateShare = 0.03
		if err := start(t, config).Free(brief(), 30*time.Second, model); err != nil {
			t.Fatal(err)
		}
		live, r := w.decisions, w.lastRecording()
		if len(live) < 6 || len(r.Decisions) != len(live) ||
			!slices.Equal(live, decodedAgain(t, r, model)) {
			t.Fatalf("live %v, offline %v", live, decodedAgain(t, r, model))
		}

		config, w, m = liveConfig(t)
		config.Source = session.Source{Replay: r}
		var borders []string
		m.wait = func(time.Duration) bool {
			borders = append(borders, m.last.Feedback)
			return false
		}
		if err := start(t, config).Free(brief(), 0, model); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(w.decisions, live) ||
			!slices.Equal(decodedAgain(t, w.lastRecording(), model), live) {
			t.Errorf("replay %v, live %v", w.decisions, live)
		}
		for _, d := range live {
			if !slices.Contains(borders, d.Target) {
				t.Errorf("the border never showed %s", d.Target)
			}
		}
	})
}

func TestABlockedSwapStopsTheRobotAndTheRunResumes(t *testing.T) {
	slow.Test(t)
	model := goodModel(t)
	synctest.Test(t, func(t *testing.T) {
		config, w, m := liveConfig(t)
		config.Arena = arena.New(arena.PaperSpeedCmPerS)
		var atStall, soonAfter, atResume float64
		m.wait = func(time.Duration) bool {
			if at := config.Arena.Status().ProgressCm; atStall == 0 && at > 2 &&
				m.last.Feedback == "forward" {
				time.Sleep(300 * time.Millisecond)
				atStall, soonAfter = at, config.Arena.Status().ProgressCm
				time.Sleep(9700 * time.Millisecond)
				atResume = config.Arena.Status().ProgressCm
			}
			return false
		}
		if err := start(t, config).Free(brief(), 12*time.Second, model); err != nil {
			t.Fatal(err)
		}
		end := config.Arena.Status().ProgressCm
		if soonAfter <= atStall || atResume != soonAfter || end < atResume+2 {
			t.Errorf("the robot was at %g, %g, %g and %g cm", atStall, soonAfter, atResume, end)
		}
		r := w.lastRecording()
		if d := must(r.Describe()); d.Gaps > 0 || d.Trials != 2 || d.Seconds < 22 {
			t.Errorf("the recording has %d gaps and %d trials in %g s", d.Gaps, d.Trials, d.Seconds)
		}
		if !slices.Equal(w.decisions, decodedAgain(t, r, model)) {
			t.Errorf("live %v, offline %v", w.decisions, decodedAgain(t, r, model))
		}
	})
}

func TestEscapeEndsTheFlickerAndKeepsTheRecording(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		config, w, m := liveConfig(t)
		m.wait = func(time.Duration) bool {
			m.input.Quit = m.lit == 100
			return false
		}
		_, err := start(t, config).Calibrate(brief(), decode.Options{})
		if !errors.Is(err, safety.ErrStopped) || m.lit != 100 || isLit(m.last.Levels) {
			t.Errorf("after %d lit frames: %v", m.lit, err)
		}
		if r := w.lastRecording(); len(paradigm.Trials(r.Frames)) != 1 || r.Duration < 4*time.Second {
			t.Errorf("%v were recorded", r.Duration)
		}
	})
}

func TestTheMouseTakesOverTheGaze(t *testing.T) {
	slow.Test(t)
	config, w := virtualConfig(t, goodParticipant(0))
	config.Arena = arena.New(arena.PaperSpeedCmPerS)
	gazeAt(&config, drive().Targets[2].Centre)
	s := start(t, config)
	// The calibration is on another target, and would fail if the mouse counted there.
	if err := s.Free(brief(), 6*time.Second,
		must(s.Calibrate(brief(), decode.Options{}))); err != nil {
		t.Fatal(err)
	}
	if len(w.decisions) == 0 || w.decisions[0].Target != "backward" {
		t.Errorf("got %v", w.decisions)
	}
}

func TestClosedEyesChewingAndASeizureGiveNoCommand(t *testing.T) {
	slow.Test(t)
	model := goodModel(t)
	for _, state := range []participant.State{
		participant.Alert, participant.EyesClosed, participant.Chewing, participant.Seizure,
	} {
		config, w := virtualConfig(t, goodParticipant(0))
		gazeAt(&config, paradigm.Point{X: 0.5, Y: 0.5})
		s := start(t, config)
		s.virtual().SetState(state)
		if err := s.Free(brief(), 3*time.Minute, model); err != nil || len(w.decisions) > 0 {
			t.Errorf("state %d: %v, %v", state, w.decisions, err)
		}
	}
}

func TestAHundredRunsLeakNothing(t *testing.T) {
	slow.Test(t)
	model := goodModel(t)
	openFiles := func() int {
		files, _ := os.ReadDir("/dev/fd")
		return len(files)
	}
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	before := openFiles()
	synctest.Test(t, func(t *testing.T) {
		config, w, _ := liveConfig(t)
		s := start(t, config)
		for range 100 {
			if err := s.Free(brief(), 200*time.Millisecond, model); err != nil {
				t.Fatal(err)
			}
		}
		if slices.Sort(w.saved); len(slices.Compact(w.saved)) != 100 {
			t.Error("runs share a file")
		}
	})
	if after := openFiles(); after > before {
		t.Errorf("%d files were open, and now %d are", before, after)
	}
}

type nobody struct{ display.Viewer }

func (nobody) Look(*paradigm.Scene, display.Surface) {}
func (nobody) See(time.Duration)                     {}

// renderLoop returns a function that plays so many frames into a pipeline's queues, with a command
// standing. On one processor the queues' goroutines seldom get a turn meanwhile.
func renderLoop(t testing.TB, config session.Config, isUnwatched bool,
) func(frames int) (allocated uint64, taken time.Duration) {
	s := start(t, config)
	if isUnwatched {
		s.Display.Viewer, s.Display.AfterFrame = nobody{s.Watcher}, nil
	}
	command := []decode.Decision{{Target: config.Layout.Targets[1].ID}}
	return func(frames int) (allocated uint64, taken time.Duration) {
		p := must(s.OpenPipeline(session.Run{}, s.Layout, func(error) {}))
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		q, shown := p.StartQueues(), 0
		var began time.Time
		s.Gate.Advance(s.Clock.Now(), 0, command)
		ends := func(paradigm.Phase) bool {
			if shown++; shown == 10 { // the first frames size the buffers
				allocated, began = allocations(), time.Now()
			} else if shown == 10+frames {
				taken, allocated = time.Since(began), allocations()-allocated
			}
			return shown == 10+frames
		}
		run := display.Run{Run: paradigm.FreeRun(paradigm.Timing{}, 0), Ends: ends}
		err := s.Display.Show(t.Context(), run, func(frame paradigm.Frame, progress float64) {
			s.Gate.Advance(frame.Time, 0, nil)
			q.AddFrame(frame, progress)
		})
		q.Close()
		if err := p.Close(err); err != nil {
			t.Fatal(err)
		}
		return allocated, taken
	}
}

// The count is of the whole process, in which another goroutine may get a turn. So the least counts.
func TestTheRenderLoopAllocatesNothing(t *testing.T) {
	config, _ := virtualConfig(t, goodParticipant(0))
	play, least := renderLoop(t, config, false), uint64(math.MaxUint64)
	for range 10 {
		allocated, _ := play(100)
		least = min(least, allocated)
	}
	if least != 0 {
		t.Errorf("%v allocations in a hundred frames", least)
	}
}
