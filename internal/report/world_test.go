package report

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/paradigm"
)

const (
	testRate = 240 // four samples a frame
	// testStart keeps the session's clock apart from the time in the recording.
	testStart = 100 * time.Second
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fromSeconds(s float64) time.Duration { return testStart + time.Duration(s*float64(time.Second)) }

// world is a recording with a known answer: a damped wave after each rise of the target looked at, in
// white noise. The first channel has the wave, the second half of it, and the others none.
type world struct {
	record.Header
	seed uint64
	size float64 // of the wave
	// added, if set, gives what else a channel has at a sample.
	added     func(channel, sample int) float64
	frames    []paradigm.Frame
	rises     []int // the blanks at which the target looked at lit up
	trials    int
	lose      func(block int) bool // of 24 samples
	events    []record.Event
	decisions []record.Decision
}

func newWorld(seed uint64, run string, channels ...string) *world {
	w := &world{seed: seed, size: 2, Header: record.Header{
		Run: run, Participant: "P1", Layout: must(paradigm.BuiltIn("drive")),
		Info: acquisition.Info{RateHz: testRate}, Settings: json.RawMessage(`{"refresh_hz":60}`),
	}}
	if channels == nil {
		channels = []string{"Oz", "O1", "Cz", "Fz"}
	}
	for _, name := range channels {
		w.Info.Channels = append(w.Info.Channels,
			acquisition.Channel{Name: name, Unit: acquisition.Microvolts})
	}
	return w.rest()
}

func (w *world) show(f paradigm.Frame) {
	f.Blank = int64(len(w.frames))
	f.Time = fromSeconds(float64(f.Blank) / 60)
	w.frames = append(w.frames, f)
}

func (w *world) rest() *world {
	for range 60 {
		w.show(paradigm.Frame{Levels: make([]float32, len(w.Layout.Targets))})
	}
	return w
}

// flicker adds a trial and a second of rest. The cue and the target looked at are places in the layout,
// or -1 for none.
func (w *world) flicker(seconds, cue, looked int, isAlone bool) *world {
	w.trials++
	for bit := range 60 * seconds {
		f := paradigm.Frame{Trial: w.trials, Bit: float64(bit)}
		f.Levels = make([]float32, len(w.Layout.Targets))
		if cue >= 0 {
			f.Watched = w.Layout.Targets[cue].ID
		}
		for k := range f.Levels {
			if target := &w.Layout.Targets[k]; target.Frequency > 0 {
				f.Levels[k] = target.SineLevel(int64(bit), 60)
			} else if !isAlone || k == cue {
				f.Levels[k] = w.Layout.Targets[k].Level(bit)
			}
		}
		if looked >= 0 && f.Levels[looked] > w.frames[len(w.frames)-1].Levels[looked] {
			w.rises = append(w.rises, len(w.frames))
		}
		w.show(f)
	}
	return w.rest()
}

func (w *world) calibrate() *world { return w.flicker(20, 0, 0, true) }

// evaluate cues each target twice, with the participant looking where a function says.
func (w *world) evaluate(look func(trial, cue int) int) *world {
	for trial := range 8 {
		w.flicker(5, trial%4, look(trial, trial%4), false)
	}
	return w
}

func obedient(_, cue int) int { return cue }

func (w *world) storing(model *decode.Model) *world {
	w.Model = must(json.Marshal(model))
	return w
}

func (w *world) save(t testing.TB, name string) figures.Input {
	wave := make([]float64, 4*len(w.frames)+testRate)
	for _, blank := range w.rises {
		for i := range testRate / 4 {
			age := float64(i) / testRate
			wave[4*blank+12+i] += w.size * math.Exp(-age/0.05) * math.Sin(2*math.Pi*16*age)
		}
	}
	path, random := filepath.Join(t.TempDir(), "run.xdf"), rand.New(rand.NewPCG(w.seed, 0))
	writer, lost := must(record.Create(path, w.Header)), 0
	for n := range len(w.frames) / 6 {
		if w.lose != nil && w.lose(n) {
			lost += 24
			continue
		}
		block := acquisition.Block{Lost: lost}
		for i := 24 * n; i < 24*(n+1); i++ {
			block.Times = append(block.Times, fromSeconds(float64(i)/testRate))
			for c := range w.Info.Channels {
				value := max(0, 1-float64(c)/2)*wave[i] + random.NormFloat64()
				if w.added != nil {
					value += w.added(c, i)
				}
				block.Samples = append(block.Samples, float32(value))
			}
		}
		writer.AddBlock(block)
		lost = 0
	}
	for _, frame := range w.frames {
		if w.Layout != nil && frame.Blank >= 0 {
			writer.AddFrame(frame)
		}
	}
	for _, event := range w.events {
		writer.AddEvent(event)
	}
	for _, decision := range w.decisions {
		writer.AddDecision(decision)
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return figures.Input{Name: name, Recording: must(record.Open(path))}
}

// skip leaves the frames of some blanks out of the log.
func (w *world) skip(from, to int) {
	for blank := from; blank < to; blank++ {
		w.frames[blank].Blank = -1
	}
}

func trainedOn(t testing.TB, in figures.Input, method decode.Method) *decode.Model {
	from := []*record.Recording{in.Recording}
	return must(analysis.Train(t.Context(), from, decode.Options{Method: method}))
}

// build also checks that the report can be written in both forms, and returns the page.
func build(t *testing.T, options figures.Options, inputs ...figures.Input) (*figures.Report, string) {
	t.Helper()
	r, err := figures.Build(t.Context(), inputs, options)
	if err != nil {
		t.Fatal(err)
	}
	page := must(draw(r))
	must(json.Marshal(r))
	isIn := func(word string) bool { return bytes.Contains(page, []byte(word)) }
	if bad := []string{"NaN", "Inf,", "ZgotmplZ", "%!", "&lt;nil"}; slices.ContainsFunc(bad, isIn) {
		t.Errorf("the page holds %q", bad[slices.IndexFunc(bad, isIn)])
	}
	return r, string(page)
}
