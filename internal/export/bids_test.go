package export

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fovea/internal/testutil/errtest"
)

func TestADataSetGainsRunsAndSubjects(t *testing.T) {
	source, root := newRun(t, 250).write(t, t.TempDir()), t.TempDir()
	export(t, source, BIDS, root)
	const edited = "participant_id\tage\tsimulated\r\nsub-P07\t30\ttrue"
	check(t, os.WriteFile(filepath.Join(root, "participants.tsv"), []byte(edited), 0o600))
	before := contents(t, root)
	wantIn(t, before["/README"], "sub-P07 is simulated")
	wantIn(t, before["/sub-P07/eeg/sub-P07_task-evaluate_run-01_eeg.json"],
		`"Simulated": true`, `"EEGChannelCount": 3`, `"SamplingFrequency": 250`)

	wantIn(t, export(t, source, BIDS, root).Path, "sub-P07_task-evaluate_run-02_eeg.vhdr")
	for range 2 {
		_, err := tryExport(t, source,
			Options{Format: BIDS, Out: root, Subject: "b", Task: "t", Electrodes: SEEG})
		check(t, err)
	}
	files := contents(t, root)
	before["/participants.tsv"] += "\r\nsub-b\tn/a\ttrue\r\n"
	for name, text := range before {
		if files[name] != text {
			t.Errorf("%s has become %.200q", name, files[name])
		}
	}
	var names []string
	for _, path := range slices.Sorted(maps.Keys(files)) {
		if name, ok := strings.CutPrefix(path, "/sub-b/ieeg/sub-b_"); ok &&
			!strings.Contains(name, "run-02") {
			names = append(names, strings.TrimPrefix(name, "task-t_run-01_"))
		}
	}
	const want = "[coordsystem.json electrodes.tsv channels.tsv events.json events.tsv " +
		"ieeg.eeg ieeg.json ieeg.vhdr ieeg.vmrk]"
	if fmt.Sprint(names) != want {
		t.Errorf("the run has %v", names)
	}
	wantIn(t, files["/sub-b/ieeg/sub-b_task-t_run-02_channels.tsv"], "\nOz\tSEEG\tµV\t", "\nIn\tMISC\t")
	wantIn(t, files["/sourcedata/sub-b/ieeg/sub-b_task-t_run-02_layout.xml"], "<layout")
}

func TestBIDSRefusesWhatWouldMislead(t *testing.T) {
	r, root, other := newRun(t, 250), t.TempDir(), t.TempDir()
	source := r.write(t, other)
	export(t, source, BIDS, root)
	before := contents(t, root)
	refused := func(source, out, why string) {
		t.Helper()
		_, err := tryExport(t, source, Options{Format: BIDS, Out: out})
		errtest.Says(t, err, why)
	}
	refused(source, other, "neither a BIDS data set nor an empty folder")
	r.Info.Simulated = false
	refused(r.write(t, t.TempDir()), root, "both real and simulated")
	r.Participant = "患者7"
	refused(r.write(t, t.TempDir()), root, "give one with --subject")
	if !maps.Equal(contents(t, root), before) {
		t.Error("the data set has changed")
	}
}
