package control

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func said(state State, text string) bool {
	return slices.ContainsFunc(state.Log, func(e Entry) bool { return strings.Contains(e.Text, text) })
}

// returning calibrates the strong participant on a layout, who then comes back with some options and
// starts free use.
func returning(
	t *testing.T, layout *paradigm.Layout, options string, then func(s served, dataDir string),
) {
	dataDir := t.TempDir()
	chosen := setup.Setup{Participant: "P1", Source: "sim:strong", Headless: true, Video: "none"}
	chosen.UseLayout("test", layout)
	serve(t, dataDir, func(s served) {
		s.finish(Order{Do: Connect, Setup: &chosen})
		s.finish(Order{Do: Calibrate})
		s.order(Order{Do: Use})
		time.Sleep(time.Second)
		if name := s.Live().Recording; !strings.Contains(name, paradigm.Free) {
			t.Errorf("with a model of this connection it began with %s", name)
		}
		s.finish(Order{Do: Finish})
		chosen.Source += ",seed=5," + options
		s.finish(Order{Do: Connect, Setup: &chosen})
		s.order(Order{Do: Use})
		then(s, dataDir)
	})
}

func builtIn(t *testing.T, name string) *paradigm.Layout {
	layout, err := paradigm.BuiltIn(name)
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

func TestASavedModelIsCheckedAndItsDelayPutRightBeforeItCommands(t *testing.T) {
	slow.Test(t)
	returning(t, builtIn(t,
		"bin32"), "screen-delay=0.034", func(s served, _ string) { // the next target's
		time.Sleep(6 * time.Second)
		if live := s.Live(); live.Alone == "" || !live.Flickering || live.Command != paradigm.Idle {
			t.Errorf("it began with %+v", live)
		}
		time.Sleep(10 * time.Second)
		s.finish(Order{Do: Finish})
		state := s.finish(Order{Do: Evaluate})
		if got := state.Evaluation.Figures.Accuracy; got < 0.9 || !said(state, "33 ms later") {
			t.Errorf("the accuracy is %.2f, and it said %+v", got, state.Log)
		}
	})
}

func TestASavedModelThatFailsItsCheckGivesNoCommand(t *testing.T) {
	slow.Test(t)
	phases := builtIn(t, "ssvep")
	for k := range phases.Targets {
		phases.Targets[k].Frequency, phases.Targets[k].PhaseDegrees = 15, 90*float64(k)
	}
	for options, layout := range map[string]*paradigm.Layout{
		"cap-moved": builtIn(t, "bin32"), "screen-delay=0.017": phases,
	} {
		returning(t, layout, options, func(s served, _ string) {
			time.Sleep(40 * time.Second)
			if state, _ := s.State(); state.Activity != Ready || !said(state, "calibrate again") {
				t.Errorf("with %s it is at %s, and said %+v", options, state.Activity, state.Log)
			}
		})
	}
}

func TestASavedModelThatFailsItsCheckIsLearntAfreshWhereThatCanBeDone(t *testing.T) {
	slow.Test(t)
	returning(t, builtIn(t, "drive"), "cap-moved", func(s served, _ string) {
		time.Sleep(70 * time.Second)
		state := s.finish(Order{Do: Finish})
		if !said(state, "learns afresh") || !state.Calibration.Figures.SelfTaught {
			t.Fatalf("it said %+v", state.Log)
		}
		if got := s.finish(Order{Do: Evaluate}).Evaluation; got.Grade != good {
			t.Errorf("the new model is %+v", got.Verdict)
		}
	})
}

func TestAModelFromARunThatWentBadlyIsNotKept(t *testing.T) {
	slow.Test(t)
	returning(t, builtIn(t, "drive"), "cap-moved@45,blind@45", func(s served, dataDir string) {
		time.Sleep(165 * time.Second)
		state := s.finish(Order{Do: Finish})
		if models := datadir.Dir(dataDir).Models("P1"); len(models) != 1 ||
			!said(state, "no new one could be learnt") || !said(state, "is not kept") {
			t.Errorf("there are the models %v, and it said %+v", models, state.Log)
		}
	})
}
