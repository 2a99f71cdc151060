package desk

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestAReturningParticipantStartsFromTheLastModelThatFits(t *testing.T) {
	dataDir := t.TempDir()
	sit(t, dataDir, func(s sitting) {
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
	learnt := files(filepath.Join(dataDir, "P1"), modelSuffix)[0].Name()
	data, _ := os.ReadFile(filepath.Join(dataDir, "P1", learnt))
	for name, newer := range map[string][]byte{
		"damaged":  data[:100],
		"a person": bytes.Replace(data, []byte(`"simulated": true`), []byte(`"simulated": false`), 1),
		"other":    bytes.ReplaceAll(data, []byte(`"Oz"`), []byte(`"Iz"`)),
	} {
		if err := os.WriteFile(filepath.Join(dataDir, "P1", name+modelSuffix), newer, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	sit(t, dataDir, func(s sitting) {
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
