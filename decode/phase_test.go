package decode

import (
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/internal/testutil/slow"
)

func halfSeconds() Rule {
	return Rule{Mode: Window, Window: 500 * time.Millisecond, Step: 100 * time.Millisecond}
}

func wantAccuracy(t *testing.T, w *world, model *Model, least float64) {
	t.Helper()
	got := w.accuracy(w.decode(model, halfSeconds()))
	if !(got >= least) {
		t.Errorf("accuracy %.2f, want %.2f", got, least)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestTargetsOfOneFrequencyAreToldApartInEveryMode(t *testing.T) {
	w := lockedTrials(sharedFrequencies()).world()
	wantAccuracy(t, w, lockedModel(), 0.9)
	for _, mode := range []Mode{Select, Continuous} {
		made := w.decode(lockedModel(), Rule{Mode: mode})
		if !slices.Equal(commandsIn(made), w.labels()) || made[0].Time > 4*time.Second {
			t.Errorf("%s: got %v, want %v", mode, made, w.labels())
		}
	}
}

func TestThePhaseIsUsedOnlyIfTheResponseKeepsToIt(t *testing.T) {
	locked := must(lockedCalibration(distinctFrequencies(), 8).world().train(Options{}))
	if locked.version() != 2 || ssvepModels()[Whitened].version() != 1 {
		t.Errorf("versions %d and %d", locked.version(), ssvepModels()[Whitened].version())
	}
}

func TestPhaseLockedTrainingFindsNoResponseInNoiseOrShuffledLabels(t *testing.T) {
	run := lockedCalibration(sharedFrequencies(), 8)
	shuffled := run.world()
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(run.watched), func(i, j int) {
		run.watched[i], run.watched[j] = run.watched[j], run.watched[i]
	})
	run.size = 0
	noise := run.world()
	shuffled.frames = noise.frames
	for _, w := range []*world{shuffled, noise} {
		if _, err := w.train(Options{}); !errors.Is(err, ErrNoResponse) {
			t.Errorf("got %v", err)
		}
	}
}

func TestThePhaseComesFromTheFrameLogAndNotTheClock(t *testing.T) {
	run := lockedTrials(sharedFrequencies())
	run.isStuttering = true
	wantAccuracy(t, run.world(), lockedModel(), 0.8) // by the clock, it would be 240° out by the end
}

func TestALayoutMayHaveOneFrequencyOrOneTrialATarget(t *testing.T) {
	oneFrequency := []flicker{{12, 0}, {12, 120}, {12, 240}}
	var many []flicker
	for k := range 16 {
		many = append(many, flicker{float64(9 + 2*(k/4)), float64(90 * (k % 4))})
	}
	for trials, targets := range map[int][]flicker{8: oneFrequency, 1: many} {
		model := must(lockedCalibration(targets, trials).world().train(Options{}))
		wantAccuracy(t, lockedTrials(targets).world(), model, 0.7)
	}
}

func TestTheSharedResponseServesTargetsWithNoTemplate(t *testing.T) {
	w := lockedTrials([]flicker{{11, 270}, {10.5, 0}, {10.5, 180}, {10, 120}}).world()
	wantAccuracy(t, w, lockedModel(), 0.8)
	w = lockedTrials([]flicker{{10, 0}, {15, 0}}).world()
	_, err := NewDecoder(lockedModel(), w.info, w.layout, windows())
	wantError(t, err, "at 15 Hz, and the model was calibrated at [10 11] Hz: calibrate with this layout")
}

func TestPowerAloneRefusesASharedFrequency(t *testing.T) {
	const want = "cannot tell phases apart: give each its own frequency"
	w := lockedTrials([]flicker{{10, 0}, {10, 180}, {12, 0}}).world()
	wantError(t, Options{Method: MinimumEnergy}.Check(w.info, w.layout), want)
	eachSSVEPMethod(t, func(t *testing.T, model *Model) {
		_, err := NewDecoder(model, w.info, w.layout, windows())
		wantError(t, err, want)
	})
	w = lockedTrials([]flicker{{8.57, 0}, {8.571, 0}}).world()
	wantError(t, Options{}.Check(w.info, w.layout), "too alike to decode")
}

func TestShortTrialsAreAcceptedOrTheLengthNeededIsNamed(t *testing.T) {
	run := lockedCalibration(distinctFrequencies(), 8)
	_, err := run.world().train(Options{Method: MinimumEnergy})
	wantError(t, err, "watched for 2.25s on end")
	for seconds, window := range map[float64]float64{0.8: 0.5, 1.2: 0.75, 1.3: 1} {
		run.seconds = seconds
		if got := must(run.world().train(Options{})).Figures(); got.WindowSeconds != window {
			t.Errorf("trials of %g s: %+v", seconds, got)
		}
	}
	run.seconds = 0.7
	_, err = run.world().train(Options{})
	wantError(t, err, "watched for 750ms on end")
}

func TestPhaseLockedDecisionsDependOnNoBlockSizeOrLaterSample(t *testing.T) {
	for _, rule := range []Rule{halfSeconds(), {Mode: Select}, continuous()} {
		w := lockedTrials(sharedFrequencies()).world()
		whole := w.decode(lockedModel(), rule)
		read := must(ParseModel(must(json.Marshal(lockedModel()))))
		again := w.stream(must(NewDecoder(read, w.info, w.layout, rule)), 101, time.Second)
		if !slices.Equal(whole, again) {
			t.Errorf("%s: the block size matters, or saving the model", rule.Mode)
		}
		isLate := func(d Decision) bool { return d.Time > 15*time.Second }
		changed := w.withAlpha(15.01, 99, 50).decode(lockedModel(), rule)
		if !slices.Equal(slices.DeleteFunc(whole, isLate), slices.DeleteFunc(changed, isLate)) {
			t.Errorf("%s: later samples matter", rule.Mode)
		}
	}
}

func TestAPhaseLockedModelSurvivesABadChannel(t *testing.T) {
	w := lockedTrials(sharedFrequencies()).world().
		spoil(0.5, 99, func(row []float32, _ float64) { row[0] = float32(math.NaN()) })
	wantAccuracy(t, w, lockedModel(), 0.8)
	if shares := lockedModel().Weights(); floats.MinIdx(shares) != 3 {
		t.Errorf("the channel without a response does not have the least share: %v", shares)
	}
}

func TestAPhaseLockedCommandEndsWithTheGazeOrTheSignal(t *testing.T) {
	for k := range 4 {
		run := lockedTrials(sharedFrequencies())
		run.seed, run.seconds, run.watched = 3, 8, []int{k}
		away, flat := run.world(), run.world().spoil(5, 99, func(row []float32, _ float64) { clear(row) })
		run.size = 0
		copy(away.signal[5*testRate:], run.world().signal[5*testRate:])
		for w, latest := range map[*world]float64{away: 7, flat: 5.6} {
			made := w.decode(lockedModel(), continuous())
			if len(made) != 2 || made[1].Time < 5*time.Second || made[1].Time.Seconds() > latest {
				t.Errorf("it should end from 5 to %g s: %v", latest, made)
			}
		}
	}
}

// The rule allows one an hour, so over three in these seven quarters of an hour would be unlikely.
func TestRestAndAlphaGiveFewPhaseLockedCommands(t *testing.T) {
	slow.Test(t)
	var commands []string
	for _, size := range []float64{0, 0.5, 1, 2, 4, 8, 16} {
		w := lockedRun{seed: 5, targets: sharedFrequencies(), seconds: 900, watched: []int{-1}}.world()
		for from := 5.0; from < 900; from += 20 {
			w.withAlpha(from, from+10, size)
		}
		commands = append(commands, commandsIn(w.decode(lockedModel(), continuous()))...)
	}
	if len(commands) > 3 {
		t.Errorf("%d false commands", len(commands))
	}
}

func TestAStoredPhaseLockedModelDecodesAndADamagedOneIsRefused(t *testing.T) {
	data := must(os.ReadFile("testdata/ssvep-phase-v2.json"))
	model := must(ParseModel(data))
	wantAccuracy(t, lockedTrials(sharedFrequencies()).world(), model, 0.9)
	if string(must(model.MarshalJSON())) != strings.TrimSpace(string(data)) {
		t.Error("it does not come back whole")
	}
	for whole, damaged := range map[string]string{
		`"filters":[[`: `"filters":[[9,`, `"filters":[`: `"filters":[],"x":[`,
		`"shared":[`: `"shared":[[9],`, `"kernel":[[`: `"kernel":[[9,`, `"phases":[`: `"phases":[{},`,
		`"frequencies":[`: `"frequencies":[9,`, `"noise":"`: `"noise":"AAAA`, `"taps":[`: `"taps":[9,`,
		`"scale":`: `"scale":-`, `"phase_locked"`: `"x"`,
	} {
		_, err := ParseModel([]byte(strings.Replace(string(data), whole, damaged, 1)))
		wantError(t, err, "the model is damaged")
	}
}

func TestAPhaseLockedModelStreamsWithoutAllocating(t *testing.T) {
	w := lockedTrials(sharedFrequencies()).world()
	for _, rule := range []Rule{windows(), {Mode: Select}, continuous()} {
		d := must(NewDecoder(lockedModel(), w.info, w.layout, rule))
		s := &preprocess.Sample{IsPresent: true, Values: []float64{1, 2, 3, 4}}
		shown := &stimulus.View{Flickering: true, Edges: make([][stimulus.EdgeKinds]float64, 4)}
		if got := testing.AllocsPerRun(1, func() {
			for range 2000 {
				s.At, s.Known, d.made = s.At+time.Second/128, s.At+time.Second/128, d.made[:0]
				shown.Began = !d.runner.InTrial
				d.runner.Step(s, shown)
			}
		}); got > 0 {
			t.Errorf("%s: %g allocations", rule.Mode, got)
		}
	}
}
