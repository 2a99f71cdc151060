package report

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"

	"fovea/decode"
	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// showing gives a new world another layout.
func (w *world) showing(layout string) *world {
	w.Layout, w.frames = must(paradigm.BuiltIn(layout)), nil
	return w.rest()
}

// humming adds one strong noise to Oz and Fz, so that Fz, with no response, is the best reference.
func (w *world) humming() *world {
	w.added = func(channel, sample int) float64 {
		if channel != 0 && channel != 3 {
			return 0
		}
		return 3 * rand.New(rand.NewPCG(uint64(sample), w.seed)).NormFloat64()
	}
	return w
}

// matrix adds a trial with a sequence of 1.2 s for each target looked at, and a second of rest.
func (w *world) matrix(cue int, looked ...int) *world {
	w.trials++
	random := rand.New(rand.NewPCG(w.seed, uint64(w.trials)))
	for sequence, gaze := range looked {
		for flash, line := range random.Perm(12) {
			for frame := range 6 {
				f := paradigm.Frame{Trial: w.trials, Bit: float64(12*sequence+flash) + float64(frame)/6}
				if f.Levels = make([]float32, 36); cue >= 0 {
					f.Watched = w.Layout.Targets[cue].ID
				}
				for k, target := range w.Layout.Targets {
					if frame < 3 && (target.Row == line+1 || target.Column == line-5) {
						f.Levels[k] = 1
					}
				}
				if frame == 0 && f.Levels[gaze] == 1 {
					w.rises = append(w.rises, len(w.frames))
				}
				w.show(f)
			}
		}
	}
	return w.rest()
}

func matrixWorld(seed uint64, run string) *world {
	w := newWorld(seed, run).showing("p300")
	w.size = 12
	return w.humming()
}

func matrixCalibration(t *testing.T) figures.Input {
	w := matrixWorld(1, paradigm.Calibrate)
	for k := range 8 {
		w.matrix(4*k, slices.Repeat([]int{4 * k}, 6)...)
	}
	return w.save(t, "calibration")
}

func avoids(t *testing.T, page, words string) {
	t.Helper()
	shown := regexp.MustCompile(`(?s)<style>.*</style>|<[^>]*>`).ReplaceAllString(page, " ")
	if word := regexp.MustCompile(`(?i)\b(` + words + `)`).FindString(shown); word != "" {
		t.Errorf("the page speaks of %q", word)
	}
}

// The gaze is on the cue in the first sequence, and then strays. A later flash must not reach the
// choice after one sequence, and the strays must win after four.
func TestMatrixIsScoredAfterEachSequence(t *testing.T) {
	w := matrixWorld(2, paradigm.Evaluate)
	for k := range 4 {
		w.matrix(k, k, k+14, k+14, k+14)
	}
	r, page := build(t, figures.Options{}, matrixCalibration(t), w.save(t, "evaluation"))
	s := r.Sequences
	if len(s.Decoders) != 2 || s.Decoders[1].Method != decode.Stepwise || len(s.Electrodes) != 5 {
		t.Fatalf("got %+v", s)
	}
	for _, c := range slices.Concat(s.Decoders, s.Electrodes[1:]) {
		name := fmt.Sprint(c.Method, c.Channels)
		near(t, name+" after one", c.After(1).BitsAMinute, math.Log2(36)*60/(1.2+1), 0.01)
		near(t, name+" after four", c.After(4).Accuracy, 0, 0)
	}
	// Alone O1 is best, for it is free of the hum. The second then needs the third to cancel it.
	if got := fmt.Sprint(s.Electrodes[0].Channels, s.Electrodes[3].Channels); got != "[O1] [O1 Oz Fz]" {
		t.Errorf("the electrodes are %s", got)
	}
	// Stepwise chooses half a second after its trial, and that choice counts.
	if c := r.Evaluation.Decoders[1].Commands; c.Wrong != 4 {
		t.Errorf("stepwise made %+v", c)
	}
	avoids(t, page, "cycle|code\\b|buffer|zero class|template")
}

func TestMatrixWithoutCuesIsSpelt(t *testing.T) {
	w := matrixWorld(2, "").matrix(-1, 7, 7, 7).matrix(-1, 8, 8, 8)
	w.Settings = nil
	first := matrixCalibration(t)
	r, _ := build(t, figures.Options{Model: trainedOn(t, first, decode.Stepwise)}, w.save(t, "free"))
	if got := r.Recordings[0].Free.Choices; !slices.Equal(got, w.Layout.IDs()[7:9]) {
		t.Errorf("got %q", got)
	}
}

func TestBipolarPairCancelsSharedNoise(t *testing.T) {
	slow.Test(t)
	start := func(seed uint64, run string) *world {
		w := newWorld(seed, run).showing("bin32").humming()
		w.size, w.Settings = 4, json.RawMessage(`{"mode":"select"}`)
		return w
	}
	w := start(2, paradigm.Evaluate)
	for k := range 8 {
		w.flicker(4, k, k+k/6, false) // the last two look at a neighbour
	}
	r, page := build(t, figures.Options{}, start(1, paradigm.Calibrate).calibrate().save(t, "a"),
		w.save(t, "b"))
	if b := r.Bipolar; !slices.Equal(b.Pair.Channels, []string{"Oz", "Fz"}) {
		t.Fatalf("got %+v", b)
	}
	near(t, "the pair's accuracy", *r.Bipolar.Pair.Evaluation, 0.75, 0)
	near(t, "CCA's accuracy", *r.Bipolar.CCA.Evaluation, 0.75, 0)
	if d := r.Evaluation.Decoders[1]; d.Method != decode.Correlation || d.Commands.Reached != 6 {
		t.Errorf("got %+v", d)
	}
	avoids(t, page, "buffer|zero class")
}

func TestSpectrumShowsASinesAmplitude(t *testing.T) {
	w := newWorld(1, paradigm.Calibrate).showing("ssvep")
	for k := range 4 {
		w.flicker(9, k, -1, false)
	}
	w.added = func(_, sample int) float64 { // 12 Hz at 5 µV, but only in the second trial
		if sample/testRate < 11 || sample/testRate >= 20 {
			return 0
		}
		return 5 * math.Sin(2*math.Pi*12*float64(sample)/testRate)
	}
	r, page := build(t, figures.Options{}, w.save(t, "calibration"))
	for k, s := range r.Spectra.Targets {
		near(t, s.Target, s.Amplitudes[int(12/r.Spectra.StepHz)], []float64{0, 5, 0, 0}[k], 0.3)
	}
	if len(r.Spectra.Targets) != 4 {
		t.Errorf("got %+v", r.Spectra)
	}
	avoids(t, page, "cycle|code\\b|flash|template|bit/s")
}

func TestWritingStaysText(t *testing.T) {
	w := newWorld(1, paradigm.Free).flicker(6, -1, -1, false)
	w.events = []record.Event{
		{Time: fromSeconds(5), Kind: record.SaidEvent, Text: "<i>yes"},
		{Time: fromSeconds(7), Kind: record.TextEvent, Text: "<b>é"},
	}
	for i, target := range []string{"a", paradigm.Idle, "b", paradigm.Idle, "c"} {
		w.decisions = append(w.decisions,
			record.Decision{Time: fromSeconds(float64(2 + i)), Target: target})
	}
	r, page := build(t, figures.Options{}, w.save(t, "free"))
	near(t, "characters a minute", r.Recordings[0].Writing.CharactersAMinute, 40, 0.01)
	says(t, page, "with 3 key presses")
	says(t, page, "&lt;b&gt;é")
	says(t, page, "&lt;i&gt;yes")
}
