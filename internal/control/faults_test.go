package control

import (
	"io/fs"
	"net/url"
	"path"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func TestACalibrationWithNoResponseLeavesNoModelInUse(t *testing.T) {
	slow.Test(t)
	serve(t, t.TempDir(), func(s served) {
		s.connect("P1", "sim:strong")
		s.finish(Order{Do: Calibrate})
		// Not to see the flicker is as good as not to look at it.
		unseen, _ := paradigm.BuiltIn("drive")
		unseen.Targets[0].Light = unseen.Targets[0].Dark
		chosen := setup.Setup{Participant: "P1", Source: "sim:strong", Headless: true, Video: "none"}
		chosen.UseLayout("unseen", unseen)
		if state := s.finish(Order{Do: Connect, Setup: &chosen}); state.Calibration == nil {
			t.Fatalf("the first model is not in use: %q", state.Failure)
		}
		state := s.finish(Order{Do: Calibrate})
		if !strings.Contains(state.Failure, "No response") ||
			!strings.Contains(state.Failure, "looked at") ||
			state.Calibration != nil || len(s.options.DataDir.Models("P1")) != 1 {
			t.Errorf("%q, with %+v of %v", state.Failure, state.Calibration, s.options.DataDir.Models("P1"))
		}
		s.refused(Order{Do: Evaluate}, "Calibrate first")
	})
}

func TestAParticipantsCodeStaysTextAndInTheDataFolder(t *testing.T) {
	const code = `=../../../<b>"P1"`
	outside := t.TempDir()
	dataDir := filepath.Join(outside, "a", "b", "data")
	serve(t, dataDir, func(s served) {
		s.connect(code, "sim:strong")
		s.order(Order{Do: Note, Text: code})
		s.finish(Order{Do: Calibrate})
		time.Sleep(time.Second)
		if s.lastRecording().Participant != code || s.connect(code, "sim:strong").Calibration == nil {
			t.Error("the code or its model did not come back")
		}
		address, _ := url.PathUnescape(s.Runs()[0].Report)
		html, err := s.Report(t.Context(), path.Base(path.Dir(address)), path.Base(address))
		if page := string(html); !strings.Contains(page, "=../../../&lt;b&gt;") ||
			strings.Contains(page, `<b>"P1`) {
			t.Errorf("the report does not hold the code as text: %v", err)
		}
	})
	var files []string
	_ = filepath.WalkDir(outside, func(name string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() {
			files = append(files, name)
		}
		return nil
	})
	// The recording, its model, its report, the notes and the set-up; above them the last set-up and the
	// log.
	if inside, _ := filepath.Glob(filepath.Join(dataDir, "*", "*")); len(inside) != 5 || len(files) != 7 {
		t.Errorf("the files are %q", files)
	}
}
