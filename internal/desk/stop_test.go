package desk

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/rig"
	"fovea/paradigm"
)

// stopper sends STOP at one moment: a time, or else the nth thing that the terminal is told. Training
// and reports take no fake time, so only the second kind can fall within them.
type stopper struct {
	quiet
	desk      *Desk
	countdown atomic.Int64
	once      sync.Once
	stopped   chan struct{}
}

func (s *stopper) stop() {
	s.once.Do(func() {
		_ = s.desk.Obey(Order{Do: Stop})
		close(s.stopped)
	})
}

func (s *stopper) count() {
	if s.countdown.Add(-1) == 0 {
		s.stop()
	}
}

func (s *stopper) Notice(string)         { s.count() }
func (s *stopper) Saved(string)          { s.count() }
func (s *stopper) Trained(*decode.Model) { s.count() }

func TestStopAtAnyMomentHoldsUntilANewStart(t *testing.T) {
	t.Setenv("DISPLAY", "")
	var model *decode.Model
	sit(t, t.TempDir(), func(s sitting) {
		s.connect("P1", "sim:strong")
		s.finish(Order{Do: Calibrate})
		model, _ = offline.LoadModel(s.savedModel)
	})
	others := []Order{{Do: Arm, On: true}, {Do: Pause, On: true}, {Do: Pause}, {Do: Adapt}, {Do: Acknowledge}}
	for i, name := range []string{
		"calibrate", "tune", "evaluate", "use", "track", "calibrate,free", "tune,evaluate,track", "keyboard,free",
	} {
		for seed := range uint64(4) {
			t.Run(fmt.Sprint(name, "/", seed), func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					random, s := rand.New(rand.NewPCG(seed, uint64(i))), &stopper{stopped: make(chan struct{})}
					timing := paradigm.Timing{Settle: 1e9, Cycles: 12, Trials: 4, Rest: 5e8, Flicker: 2e9}
					setup := rig.Setup{Source: "sim:strong", Headless: true}
					s.desk = New(Options{
						DataDir: t.TempDir(), Terminal: s, Setup: setup, Model: model,
						Timing: func(*paradigm.Layout, string) paradigm.Timing { return timing },
					})
					d := sitting{s.desk, t}
					var serving sync.WaitGroup
					t.Cleanup(serving.Wait)
					if runs := strings.Split(name, ","); len(runs) > 1 {
						serving.Go(func() { _ = d.Follow(t.Context(), runs, 5*time.Second, func() error { return nil }) })
					} else {
						serving.Go(func() { _ = d.Serve(t.Context()) })
						d.finish(Order{Do: Connect, Setup: &setup})
						d.order(Order{Do: Verb(name)})
					}
					wait := time.Duration(random.Int64N(int64(40 * time.Second)))
					if seed%2 == 0 {
						s.countdown.Store(1 + int64(seed))
						wait = 45 * time.Second
					}
					time.AfterFunc(wait, s.stop)
					for isStopped := false; !isStopped; {
						select {
						case <-s.stopped:
							isStopped = true
						case <-time.After(3 * time.Second):
							_ = d.Obey(others[random.IntN(len(others))])
						}
					}
					time.Sleep(2*time.Second/60 + time.Millisecond) // the frame that is drawn, and then a still one
					for range 300 {
						_ = d.Obey(others[random.IntN(len(others))])
						if live := d.Live(); live.Flickering || live.Armed {
							t.Fatalf("after STOP: %+v", live)
						}
						time.Sleep(20 * time.Millisecond)
					}
				})
			})
		}
	}
}

func TestTuningCanBePausedAndItsRateAndModelAreKept(t *testing.T) {
	dataDir := t.TempDir()
	fast, _ := paradigm.BuiltIn("drive")
	fast.BitRate = 120 // to which the virtual participant responds far less
	setup := rig.Setup{Participant: "P1", Source: "sim:strong", Headless: true, Video: "none"}
	setup.UseLayout("fast", fast)
	var tuned State
	sit(t, dataDir, func(s sitting) {
		s.finish(Order{Do: Connect, Setup: &setup})
		s.order(Order{Do: Tune})
		time.Sleep(30 * time.Second)
		s.order(Order{Do: Pause, On: true})
		time.Sleep(time.Second)
		if state, _ := s.State(); state.Activity != Calibrating || state.Recordings != 1 || s.Live().Flickering {
			t.Errorf("paused at the second rate: %s, %+v", state.Activity, s.Live())
		}
		tuned = s.finish(Order{Do: Pause})
	})
	last, _ := LastSetup(dataDir)
	layout, err := last.ShownLayout()
	if err != nil || layout.BitRate == 120 || !strings.Contains(tuned.Calibration.Name, fmt.Sprint(layout.BitRate)) {
		t.Fatalf("the set-up was saved at %g bit/s (%v), with a model %s", layout.BitRate, err, tuned.Calibration.Name)
	}
	sit(t, dataDir, func(s sitting) {
		back := s.finish(Order{Do: Connect, Setup: &last})
		if back.Calibration.Figures != tuned.Calibration.Figures {
			t.Errorf("came back with %+v, and not %+v", back.Calibration.Figures, tuned.Calibration.Figures)
		}
	})
}
