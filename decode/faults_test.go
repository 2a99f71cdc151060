package decode

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/decode/internal/preprocess"
	"fovea/internal/quality"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func badChannels() map[preprocess.Fault]func(row []float32, second float64) {
	random := rand.New(rand.NewPCG(7, 7))
	return map[preprocess.Fault]func([]float32, float64){
		preprocess.Flat:   func(row []float32, _ float64) { row[1] = 187500 },
		quality.NoNumbers: func(row []float32, _ float64) { row[1] = float32(math.NaN()) },
		quality.Noisy:     func(row []float32, _ float64) { row[1] += float32(200 * random.NormFloat64()) },
		quality.Copy:      func(row []float32, _ float64) { row[1] = row[0] },
	}
}

func TestTrainingNamesABadChannelAndGoesOn(t *testing.T) {
	slow.Test(t)
	for kind, spoil := range badChannels() {
		for _, method := range []Method{Whitened, Template} {
			model := must(calibrationWorld().spoil(0, 100, spoil).train(Options{Method: method}))
			w := fourTrials().spoil(0, 100, spoil)
			if got := w.accuracy(w.decode(model, windows())); got < 0.9 ||
				!slices.Equal(model.LeftOut(), []LeftOut{{"O2", string(kind)}}) {
				t.Errorf("%v, %s: accuracy %.2f, left out %v", kind, method, got, model.LeftOut())
			}
		}
	}
}

func TestAChannelThatGoesBadLaterIsLeftOutUntilItRecovers(t *testing.T) {
	for kind, spoil := range badChannels() {
		for _, until := range []float64{100, 15} {
			w := fourTrials().spoil(0.2, until, spoil)
			decoder := must(NewDecoder(models()[Whitened], w.info, w.layout, windows()))
			late := slices.DeleteFunc(w.stream(decoder, 8, 0), func(d Decision) bool { return d.Time < 8e9 })
			isOut := slices.Contains(decoder.LeftOut(), LeftOut{"O2", string(kind)})
			if got := w.accuracy(late); got < 0.85 || isOut != (until == 100) {
				t.Errorf("%v until %g s: accuracy %.2f, left out %v", kind, until, got, decoder.LeftOut())
			}
		}
	}
}

func TestAChannelAtZeroOrSwingingBetweenItsRailsIsLeftOut(t *testing.T) {
	slow.Test(t)
	for name, spoil := range map[string]func([]float32, float64){
		"zero":  func(row []float32, _ float64) { row[1] = 0 },
		"rails": func(row []float32, s float64) { row[1] = float32(math.Copysign(187500, math.Sin(s))) },
	} {
		before := must(calibrationWorld().spoil(0, 100, spoil).train(Options{}))
		for when, model := range map[string]*Model{"before": before, "after": models()[Whitened]} {
			w := fourTrials().spoil(0.2, 100, spoil)
			decoder := must(NewDecoder(model, w.info, w.layout, windows()))
			got := w.accuracy(w.stream(decoder, 8, 0))
			if out := slices.Concat(model.LeftOut(), decoder.LeftOut()); got < 0.85 || len(out) != 1 ||
				out[0].Name != "O2" {
				t.Errorf("%s, %s calibration: accuracy %.2f, left out %v", name, when, got, out)
			}
		}
	}
}

func TestOffsetsAndMainsHaveNoEffect(t *testing.T) {
	slow.Test(t)
	eachMethod(t, func(t *testing.T, clean *Model) {
		for _, hz := range []float64{50, 60} {
			hum := func(row []float32, s float64) {
				for c := range row {
					row[c] += float32(2e5 + float64(100*c)*math.Sin(2*math.Pi*hz*s))
				}
			}
			w := fourTrials().spoil(0, 100, hum)
			humming := must(calibrationWorld().spoil(0, 100, hum).train(Options{Method: clean.Method()}))
			for when, model := range map[string]*Model{"from before": humming, "after": clean} {
				if got := w.accuracy(w.decode(model, windows())); got < 0.95 || len(model.LeftOut()) > 0 {
					t.Errorf("%g Hz %s calibration: accuracy %.2f, left out %v", hz, when, got, model.LeftOut())
				}
			}
		}
	})
}

func TestRestAndArtefactsGiveNoCommand(t *testing.T) {
	slow.Test(t)
	random := rand.New(rand.NewPCG(8, 8))
	for name, add := range map[string]func(s float64) float64{
		"rest": func(float64) float64 { return 0 },
		// The response is strongest at 16 Hz, and 17/1.05 Hz is a line of the code's spectrum.
		"rhythm": func(s float64) float64 { return s / 10 * math.Sin(2*math.Pi*17/1.05*s) },
		"pops":   func(s float64) float64 { return 500 * math.Exp(-20*math.Mod(s, 1.7)) },
		"muscle": func(s float64) float64 {
			return 40 * math.Floor(math.Mod(s, 1.3)) * random.NormFloat64()
		},
	} {
		w := newWorld(9, 200, look(paradigm.Idle)).spoil(0, 300, func(row []float32, s float64) {
			row[0] += float32(add(s))
		})
		if got := w.decode(models()[Whitened], continuous()); len(got) > 0 {
			t.Errorf("%s: %v", name, got)
		}
	}
}

func TestLostSamplesAreNoEvidence(t *testing.T) {
	model := models()[Whitened]
	some := fourTrials().lose(func(i int) bool { return i%50 == 7 })
	if got := some.accuracy(some.decode(model, windows())); got < 0.95 {
		t.Errorf("with 2 %% lost the accuracy is %.2f", got)
	}
	most := newWorld(10, 10, look("left")).lose(func(i int) bool { return i > 5*testRate && i%40 < 32 })
	got := most.decode(model, continuous())
	if !slices.Equal(targets(got), look("left", paradigm.Idle)) || got[1].Time > 5500*time.Millisecond {
		t.Errorf("with 80 %% lost from 5 s on: %v", got)
	}
}

func TestAStalledDisplayEndsTheCommand(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		w := newWorld(11, 24, look("left"))
		w.frames = slices.Delete(w.frames, 8*60, 18*60)
		got := w.decode(model, continuous())
		if !slices.Equal(targets(got), look("left", paradigm.Idle, "left", paradigm.Idle)) ||
			got[1].Time > 8300*time.Millisecond || got[2].Time < 18*time.Second {
			t.Errorf("got %v", got)
		}
	})
}

func TestACalibrationWithNoResponseGivesNoModel(t *testing.T) {
	slow.Test(t)
	for seed := range uint64(6) {
		w := newWorld(20+seed, 10+6*int(seed), look(paradigm.Idle))
		for i := range w.frames {
			w.frames[i].Watched = "forward"
		}
		for _, method := range []Method{Whitened, Template} {
			if _, err := w.train(Options{Method: method}); !errors.Is(err, ErrNoResponse) {
				t.Errorf("seed %d, %s: got %v", seed, method, err)
			}
		}
	}
}

func TestTrainingUsesNoPhotodiodeAndNoChannelAskedAway(t *testing.T) {
	slow.Test(t)
	w := calibrationWorld()
	w.info.Channels[5].Unit = "lux"
	model := must(w.train(Options{LeaveOut: []string{"Oz"}}))
	want := []LeftOut{{"Oz", string(preprocess.Excluded)}, {"Fz", string(preprocess.NotAVoltage)}}
	if !slices.Equal(model.LeftOut(), want) || slices.Contains(model.Channels(), "Oz") {
		t.Errorf("left out %v, kept %v", model.LeftOut(), model.Channels())
	}
	_, err := w.train(Options{LeaveOut: []string{"T7"}})
	if err == nil || !strings.Contains(err.Error(), "T7") {
		t.Errorf("got %v", err)
	}
}

func TestAnAverageReferenceIsNamedAndDecodingGoesOn(t *testing.T) {
	slow.Test(t)
	average := func(row []float32, _ float64) {
		var mean float32
		for _, v := range row {
			mean += v / testChannels
		}
		for c := range row {
			row[c] -= mean
		}
	}
	for _, method := range []Method{Whitened, Template} {
		averaged := must(calibrationWorld().spoil(0, 100, average).train(Options{Method: method}))
		if !slices.Equal(averaged.LeftOut(), []LeftOut{{"Fz", string(preprocess.Redundant)}}) {
			t.Errorf("%s: left out %v", method, averaged.LeftOut())
		}
		for name, c := range map[string]struct {
			model   *Model
			w       *world
			leftOut int
		}{
			"always":            {averaged, fourTrials().spoil(0, 100, average), 0},
			"only before":       {averaged, fourTrials(), 1},
			"after calibration": {models()[method], fourTrials().spoil(0, 100, average), 1},
		} {
			decoder := must(NewDecoder(c.model, c.w.info, c.w.layout, windows()))
			if got := c.w.accuracy(c.w.stream(decoder, 8, 0)); got < 0.9 ||
				len(decoder.LeftOut()) != c.leftOut {
				t.Errorf("%s, %s: accuracy %.2f, left out %v", method, name, got, decoder.LeftOut())
			}
		}
	}
}

func TestTheTemplateGivesNoCommandFromDeadChannels(t *testing.T) {
	w := newWorld(12, 12, look("left")).spoil(6, 100, func(row []float32, _ float64) { clear(row) })
	got := w.decode(models()[Template], continuous())
	if len(got) == 0 || got[len(got)-1].Time > 6500*time.Millisecond {
		t.Errorf("got %v", got)
	}
}

func TestOptionsThatCannotWorkAreRefusedBeforehand(t *testing.T) {
	w := fourTrials()
	one := *w.layout
	one.Targets = one.Targets[:1]
	for want, err := range map[string]error{
		"two or more": Options{Method: Template}.Check(w.info, &one),
		"94.3 cycles": Options{Method: Template, Buffer: 99 * time.Second}.Check(w.info, w.layout),
		"lacks Ozz":   Options{LeaveOut: []string{"Ozz"}}.Check(w.info, w.layout),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
