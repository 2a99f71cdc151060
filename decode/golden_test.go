package decode

import (
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

var update = flag.Bool("update", false, "write the golden files again, after a change that is meant")

// transcript is what a model said of itself and decided, a line for each thing.
type transcript struct{ strings.Builder }

func (s *transcript) add(values ...any) { fmt.Fprintln(s, values...) }

func (s *transcript) describe(m *Model) {
	f := m.Figures()
	response, step := m.Response()
	s.add("model", m.Method(), m.Channels(), m.LeftOut(), f.Targets, f.SelfTaught, step)
	s.add(fmt.Sprintf("figures %.7f", []float64{f.Seconds, f.Accuracy, f.WindowSeconds, f.Significance}))
	s.add(fmt.Sprintf("weights %.7f\nresponse %.7f", m.Weights(), response))
}

func (s *transcript) decode(m *Model, w *world, rule Rule, changes ...func(*Decoder)) *Decoder {
	s.add("#", rule.Mode, rule.Window, rule.Step, rule.FromOnset, rule.FalseCommandsAnHour, rule.Adapt)
	decoder, err := NewDecoder(m, w.info, w.layout, rule)
	if err != nil {
		s.add(err)
		return nil
	}
	for _, change := range changes {
		change(decoder)
	}
	for _, d := range w.stream(decoder, 8, 0) {
		s.add(fmt.Sprintf("%v %s %.7f", d.Time, d.Target, d.Confidence))
	}
	s.add("end", decoder.LeftOut(), decoder.Adaptation())
	return decoder
}

// check allows numbers to differ as the rounding of two processors does. Times and targets are exact.
func (s *transcript) check(t *testing.T, name string) {
	path := filepath.Join("testdata", "golden", name+".txt")
	if *update {
		if err := os.WriteFile(path, []byte(s.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	isSame := func(a, b string) bool {
		x, errX := strconv.ParseFloat(strings.Trim(a, "[]"), 64)
		y, errY := strconv.ParseFloat(strings.Trim(b, "[]"), 64)
		return a == b || errX == nil && errY == nil && math.Abs(x-y) <= 1e-6*max(1, math.Abs(y))
	}
	got, want := strings.Split(s.String(), "\n"), strings.Split(string(must(os.ReadFile(path))), "\n")
	for i := range min(len(got), len(want)) {
		if !slices.EqualFunc(strings.Fields(got[i]), strings.Fields(want[i]), isSame) {
			t.Fatalf("%s:%d: got %q, want %q", path, i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("%s: got %d lines, want %d", path, len(got), len(want))
	}
}

// goldenWorld returns trials of a paradigm with a gap, and a channel that is flat for a while.
func goldenWorld(name string) *world {
	w := map[string]func() *world{
		paradigm.CVEP: func() *world {
			return newWorld(2, 6, look("left"), look("forward", paradigm.Idle), look("backward", "right"))
		},
		paradigm.SSVEP: func() *world { return ssvepWorld(2, ssvepSize, 2, 0, -1) },
		paradigm.P300:  spelling{2, "FO", 6, p300Size}.world,
	}[name]()
	return w.spoil(9, 11, func(row []float32, _ float64) { row[1] = 0 }).
		lose(func(i int) bool { return i > 17*testRate && i < 17*testRate+100 })
}

func pinEveryMode(t *testing.T, name string, m *Model) {
	var s transcript
	s.describe(m)
	w := goldenWorld(m.Paradigm())
	for _, rule := range []Rule{
		{Mode: Window, Window: 2100 * time.Millisecond, Step: 700 * time.Millisecond},
		{Mode: Window, Window: time.Second, Step: 450 * time.Millisecond, FromOnset: true},
		{Mode: Select},
		{Mode: Continuous},
		{Mode: Continuous, Window: 1050 * time.Millisecond, FalseCommandsAnHour: 60},
	} {
		s.decode(m, w, rule)
	}
	if m.Method() == Whitened && m.Paradigm() == paradigm.CVEP && !testing.Short() {
		var adapted transcript
		w = freeWorld(rounds(7)...).lateBy(lateness).
			spoil(62, 80, func(row []float32, _ float64) { row[1] = 0 })
		adapted.describe(adapted.decode(m, w, adaptive(), changeSettings).Model())
		adapted.check(t, name+"-adapting")
	}
	s.check(t, name)
}

func changeSettings(d *Decoder) {
	d.SetAdapting(2*time.Second, true)
	_ = d.SetPriors(3*time.Second, []float64{3, 1, 1, 2})
	_ = d.SetFalseCommands(10*time.Second, 20)
	d.Undo(21 * time.Second)
}

func TestStoredModelsDecideAsPinned(t *testing.T) {
	for _, path := range must(filepath.Glob("testdata/*-v[0-9].json")) {
		name := strings.TrimSuffix(filepath.Base(path), ".json")
		t.Run(name, func(t *testing.T) { pinEveryMode(t, name, must(ParseModel(must(os.ReadFile(path))))) })
	}
}

func TestTrainedModelsDecideAsPinned(t *testing.T) {
	slow.Test(t)
	correlation := map[Method]*Model{
		Correlation: must(calibrationWorld().train(Options{Method: Correlation})),
	}
	for _, trained := range []map[Method]*Model{models(), correlation, ssvepModels(), matrixModels()} {
		for method, m := range trained {
			name := "trained-" + m.Paradigm() + "-" + string(method)
			t.Run(name, func(t *testing.T) { pinEveryMode(t, name, m) })
		}
	}
}

func TestZeroTrainingDecidesAsPinned(t *testing.T) {
	slow.Test(t)
	var s transcript
	s.decode(nil, unlabelledTrials(), Rule{Mode: Select})
	w := freeWorld(rounds(5)...).spoil(0, 99, func(row []float32, _ float64) { row[4] = 0 }).
		spoil(60, 99, func(row []float32, _ float64) { row[1] = 0 })
	s.describe(s.decode(nil, w, Rule{Mode: Window, Window: time.Second, Step: time.Second}).Model())
	s.describe(s.decode(nil, w, continuous(), changeSettings).Model())
	s.check(t, "zero-training")
}

func TestAblationsAreAsPinned(t *testing.T) {
	slow.Test(t)
	var s transcript
	s.describe(must(TrainPair([]Calibration{calibrationWorld().calibration()}, nil)))
	all := []*Model{matrixModels()[Whitened], matrixModels()[Stepwise]}
	letters := []Calibration{spelling{1, "THEQ", 15, p300Size}.world().calibration()}
	for _, subset := range must(TrainSubsets(letters, nil)) {
		s.add("bipolar", subset.Bipolar)
		s.describe(subset.Model)
		all = append(all, subset.Model)
	}
	for _, choices := range must(BySequences(all, goldenWorld(paradigm.P300).calibration(), 8)) {
		s.add(choices)
	}
	s.check(t, "ablation")
}
