package export

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/record"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

func TestAnExportReadsBackAsItsSource(t *testing.T) {
	for _, rateHz := range []float64{256, 24414.0625 / 48} {
		for _, format := range formats {
			t.Run(fmt.Sprint(format, rateHz), func(t *testing.T) {
				want, folder := newRun(t, rateHz), t.TempDir()
				path := export(t, want.write(t, folder), format, filepath.Join(folder, "out")).Path
				again := export(t, path, BrainVision, filepath.Join(folder, "again")).Path
				for _, path := range []string{path, again} {
					got, _ := read(t, path)
					wantSignal(t, got, want, format)
					wantStimulus(t, got, want)
				}
			})
		}
	}
}

func wantSignal(t *testing.T, got, want *run, format Format) {
	t.Helper()
	if !reflect.DeepEqual(got.Info, want.Info) || !got.Started.Equal(want.Started) ||
		len(got.Samples) != len(want.Samples) {
		t.Fatalf("got %d samples of %+v from %v", len(got.Samples), got.Info, got.Started)
	}
	for i, sample := range want.Samples {
		if miss := got.Times[i] - (want.Times[i] - after(0)); miss.Abs() > time.Microsecond {
			t.Fatalf("sample %d is %v late", i, miss)
		}
		for c, value := range sample {
			same := math.Float32bits(got.Samples[i][c]) == math.Float32bits(value)
			if format == EDF && !isFinite(value) {
				same = got.Samples[i][c] == got.Samples[i-1][c]
			} else if format == EDF { // beside 200 mV, as near as a float32 comes
				same = math.Abs(float64(got.Samples[i][c]-value)) < 0.002
			}
			if !same {
				t.Fatalf("sample %d is %v, want %v", i, got.Samples[i], sample)
			}
		}
	}
}

func wantStimulus(t *testing.T, got, want *run) {
	t.Helper()
	describe := func(r *run, start time.Duration) (lines []string) {
		for _, f := range r.Frames {
			lines = append(lines, fmt.Sprint(f.Time-start, f.Trial, f.Bit, f.Levels, f.Watched))
		}
		for _, e := range r.Events {
			if e.Kind == "note" {
				lines = append(lines, fmt.Sprint(e.Time-start, e.Text))
			}
		}
		for _, d := range r.Decisions {
			lines = append(lines, fmt.Sprint(d.Time-start, d.Target, d.Confidence))
		}
		return append(lines, string(r.Layout.XML()), string(r.Model), fmt.Sprint(r.Noted().Adapt), r.Run)
	}
	lines, wanted := describe(got, 0), describe(want, after(0))
	for i := range wanted {
		if i == len(lines) || lines[i] != wanted[i] {
			t.Fatalf("got %.200q, want %q", lines[i:], wanted[i])
		}
	}
}

// Another program sees only the signal's own file.
func TestTheFileAloneHasTheRightTimesAndTexts(t *testing.T) {
	for _, format := range []Format{EDF, BrainVision} {
		want, folder := newRun(t, 250), t.TempDir()
		path := export(t, want.write(t, folder), format, filepath.Join(folder, "out")).Path
		check(t, os.Remove(path+record.SupplementSuffix))
		got, _ := read(t, path)
		if counter := got.Samples[1234][3]; math.Round(float64(counter)) != 34 ||
			!slices.Equal(got.Samples[lostTo-1], got.Samples[lostFrom-1]) {
			t.Errorf("%s: the gap is not filled with the sample before it", format)
		}
		onsets := map[string][]float64{}
		for _, e := range got.Events {
			onsets[e.Text] = append(onsets[e.Text], e.Time.Seconds())
		}
		for text, seconds := range map[string]float64{
			"flicker/start/left": 0.31, `flicker/start/a,"b`: 1.71, "flicker/start/idle": 3.11,
			"flicker/start/unknown": 4.51, "flicker/stop": 0.31 + 145.0/144, "decision/left": 5.9,
			"BAD_ACQ_SKIP": lostFrom * drift / 250, "simulated/no person is behind this signal": 0,
			"note/" + notes[0]: 0.5, "note/\"open␉quote␊Mk9=Comment,flicker/stop,1,1,0": 2.3,
		} {
			slack := map[Format]float64{EDF: 0.0002, BrainVision: 0.0022}[format]
			if len(onsets[text]) == 0 || math.Abs(onsets[text][0]-seconds/drift) > slack {
				t.Errorf("%s: %q is at %v, want %v", format, text, onsets[text], seconds/drift)
			}
		}
		if stops := onsets["flicker/stop"]; len(stops) != 4 {
			t.Errorf("%s: a note passes for a marker: there are stops at %v", format, stops)
		}
	}
}

func TestTextsStayTextAndNamesStayOut(t *testing.T) {
	source, folder := newRun(t, 250).write(t, t.TempDir()), t.TempDir()
	export(t, source, EDF, folder)
	export(t, source, BrainVision, folder)
	files := contents(t, folder)
	wantIn(t, files["/run_events.tsv"], "\t'=1+1\n", "\t'\"open␉quote␊Mk9",
		"\t'n/a\n", "\t0.875000\tleft\n")
	wantIn(t, files["/run.edf"][:256], "0       X X X X   ", "Startdate 04-MAR-2025 simulated X", "EDF+C")
	wantIn(t, files["/run.vhdr"], "simulated")
	for name, text := range files {
		if strings.Contains(text, "P-07") || strings.Contains(text, "jane") {
			t.Errorf("%s tells who it is", name)
		}
		info, err := os.Stat(filepath.Join(folder, name))
		if check(t, err); !info.IsDir() && info.Mode() != 0o600 && runtime.GOOS != "windows" {
			t.Errorf("%s has mode %v", name, info.Mode())
		}
	}
}

func TestEDFSaysWhatItChanged(t *testing.T) {
	r := newRun(t, 250)
	told := strings.Join(export(t, r.write(t, t.TempDir()), EDF, t.TempDir()).Notes, "\n")
	wantIn(t, told, "steps of at most 0.002", "Lost samples (37)", "NaN or infinity, so in Okzipital",
		"as Okzipital, au_en", "as Okzipital, au_-2")
	if strings.Contains(told, "coarse") {
		t.Errorf("a steady offset is taken to cost resolution: %s", told)
	}
	r.Samples[3][0], r.Samples[4][3], r.Samples[5][3] = 200_000, math.MaxFloat32, -math.MaxFloat32/2
	r.Events[0].Text = strings.Repeat("脳", 1000)
	result := export(t, r.write(t, t.TempDir()), EDF, t.TempDir())
	wantIn(t, strings.Join(result.Notes, "\n"), "coarse in Oz (6.1 µV), In (",
		"--to brainvision", "are cut")
	if got, _ := read(t, result.Path); math.Abs(float64(got.Samples[3][0])-200_000) > 3.1 {
		t.Errorf("the peak is %v", got.Samples[3][0])
	}
}

func TestAnyRateFitsEDF(t *testing.T) {
	info := newRun(t, 250).Info
	for _, info.RateHz = range []float64{0.1, 0.3, 1, 100.5, 256, 499.99, 1e3 / 3, 38400, 1e6} {
		r := fitRecord(info)
		text, _ := edfNumber(r.seconds, math.Round)
		if math.Abs(r.rateHz()/info.RateHz-1) > 1e-7 || len(text) > 8 || r.samples*4 > 2<<20 {
			t.Errorf("%g Hz gets %d samples in %s s", info.RateHz, r.samples, text)
		}
	}
}

func TestALongPauseIsShortened(t *testing.T) {
	r := newRun(t, 250)
	for i := lostFrom; i < len(r.Times); i++ {
		r.Times[i] += 48 * time.Hour
	}
	result := export(t, r.write(t, t.TempDir()), BrainVision, t.TempDir())
	wantIn(t, strings.Join(result.Notes, "\n"), "shortened to 10 minutes")
	got, _ := read(t, result.Path)
	wantSignal(t, got, r, BrainVision)
}

func TestAStallEndsAPeriod(t *testing.T) {
	r := newRun(t, 250)
	r.Frames = slices.Delete(r.Frames, 50, 110)
	got, _ := read(t, export(t, r.write(t, t.TempDir()), EDF, t.TempDir()).Path)
	trials := paradigm.Trials(got.Frames)
	if len(trials) != 5 || trials[0].End != r.Frames[49].Time-after(0)+paradigm.MaxHold ||
		trials[1].Frames[0].Bit != r.Frames[50].Bit {
		t.Errorf("got %d trials, the first until %v", len(trials), trials[0].End)
	}
}

func TestNothingIsOverwritten(t *testing.T) {
	source := newRun(t, 250).write(t, t.TempDir())
	for _, name := range []string{"x.vhdr", "x.eeg", "x.vmrk", "x_events.tsv", "x.vhdr.fovea.json"} {
		for _, comesLate := range []bool{false, true} {
			folder := t.TempDir()
			write := func() { check(t, os.WriteFile(filepath.Join(folder, name), []byte("mine"), 0o600)) }
			options := Options{Format: BrainVision, Out: filepath.Join(folder, "x")}
			if !comesLate {
				write()
			}
			options.Progress = func(share float64) {
				if comesLate && share > 0.999 {
					write()
				}
			}
			_, err := tryExport(t, source, options)
			errtest.Says(t, err, name, "exists")
			if files := contents(t, folder); len(files) != 2 || files["/"+name] != "mine" {
				t.Errorf("%s: the folder holds %.40q", name, files)
			}
		}
	}
}

func TestAnInterruptionLeavesNothing(t *testing.T) {
	source := newRun(t, 250).write(t, t.TempDir())
	_, r := read(t, source)
	for _, format := range formats {
		for _, at := range []float64{0.1, 0.9} {
			folder := t.TempDir()
			ctx, stop := context.WithCancel(t.Context())
			_, err := Write(ctx, r, Options{
				Format: format, Source: source, Out: filepath.Join(folder, "new", "x"),
				Progress: func(share float64) {
					if share > at {
						stop()
					}
				},
			})
			if files := contents(t, folder); !errors.Is(err, context.Canceled) || len(files) != 1 {
				t.Errorf("%s: %v, and there is %q", format, err, slices.Sorted(maps.Keys(files)))
			}
			stop()
		}
	}
}

func TestAnUnfitSupplementIsLeftOut(t *testing.T) {
	path := export(t, newRun(t, 250).write(t, t.TempDir()), BrainVision, t.TempDir()).Path
	data, err := os.ReadFile(path + record.SupplementSuffix)
	check(t, err)
	for _, change := range [][3]string{
		{`"version":1`, `"version":2`, "update Fovea"},
		{`"samples":1575`, `"samples":1574`, "has been changed"},
		{`"filled":37`, `"filled":38`, "do not fit"},
		{`{"sample":0,`, `{"sample":-1,`, "do not fit"},
		{`"rate":250`, `"rate":0`, "outside the limit"},
		{`{`, `[`, "invalid character"},
	} {
		text := strings.Replace(string(data), change[0], change[1], 1)
		check(t, os.WriteFile(path+record.SupplementSuffix, []byte(text), 0o600))
		got, r := read(t, path)
		if wantIn(t, strings.Join(r.Warnings, "\n"), "is left out", change[2]); len(got.Samples) != 1575 {
			t.Errorf("%s: got %d samples", change[1], len(got.Samples))
		}
	}
}

// testdata/v1 is newRun at 250 Hz, so that run's values must not change.
func TestAStoredExportOpensWhole(t *testing.T) {
	got, r := read(t, "testdata/v1/run.edf")
	if len(r.Warnings) > 0 {
		t.Errorf("it opens with the warnings %q", r.Warnings)
	}
	wantSignal(t, got, newRun(t, 250), EDF)
	wantStimulus(t, got, newRun(t, 250))
}
