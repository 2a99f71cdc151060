package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fovea/internal/record"
	"fovea/internal/testutil/interop"
)

func TestInteropBrainFlowsBoardsAreListedAndRecorded(t *testing.T) {
	interop.Isolated(t)
	folder := t.TempDir()
	fovea := func(words string) string {
		command := exec.CommandContext(t.Context(), "fovea", strings.Fields(words)...)
		command.Dir = folder
		said, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("fovea %s: %v: %s", words, err, said)
		}
		return string(said)
	}
	list := fovea("list --brainflow")
	if !regexp.MustCompile(`brainflow:synthetic .*16`).MatchString(list) {
		t.Errorf("the list is\n%s", list)
	}

	fovea("record --source brainflow:synthetic --seconds 2 --out live.xdf")
	r := must(record.Open(filepath.Join(folder, "live.xdf")))
	if r.Samples < 250 || r.Info.RateHz != 250 || len(r.Info.Channels) != 16 || !r.Info.Simulated ||
		!strings.Contains(r.Info.Device, "BrainFlow") {
		t.Errorf("%d samples of %+v", r.Samples, r.Info)
	}

	var file strings.Builder
	for n := range 400 {
		fmt.Fprintf(&file, "%d\t7\t%.3f\t0\n", n%256, 1+float64(n)/250)
	}
	if err := os.WriteFile(filepath.Join(folder, "a,b.csv"), []byte(file.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	fovea("record --source brainflow:playback,file=a,b.csv,master_board=callibrieeg --out played.xdf")
	if r := must(record.Open(filepath.Join(folder, "played.xdf"))); r.Samples == 0 || r.Samples > 400 {
		t.Errorf("%d samples of 400 were played back", r.Samples)
	}
}
