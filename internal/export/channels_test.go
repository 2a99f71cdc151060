package export

import (
	"fmt"
	"path/filepath"
	"testing"

	"fovea/acquisition"
	"fovea/internal/record"
	"fovea/internal/record/recordtest"
	"fovea/internal/testutil/errtest"
)

func TestChannelsAreExportedAsWhatTheyAre(t *testing.T) {
	r := newRun(t, 250)
	r.Info.Channels[0] = acquisition.Channel{Name: "=2+2", Unit: acquisition.Microvolts, Bad: true}
	r.Info.Channels[1] = acquisition.Channel{Name: "ECG ECG1", Unit: acquisition.Microvolts}
	r.Info.Channels[2] = acquisition.Channel{Name: `"X`, Unit: acquisition.Microvolts, Type: "AUX"}
	source, root := r.write(t, t.TempDir()), t.TempDir()
	result, err := tryExport(t, source, Options{Format: BIDS, Out: root, Electrodes: ECoG})
	check(t, err)
	files, stem := contents(t, root), "/sub-P07/ieeg/sub-P07_task-evaluate_run-01_"
	wantIn(t, files[stem+"channels.tsv"],
		"\n'=2+2\tECOG\tµV\tn/a\tn/a\tn/a\tbad\n", "\nECG ECG1\tECG\t", "\n'\"X\tMISC\tµV\t")
	wantIn(t, files[stem+"ieeg.vhdr"], "Ch1='=2+2,")
	wantIn(t, files[stem+"ieeg.json"], `"ECOGChannelCount": 1`, `"ECGChannelCount": 1`)
	alone := export(t, source, EDF, t.TempDir())
	wantIn(t, fmt.Sprint(alone.Notes), `=2+2 is bad, "X is MISC`)
	for _, path := range []string{result.Path, alone.Path} {
		back, err := record.Open(path)
		check(t, err)
		d, err := back.Describe()
		check(t, err)
		if c := d.Channels; c[0].Name != "=2+2" || !c[0].Bad || c[1].Type != "ECG" || c[2].Type != "MISC" {
			t.Errorf("%s reads back as %+v", path, c)
		}
	}
}

func TestTwoParticipantsNeverBecomeOne(t *testing.T) {
	for _, codes := range [][2]string{
		{"1-11", "11-1"}, {"111", "1_11"}, {"1 11", "111"}, {"p1", "P1"}, {"01", ""},
	} {
		r, root := newRun(t, 250), t.TempDir()
		r.Participant = codes[0]
		first := r.write(t, t.TempDir())
		export(t, first, BIDS, root)
		wantIn(t, export(t, first, BIDS, root).Path, "run-02")
		r.Participant = codes[1]
		second := r.write(t, t.TempDir())
		_, err := tryExport(t, second, Options{Format: BIDS, Out: root})
		errtest.Says(t, err, "--subject")
		result, err := tryExport(t, second, Options{Format: BIDS, Out: root, Subject: Label(codes[0])})
		check(t, err)
		if codes[1] != "" {
			wantIn(t, fmt.Sprint(result.Notes), "gains a run of")
		}
	}
}

func TestAnExportHasTheTrueRate(t *testing.T) {
	source := recordtest.Formats()[2].Write(t, recordtest.Signal{
		Names: []string{"Oz"}, RateHz: 100, Seconds: 2, Value: func(int, int) float32 { return 0 },
	})
	r, err := record.Open(source)
	check(t, err)
	r.Info.RateHz, r.MeasuredHz = 108, 100
	folder := t.TempDir()
	_, err = Write(t.Context(), r,
		Options{Format: BrainVision, Source: source, Out: filepath.Join(folder, "y")})
	check(t, err)
	wantIn(t, contents(t, folder)["/y.vhdr"], "SamplingInterval=10000\n")
}
