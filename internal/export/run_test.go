package export

import (
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/record"
	"fovea/paradigm"
)

const (
	runSeconds = 6.3
	drift      = 1.0005 // the amplifier's period, over what it claims
	// Samples from lostFrom to lostTo never arrive, and the second channel is NaN from nanFrom to nanTo.
	lostFrom, lostTo = 500, 537
	nanFrom, nanTo   = 900, 910
)

var (
	formats = []Format{EDF, BrainVision, BIDS}
	notes   = []string{
		"Électrode 3, lâche 脳", "=1+1", "\"open\tquote\nMk9=Comment,flicker/stop,1,1,0", "flicker/stop",
		"a\x14b\x00 C:\\1 @@Oz@@", "n/a",
	}
)

// run is what a test records. Its frames come at 144 Hz, so their bits are not at the layout's rate.
type run struct {
	record.Header
	Times     []time.Duration
	Samples   [][]float32
	Frames    []paradigm.Frame
	Events    []record.Event
	Decisions []record.Decision
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func after(seconds float64) time.Duration {
	return 100*time.Second + time.Duration(math.Round(seconds*1e9))
}

func newRun(t testing.TB, rateHz float64) *run {
	layout, err := paradigm.ParseLayout([]byte(`<layout version="1" paradigm="cvep" bit-rate="60">
		<code>1110100</code>
		<target id="left" x="0.2" y="0.5" width="0.1" height="0.1" shift="0"/>
		<target id='a,"b' x="0.8" y="0.5" width="0.1" height="0.1" shift="3"/></layout>`))
	check(t, err)
	r := &run{Header: record.Header{
		Participant: "P-07", Run: "evaluate", Started: time.Date(2025, 3, 4, 5, 6, 7, 0, time.UTC),
		Layout: layout, Settings: []byte(`{"adapt":true,"video":"/home/jane/garden.mp4"}`),
		Model: []byte(`{"method":"any"}`),
		Info:  acquisition.Info{Device: "Test amplifier", RateHz: rateHz, Simulated: true},
	}}
	for _, name := range []string{"Oz", "Okzipital, außen 1", "Okzipital, außen 2"} {
		r.Info.Channels = append(r.Info.Channels, acquisition.Channel{Name: name, Unit: "µV"})
	}
	r.Info.Channels = append(r.Info.Channels,
		acquisition.Channel{Name: "In", Unit: acquisition.Photodiode})
	random := rand.New(rand.NewPCG(1, 2))
	noise := func() float32 { return float32(20 * random.NormFloat64()) }
	for i := range int(runSeconds * rateHz) {
		sample := []float32{-200_000 + noise(), noise(), 7, float32(i % 100)}
		if i >= nanFrom && i < nanTo {
			sample[1] = float32(math.NaN())
		}
		if i < lostFrom || i >= lostTo {
			wander := 1e-4 * math.Sin(float64(i)/200)
			r.Times = append(r.Times, after(float64(i)/rateHz*drift+wander))
			r.Samples = append(r.Samples, sample)
		}
	}
	for trial, watched := range []string{"left", `a,"b`, paradigm.Idle, ""} {
		for blank := range 146 {
			f := paradigm.Frame{Time: after(0.31 + 1.4*float64(trial) + float64(blank)/144)}
			if f.Levels = make([]float32, 2); blank < 145 {
				f.Trial, f.Watched, f.Bit = trial+1, watched, float64(blank)/2
				f.Levels = []float32{layout.Targets[0].Level(blank / 2), random.Float32()}
			}
			if blank != 40 { // which comes late
				r.Frames = append(r.Frames, f)
			}
		}
	}
	for i, text := range notes {
		r.Events = append(r.Events,
			record.Event{Time: after(0.5 + 0.9*float64(i)), Kind: "note", Text: text})
	}
	r.Decisions = []record.Decision{{Time: after(5.9), Target: "left", Confidence: 0.875}}
	return r
}

func (r *run) write(t testing.TB, folder string) (path string) {
	path = filepath.Join(folder, "run.xdf")
	w, err := record.Create(path, r.Header)
	check(t, err)
	for i, sample := range r.Samples {
		block := acquisition.Block{Times: r.Times[i : i+1], Samples: sample}
		if i == lostFrom {
			block.Lost = lostTo - lostFrom
		}
		w.AddBlock(block)
	}
	for _, frame := range r.Frames {
		w.AddFrame(frame)
	}
	for _, event := range r.Events {
		w.AddEvent(event)
	}
	for _, decision := range r.Decisions {
		w.AddDecision(decision)
	}
	check(t, w.Close())
	return path
}

// read opens a recording, with its stimulus if it has a layout.
func read(t testing.TB, path string) (*run, *record.Recording) {
	t.Helper()
	r, err := record.Open(path)
	check(t, err)
	if r.Layout != nil {
		check(t, r.LoadStimulus(nil))
	}
	all := &run{Header: r.Header, Frames: r.Frames, Events: r.Events, Decisions: r.Decisions}
	for block, err := range r.Blocks() {
		check(t, err)
		for i, at := range block.Times {
			all.Times, all.Samples = append(all.Times, at), append(all.Samples, block.Sample(i))
		}
	}
	return all, r
}

func tryExport(t testing.TB, source string, options Options) (Result, error) {
	_, r := read(t, source)
	options.Source = source
	return Write(t.Context(), r, options)
}

func export(t testing.TB, source string, format Format, out string) Result {
	t.Helper()
	result, err := tryExport(t, source, Options{Format: format, Out: out})
	check(t, err)
	return result
}

// contents maps every file and folder under a root to what it holds.
func contents(t testing.TB, root string) map[string]string {
	all := map[string]string{}
	check(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		var data []byte
		if err == nil && !entry.IsDir() {
			data, err = os.ReadFile(path)
		}
		all[filepath.ToSlash(strings.TrimPrefix(path, root))] = string(data)
		return err
	}))
	return all
}

func wantIn(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in %.2000q", part, text)
		}
	}
}
