package control

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func TestAReturningParticipantStartsFromTheLastModelThatFits(t *testing.T) {
	slow.Test(t)
	dataDir := t.TempDir()
	serve(t, dataDir, func(s served) {
		s.connect("P1", "sim:strong")
		s.order(Order{Do: Use})
		time.Sleep(10 * time.Second)
		if live := s.Live(); !live.Learning || !live.Flickering {
			t.Errorf("after 10 s: %+v", live)
		}
		time.Sleep(50 * time.Second)
		if state := s.finish(Order{Do: Finish}); state.Calibration == nil || len(state.EarlierModels) != 1 {
			t.Fatalf("nothing was learnt: %+v", state.Log)
		}
	})
	learnt := datadir.Dir(dataDir).Models("P1")[0].Name
	data, _ := os.ReadFile(filepath.Join(dataDir, "P1", learnt))
	for name, newer := range map[string][]byte{
		"damaged":  data[:100],
		"a person": bytes.Replace(data, []byte(`"simulated": true`), []byte(`"simulated": false`), 1),
		"other":    bytes.ReplaceAll(data, []byte(`"Oz"`), []byte(`"Iz"`)),
	} {
		if err := os.WriteFile(filepath.Join(dataDir, "P1", name+".model.json"), newer, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	serve(t, dataDir, func(s served) {
		state := s.connect("P1", "sim:strong")
		namesIt := func(e Entry) bool { return strings.Contains(e.Text, learnt) }
		if c := state.Calibration; c == nil || c.Name != learnt ||
			!slices.ContainsFunc(state.Log, namesIt) {
			t.Errorf("took up %+v, and said %+v", c, state.Log)
		}
		s.options.Afresh = true
		if state = s.connect("P1", "sim:strong"); state.Calibration != nil {
			t.Errorf("afresh, it took up %s", state.Calibration.Name)
		}
	})
}

func TestTuningCanBePausedAndItsRateAndModelAreKept(t *testing.T) {
	slow.Test(t)
	dataDir := t.TempDir()
	fast, _ := paradigm.BuiltIn("drive")
	fast.BitRate = 120 // to which the virtual participant responds far less
	chosen := setup.Setup{Participant: "P1", Source: "sim:strong", Headless: true, Video: "none"}
	chosen.UseLayout("fast", fast)
	var tuned State
	serve(t, dataDir, func(s served) {
		s.finish(Order{Do: Connect, Setup: &chosen})
		s.order(Order{Do: Tune})
		time.Sleep(30 * time.Second)
		s.order(Order{Do: Pause, On: true})
		time.Sleep(time.Second)
		if state, _ := s.State(); state.Activity != Calibrating || state.Recordings != 1 ||
			s.Live().Flickering {
			t.Errorf("paused at the second rate: %s, %+v", state.Activity, s.Live())
		}
		tuned = s.finish(Order{Do: Pause})
	})
	last, _ := datadir.Dir(dataDir).LastSetup()
	layout, err := last.ShownLayout()
	if err != nil || layout.BitRate == 120 || !strings.Contains(tuned.Calibration.Name,
		fmt.Sprint(layout.BitRate)) {
		t.Fatalf("the set-up was saved at %g bit/s (%v), with a model %s", layout.BitRate, err,
			tuned.Calibration.Name)
	}
	serve(t, dataDir, func(s served) {
		back := s.finish(Order{Do: Connect, Setup: &last})
		if back.Calibration.Figures != tuned.Calibration.Figures {
			t.Errorf("came back with %+v, and not %+v", back.Calibration.Figures, tuned.Calibration.Figures)
		}
	})
}
