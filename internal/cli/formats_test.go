package cli

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"fovea/internal/record"
	"fovea/internal/record/recordtest"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// runFovea runs the program, which must succeed, and returns what it printed.
func runFovea(tb testing.TB, arguments ...string) (string, *os.ProcessState) {
	tb.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(tb.Context(), "fovea", arguments...)
	command.Stderr = &complaints
	printed, err := command.Output()
	if err != nil {
		tb.Fatalf("fovea %s: %v\n%s", strings.Join(arguments, " "), err, &complaints)
	}
	return string(printed), command.ProcessState
}

// simulated returns a run of the virtual participant after two seconds of silence, one of them lost.
// Targets have codes from 11 on.
func simulated(tb testing.TB, arguments ...string) recordtest.Signal {
	path := filepath.Join(tb.TempDir(), "run.xdf")
	runFovea(tb, append([]string{"simulate", "--source", "sim:strong", "--out", path}, arguments...)...)
	r, err := record.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	var values []float32
	for block, err := range r.Blocks() {
		if err != nil {
			tb.Fatal(err)
		}
		values = append(values, block.Samples...)
	}
	rate, width := int(r.Info.RateHz), len(r.Info.Channels)
	s := recordtest.Signal{
		Names: r.Info.Names(), RateHz: rate, Seconds: 3 + r.Samples/rate, LostSecond: 1,
		Value: func(sample, channel int) float32 {
			// Amplifiers have offsets that 16 bits cannot hold.
			return values[max(0, sample-2*rate)%r.Samples*width+channel] - values[channel]
		},
	}
	for _, trial := range paradigm.Trials(r.Frames) {
		s.Periods = append(s.Periods, recordtest.Period{
			From:   2*rate + int(math.Round((trial.Onset-r.Start).Seconds()*r.Info.RateHz)),
			To:     2*rate + int(math.Round((trial.End-r.Start).Seconds()*r.Info.RateHz)),
			Code:   11 + slices.Index(append(r.Layout.IDs(), paradigm.Idle), trial.Watched),
			Target: trial.Watched,
		})
	}
	return s
}

// stimulusFlags says what a user would about the markers of a format.
func stimulusFlags(format string) []string {
	flags, prefix := []string{"--layout", "drive"}, ""
	switch format {
	case "EDF+D", "XDF":
		return flags
	case "BrainVision":
		prefix = "S "
	}
	for k, id := range []string{"forward", "right", "backward", "left", paradigm.Idle} {
		flags = append(flags, "--marker", fmt.Sprintf("%s%d=%s", prefix, 11+k, id))
	}
	if format == "BCI2000" {
		return flags
	}
	return append(flags, "--marker-stop", fmt.Sprint(prefix, recordtest.StopCode))
}

func TestEveryCommandReadsEveryFormat(t *testing.T) {
	slow.Test(t)
	calibration := simulated(t, "--protocol", "calibrate")
	evaluation := simulated(t, "--protocol", "evaluate", "--trials", "4")
	trial := evaluation
	trial.Periods, trial.Seconds = trial.Periods[:1], 1+trial.Periods[0].To/trial.RateHz
	var cued []string
	for _, p := range evaluation.Periods {
		cued = append(cued, p.Target)
	}
	var formats sync.WaitGroup // all at once, since a replay takes real time
	defer formats.Wait()
	for _, format := range recordtest.Formats() {
		formats.Go(func() {
			t.Run(format.Name, func(t *testing.T) {
				expect := func(pattern string, arguments ...string) string {
					t.Helper()
					if arguments[0] != "inspect" {
						arguments = append(arguments, stimulusFlags(format.Name)...)
					}
					printed, _ := runFovea(t, arguments...)
					if !regexp.MustCompile(pattern).MatchString(printed) {
						t.Errorf("%s printed no %q:\n%.2000s", arguments[0], pattern, printed)
					}
					return printed
				}
				folder := t.TempDir()
				model, evaluated := filepath.Join(folder, "model.json"), format.Write(t, evaluation)
				expect(`\nMarker +Source +Count(?s:.*)\n(flicker/start/left|S? ?14) +\w+ +1 `,
					"inspect", evaluated)
				expect(`a whitened model`, "train", format.Write(t, calibration), "--out", model)
				expect(`confidence\n\S+\t`+strings.Join(cued, `\t\S+\n\S+\t`)+`\t\S+\n$`,
					"decode", evaluated, "--model", model, "--mode", "select")
				expect(`"reached": 4`, "report", evaluated, "--model", model, "--json")

				short := format.Write(t, trial)
				decoded := expect(cued[0], "decode", short, "--model", model, "--mode", "continuous")
				expect("^"+regexp.QuoteMeta(decoded)+"$", "run", "--source", "replay:"+short, "--model", model,
					"--protocol", "free", "--no-adapt", "--headless", "--data", folder)
			})
		})
	}
}
