package control

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
)

func know(t *testing.T, dataDir, source string) { knowWith(t, dataDir, source, "drive") }

func knowWith(t *testing.T, dataDir, source, layout string) {
	own := setup.Setup{Participant: "P1", Source: source, Headless: true, Video: "none"}
	own.UseLayout(layout, builtIn(t, layout))
	if err := datadir.Dir(dataDir).SaveSetup(own); err != nil {
		t.Fatal(err)
	}
}

// startDay returns the kinds of run that it saw begin, up to free use or the end of the work.
func (s served) startDay() (runs string) {
	last := ""
	for s.order(Order{Do: StartDay, Text: "P1"}); ; time.Sleep(100 * time.Millisecond) {
		if name := s.Live().Recording; name != "" && name != last {
			last = name
			for _, kind := range []string{"verify", "calibrate", "free"} {
				if strings.Contains(name, kind) {
					runs += kind + " "
				}
			}
		}
		state, _ := s.State()
		if state.Activity == Ready || state.Activity == Disconnected || strings.Contains(runs, "free") {
			return runs
		}
	}
}

func TestADayBeginsOnlyWithAModelThatFits(t *testing.T) {
	slow.Test(t)
	dataDir := t.TempDir()
	for _, day := range [][3]string{
		{"sim:strong,blind", "calibrate ", "drive"},
		{"sim:strong", "calibrate free ", "home"},
		{"sim:strong,seed=5", "verify free ", "home"},
		{"sim:strong,seed=6,cap-moved", "verify calibrate free ", "home"},
	} {
		knowWith(t, dataDir, day[0], day[2])
		serve(t, dataDir, func(s served) {
			s.options.NoReports = true
			got := s.startDay()
			state, _ := s.State()
			if got != day[1] || strings.Contains(got, "free") != (state.Failure == "") {
				t.Errorf("with %s the runs were %q, and the failure %q", day[0], got, state.Failure)
			}
		})
	}
}

func TestStopEndsADaysStart(t *testing.T) {
	for _, after := range []time.Duration{0, 6 * time.Second} {
		dataDir := t.TempDir()
		know(t, dataDir, "sim:strong")
		serve(t, dataDir, func(s served) {
			s.options.NoReports = true
			s.order(Order{Do: StartDay, Text: "P1"})
			time.Sleep(after)
			state := s.finish(Order{Do: Stop})
			s.refused(Order{Do: StartDay, Text: "P2"}, "connect them once")
			if s.latch.Err() == nil || state.Failure != "" || state.Recordings != min(1, int(after)) {
				t.Errorf("after %v: %v, %q, %d recordings", after, s.latch.Err(), state.Failure,
					state.Recordings)
			}
		})
	}
}

func TestADayWithNoAmplifierSaysSoAndCanBeTriedAgain(t *testing.T) {
	dataDir := t.TempDir()
	know(t, dataDir, "cyton:"+filepath.Join(dataDir, "unplugged"))
	serve(t, dataDir, func(s served) {
		for range 2 {
			state := s.finish(Order{Do: StartDay, Text: "P1"})
			if state.Activity != Disconnected || !strings.Contains(state.Failure, "unplugged") {
				t.Errorf("it is at %s, with %q", state.Activity, state.Failure)
			}
		}
		if days := s.Days(); len(days.Known) != 1 || days.Known[0].Participant != "P1" {
			t.Errorf("it offers %+v", days)
		}
		know(t, dataDir, "replay:old.xdf")
		if days := s.Days(); len(days.Known) != 1 || !strings.HasPrefix(days.Known[0].Source, "cyton") {
			t.Errorf("after a replay it offers %+v", days)
		}
	})
}
