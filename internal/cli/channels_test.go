package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"math/rand/v2"

	"fovea/internal/datadir"
	"fovea/internal/record/recordtest"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func TestOnlyTheBrainsGoodChannelsAreLearntFromInAnySpelling(t *testing.T) {
	slow.Test(t)
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	fovea := func(arguments ...string) string {
		printed, _ := exec.CommandContext(t.Context(), "fovea", arguments...).CombinedOutput()
		return string(printed)
	}
	want := func(printed string, parts ...string) {
		t.Helper()
		for _, part := range parts {
			if !strings.Contains(printed, part) {
				t.Errorf("there is no %q in:\n%.1500s", part, printed)
			}
		}
	}
	folder, edf := t.TempDir(), recordtest.Formats()[0]
	layout, model := filepath.Join(folder, "layout.xml"), filepath.Join(folder, "model.json")
	drive, err := paradigm.BuiltIn("drive")
	must(err)
	formula := strings.Replace(string(drive.XML()), `id="left"`, `id="=1+1"`, 1)
	must(os.WriteFile(layout, []byte(formula), 0o600))

	// The channels with the best response are not to be used.
	s := simulated(t, "--layout", layout, "--protocol", "calibrate")
	s.Names = []string{"Fz", "Pz", "PO7", "POz", "PO8", "EKG", "AUX1", "O2"}
	calibration := edf.Write(t, s)
	list := func(recording, row string) {
		must(os.WriteFile(strings.TrimSuffix(recording, ".edf")+"_channels.tsv",
			[]byte("name\ttype\tstatus\n"+row), 0o600))
	}
	list(calibration, "O2\tEEG\tbad")
	want(fovea("train", calibration, "--layout", layout, "--out", model),
		"EKG (ECG, not EEG), AUX1 (MISC, not EEG), O2 (marked bad)")
	trained, err := datadir.LoadModel(model)
	must(err)
	if slices.ContainsFunc(s.Names[5:],
		func(name string) bool { return slices.Contains(trained.Channels(), name) }) {
		t.Errorf("the model has %v", trained.Channels())
	}

	e := simulated(t, "--layout", layout, "--protocol", "evaluate", "--trials", "4")
	e.Names = []string{"FZ", "Pz.", "EEG PO7-Ref", "Ch4", "po8", "a", "b", "c"}
	evaluation := edf.Write(t, e)
	decode := []string{"decode", "--layout", layout, "--model", model, "--mode", "select"}
	want(fovea(append(decode, evaluation)...), "lacks POz", "--rename")
	decode = append(decode, "--rename", "Ch4=POz")
	decided := fovea(append(decode, evaluation)...)
	want(decided, "\t'=1+1\t", "\tforward\t", "\tright\t", "\tbackward\t")

	exported := strings.TrimSpace(fovea("export", evaluation, "--layout", layout, "--to", "brainvision",
		"--out", filepath.Join(folder, "y")))
	exported = exported[strings.LastIndex(exported, "\n")+1:]
	for _, table := range []string{"y_events.tsv", "y_frames.tsv"} {
		text, err := os.ReadFile(filepath.Join(folder, table))
		must(err)
		want(string(text), "\t'=1+1\t")
	}
	want(fovea(append(decode, exported)...), "\t'=1+1\t")
	list(evaluation, "Ch4\tECG\tbad")
	want(fovea(append(decode, evaluation)...), "POz (marked bad)", "uses POz, which is ECG")

	random := rand.New(rand.NewPCG(1, 2))
	s.Value = func(int, int) float32 { return float32(20 * random.NormFloat64()) }
	want(fovea("train", edf.Write(t, s), "--layout", layout, "--out", model), "no response", "true onset")
}
