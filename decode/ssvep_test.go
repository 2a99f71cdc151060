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
	"fovea/paradigm"
)

func TestSSVEPIsDecodedInEveryMode(t *testing.T) {
	eachSSVEPMethod(t, func(t *testing.T, model *Model) {
		w := ssvepTrials()
		if got := w.accuracy(w.decode(model, windows())); !(got >= 0.95) || model.Figures().Accuracy < 0.9 {
			t.Errorf("accuracy %.2f, figures %+v", got, model.Figures())
		}
		for _, mode := range []Mode{Select, Continuous} {
			made := w.decode(model, Rule{Mode: mode})
			if got := slices.Compact(commandsIn(made)); !slices.Equal(got, w.labels()) {
				t.Errorf("%s: got %v, want %v", mode, made, w.labels())
			} else if made[0].Time > 5500*time.Millisecond {
				t.Errorf("%s: the first trial began at 3 s, and was decided at %v", mode, made[0].Time)
			}
		}
	})
}

func TestSSVEPTrainingFindsNoResponseInNoiseOrShuffledLabels(t *testing.T) {
	slow.Test(t)
	shuffled, order := ssvepCalibration(1, ssvepSize), slices.Repeat([]int{0, 1, 2, 3}, 5)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(order),
		func(i, j int) { order[i], order[j] = order[j], order[i] })
	shuffled.frames = ssvepWorld(1, 0, order...).frames
	for _, w := range []*world{shuffled, ssvepCalibration(3, 0)} {
		for _, method := range Methods(paradigm.SSVEP) {
			if _, err := w.train(Options{Method: method}); !errors.Is(err, ErrNoResponse) {
				t.Errorf("%s: got %v", method, err)
			}
		}
	}
}

func TestSSVEPDecisionsDependOnNoBlockSizeOrLaterSample(t *testing.T) {
	eachSSVEPMethod(t, func(t *testing.T, model *Model) {
		for _, rule := range []Rule{windows(), continuous()} {
			w := ssvepTrials()
			whole := w.decode(model, rule)
			if !slices.Equal(whole,
				w.stream(must(NewDecoder(model, w.info, w.layout, rule)), 101, time.Second)) {
				t.Errorf("%s: the block size matters", rule.Mode)
			}
			isLate := func(d Decision) bool { return d.Time > 25*time.Second }
			changed := w.withAlpha(25.01, 99, 50).decode(model, rule)
			if !slices.Equal(slices.DeleteFunc(whole, isLate), slices.DeleteFunc(changed, isLate)) {
				t.Errorf("%s: later samples matter", rule.Mode)
			}
		}
	})
}

func TestSSVEPSurvivesABadChannel(t *testing.T) {
	eachSSVEPMethod(t, func(t *testing.T, model *Model) {
		w := ssvepTrials().spoil(1, 99, func(row []float32, _ float64) { row[0] = float32(math.NaN()) })
		if got := w.accuracy(w.decode(model, windows())); !(got >= 0.9) {
			t.Errorf("accuracy %.2f", got)
		}
	})
}

func TestAnSSVEPCommandEndsWithTheSignal(t *testing.T) {
	eachSSVEPMethod(t, func(t *testing.T, model *Model) {
		lost := ssvepWorld(2, ssvepSize,
			2).lose(func(i int) bool { return i > 6*testRate && i < 9*testRate })
		flat := ssvepWorld(2, ssvepSize, 2).spoil(6, 99, func(row []float32, _ float64) { clear(row) })
		if made := flat.decode(model, continuous()); len(made) != 2 ||
			made[1].Time > 6600*time.Millisecond {
			t.Errorf("flat from 6 s: %v", made)
		}
		if made := lost.decode(model, continuous()); len(made) != 2 || made[1].Target != paradigm.Idle {
			t.Errorf("lost from 6 s: %v", made)
		}
	})
}

func TestAnSSVEPCommandEndsWithTheGaze(t *testing.T) {
	for k := range 4 {
		w, idle := ssvepWorld(4, ssvepSize, k), ssvepWorld(4, 0, k)
		copy(w.signal[6*testRate:], idle.signal[6*testRate:])
		made := w.decode(ssvepModels()[Whitened], continuous())
		if len(made) != 2 || made[1].Time < 6*time.Second || made[1].Time > 7200*time.Millisecond {
			t.Errorf("the gaze left at 6 s: %v", made)
		}
	}
}

func TestNeitherRestNorAlphaIsAnSSVEPCommand(t *testing.T) {
	slow.Test(t)
	for _, size := range []float64{0, 1, 2, 4, 8} {
		w := ssvepWorld(5, 0, slices.Repeat([]int{-1}, 50)...)
		// The eyes close during one trial, and open after the next.
		for trial := 0.0; trial < 50; trial += 2 {
			w.withAlpha(9*trial+5, 9*trial+18, size*ssvepSize)
		}
		if made := w.decode(ssvepModels()[Whitened], continuous()); len(made) > 0 {
			t.Errorf("alpha of %g times the response: %v", size, made)
		}
	}
}

func TestSSVEPTargetsAreMatchedByFrequency(t *testing.T) {
	eachSSVEPMethod(t, func(t *testing.T, model *Model) {
		w := ssvepTrials()
		slices.Reverse(w.layout.Targets)
		if got := w.accuracy(w.decode(model, windows())); !(got >= 0.95) {
			t.Errorf("accuracy %.2f with the targets in another order", got)
		}
		w.layout.Targets[0].Frequency = 17
		_, err := NewDecoder(model, w.info, w.layout, windows())
		if err == nil || !strings.Contains(err.Error(), "at 17 Hz, and the model was calibrated at [") {
			t.Errorf("got %v", err)
		}
	})
}

func TestAnUnusableSSVEPCalibrationIsRefusedWithItsCause(t *testing.T) {
	fast := ssvepTrials()
	fast.layout.Targets[0].Frequency = 60
	for want, w := range map[string]*world{
		"from 3 to 56 Hz": fast, "one usable trial": ssvepTrials(),
		"fewer than two": ssvepWorld(1, 1, 0, 0),
	} {
		if _, err := w.train(Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestVersion1SSVEPModelsStillDecodeAndDamagedOnesAreRefused(t *testing.T) {
	for name, fields := range map[string][]string{
		"ssvep": {"taps", "background", "watched", "tolls"}, "energy": {"frequencies", "offsets", "shares"},
	} {
		data, w := must(os.ReadFile("testdata/"+name+"-v1.json")), ssvepTrials()
		if got := w.accuracy(w.decode(must(ParseModel(data)), windows())); !(got >= 0.95) {
			t.Errorf("%s: accuracy %.2f", name, got)
		}
		for _, field := range fields {
			damaged := strings.Replace(string(data), field+`":[`, field+`":[9,`, 1)
			if _, err := ParseModel([]byte(damaged)); err == nil {
				t.Errorf("%s: a longer %s was accepted", name, field)
			}
		}
	}
}

func TestAnSSVEPModelDecidesTheSameAfterSaving(t *testing.T) {
	eachSSVEPMethod(t, func(t *testing.T, model *Model) {
		read, w := must(ParseModel(must(json.Marshal(model)))), ssvepTrials()
		if !slices.Equal(w.decode(read, windows()), w.decode(model, windows())) {
			t.Error("the decisions differ")
		}
	})
}

func TestTheChannelWithoutSSVEPHasTheLeastShare(t *testing.T) {
	if shares := ssvepModels()[Whitened].Weights(); floats.MinIdx(shares) != 3 || shares[3] < 0 {
		t.Errorf("got %v", shares)
	}
}

func TestSSVEPStreamsWithoutAllocating(t *testing.T) {
	for _, rule := range []Rule{windows(), continuous()} {
		w := ssvepTrials()
		d := must(NewDecoder(ssvepModels()[Whitened], w.info, w.layout, rule))
		s := &preprocess.Sample{IsPresent: true, Values: []float64{1, 2, 3, 4}}
		shown := &stimulus.View{Flickering: true}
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
