package control

import (
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim"
	"fovea/paradigm"
)

// leaveAtHome calibrates, and begins free use of the layout home with errands for the participant.
func (s served) leaveAtHome(errands ...sim.Errand) {
	chosen := setup.Setup{
		Participant: "P1", Source: "sim:strong", Headless: true, Video: "none", AcceptFlicker: true,
	}
	home, _ := paradigm.BuiltIn("home")
	chosen.UseLayout("home", home)
	s.finish(Order{Do: Connect, Setup: &chosen})
	if state := s.finish(Order{Do: Calibrate}); state.Calibration == nil {
		s.t.Fatal(state.Failure)
	}
	s.session.Virtual.Plan(append(errands, sim.Wait(time.Hour))...)
	s.order(Order{Do: Use})
}

func (s served) await(what string, holds func(State, Live) bool) State {
	s.t.Helper()
	for range 1800 {
		time.Sleep(100 * time.Millisecond)
		if state, _ := s.State(); holds(state, s.Live()) {
			return state
		}
	}
	state, _ := s.State()
	s.t.Fatalf("after 3 minutes with no %s, it is %s, with %+v", what, state.Activity, state.Log)
	return state
}

func TestTheParticipantRecalibratesAndGoesOn(t *testing.T) {
	serve(t, t.TempDir(), func(s served) {
		s.leaveAtHome(sim.Choose("start"))
		s.await("new calibration", func(_ State, live Live) bool {
			return live.Status == freeuse.Calibrated
		})
		var kinds []string
		for _, run := range s.Runs() {
			kinds = append(kinds, run.Kind)
		}
		want := []string{paradigm.Free, paradigm.Calibrate, paradigm.Free, paradigm.Calibrate}
		if !slices.Equal(kinds, want) || len(s.options.DataDir.Models("P1")) < 2 {
			t.Errorf("the runs were %q", kinds)
		}
		s.finish(Order{Do: Finish})
	})
}

// breakable is a window whose connection to the display can be lost.
type breakable struct {
	display.Window
	isBroken *atomic.Bool
}

func (breakable) Swap() {
	const frame = time.Second / 60
	time.Sleep(time.Until(time.Now().Truncate(frame).Add(frame)))
}

func (b breakable) Err() error {
	if b.isBroken.Load() {
		return errors.New("the display has gone")
	}
	return nil
}

func TestAFailedRunComesBackIntoRestButNotAfterSTOP(t *testing.T) {
	serve(t, t.TempDir(), func(s served) {
		var isBroken atomic.Bool
		s.options.Adjust = func(c *session.Config) {
			c.Window = breakable{&display.Headless{Layout: c.Layout}, &isBroken}
		}
		s.leaveAtHome(sim.Write("hi"))
		rest, _ := s.session.Layout.FindRole(paradigm.Resting)
		s.await("text", func(_ State, live Live) bool { return live.Written != "" })
		fail := func() {
			isBroken.Store(true)
			time.Sleep(20 * time.Second)
			if state, _ := s.State(); len(state.Calls) != 1 || s.Live().Flickering ||
				!strings.Contains(state.Recovering, "display has gone") {
				t.Errorf("the calls are %v, while recovering from %q", state.Calls, state.Recovering)
			}
		}

		fail()
		isBroken.Store(false)
		state := s.await("flicker", func(_ State, live Live) bool { return live.Flickering })
		if live := s.Live(); live.Page != rest || !strings.HasPrefix(live.Written, "H") ||
			len(state.Calls) != 0 {
			t.Errorf("came back to %+v, with the calls %v", live, state.Calls)
		}

		fail()
		s.order(Order{Do: Stop})
		isBroken.Store(false)
		time.Sleep(2 * lastRetry)
		if state, _ = s.State(); state.Recovering != "" || s.Live().Flickering {
			t.Errorf("after STOP it is %s", state.Activity)
		}
	})
}
