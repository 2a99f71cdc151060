package decode

import (
	"encoding/json"
	"errors"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/stopping"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func TestStepwiseRefusesTheContinuousModeAndTooFewFlashes(t *testing.T) {
	w := spelling{1, "A", 4, p300Size}.world()
	_, err := NewDecoder(matrixModels()[Stepwise], w.info, w.layout, continuous())
	if err == nil || !strings.Contains(err.Error(), "no continuous mode") {
		t.Errorf("got %v", err)
	}
	if _, err = w.train(Options{Method: Stepwise}); err == nil ||
		!strings.Contains(err.Error(), "48 usable") {
		t.Errorf("got %v", err)
	}
}

func eachMatrixMethod(t *testing.T, test func(*testing.T, *Model)) {
	for method, model := range matrixModels() {
		t.Run(string(method), func(t *testing.T) { test(t, model) })
	}
}

func fox() *world { return spelling{2, "FOX", 12, p300Size}.world() }

func spelt(decisions []Decision) string { return strings.Join(targets(decisions), "") }

func TestAMatrixSpellsLettersThatCalibrationDidNotShow(t *testing.T) {
	eachMatrixMethod(t, func(t *testing.T, model *Model) {
		w := fox()
		made := w.decode(model, selection())
		if spelt(made) != "FOX" {
			t.Fatalf("spelt %q", spelt(made))
		}
		for i, trial := range paradigm.Trials(w.frames) {
			if isEarly := made[i].Time < trial.End; isEarly != (model.Method() == Whitened) {
				t.Errorf("chose at %v in a trial that ends at %v", made[i].Time, trial.End)
			}
		}
		if got := w.accuracy(w.decode(model, matrixWindows())); got < 0.9 {
			t.Errorf("windows: accuracy %.2f", got)
		}
		if f := model.Figures(); math.Abs(f.WindowSeconds-3*12/flashesSecond) > 0.13 || f.Targets != 36 {
			t.Errorf("the figures are not those of three sequences: %+v", f)
		}
	})
}

func TestAMatrixModelDecidesTheSameSavedAndInOtherBlocks(t *testing.T) {
	eachMatrixMethod(t, func(t *testing.T, model *Model) {
		w, read := fox(), must(ParseModel(must(json.Marshal(model))))
		decoder := must(NewDecoder(read, w.info, w.layout, selection()))
		if !slices.Equal(w.stream(decoder, 100, time.Second), w.decode(model, selection())) {
			t.Error("the decisions differ")
		}
	})
}

func TestVersion1MatrixModelsStillSpell(t *testing.T) {
	for _, name := range []string{"whitened-p300", "stepwise"} {
		model := must(ParseModel(must(os.ReadFile("testdata/" + name + "-v1.json"))))
		if got := spelt(fox().decode(model, selection())); got != "FOX" {
			t.Errorf("%s spelt %q", name, got)
		}
	}
}

func TestAMatrixWithoutAnOddballResponseGivesNoModel(t *testing.T) {
	slow.Test(t)
	mislabelled := spelling{3, "AH", 15, p300Size}.world()
	for i := range mislabelled.frames {
		mislabelled.frames[i].Watched = "V" // in neither's row or column
	}
	absent := spelling{4, "AH", 15, 0}.world()
	for name, w := range map[string]*world{"absent": absent, "mislabelled": mislabelled} {
		for _, method := range Methods(paradigm.P300) {
			if _, err := w.train(Options{Method: method}); !errors.Is(err, ErrNoResponse) {
				t.Errorf("%s, %s: got %v", name, method, err)
			}
		}
	}
}

func TestChoosingAmongManyChannelsOfNoiseGivesNoModel(t *testing.T) {
	slow.Test(t)
	w := spelling{900, "THEQ", 15, 0}.world()
	for seed := range uint64(16) {
		more := spelling{901 + seed, "THEQ", 15, 0}.world()
		for i := range w.signal {
			w.signal[i] = append(w.signal[i], more.signal[i]...)
		}
		for _, channel := range more.info.Channels {
			channel.Name += strconv.Itoa(len(w.info.Channels))
			w.info.Channels = append(w.info.Channels, channel)
		}
	}
	if _, err := w.train(Options{}); !errors.Is(err, ErrNoResponse) {
		t.Errorf("got %v", err)
	}
}

// With one sequence, a letter's row or column is often among the last flashes, whose response comes
// only once the trial is over.
func TestASelectionWaitsForTheResponseToItsLastFlash(t *testing.T) {
	const letters, size = "ABCDEFGHIJKLMNOPQRSTUVWXYZ", 4 * p300Size
	for _, method := range Methods(paradigm.P300) {
		model := must(spelling{5, "THEQ", 5, size}.world().train(Options{Method: method}))
		if got := spelt(spelling{6, letters, 1, size}.world().decode(model, selection())); got != letters {
			t.Errorf("%s spelt %s", method, got)
		}
	}
}

func TestAStreamThatEndsDuringTheWaitStillSelects(t *testing.T) {
	w := fox()
	end := paradigm.Trials(w.frames)[2].End + 100*time.Millisecond
	w.lose(func(i int) bool { return w.times[i] > end })
	if got := spelt(w.decode(matrixModels()[Stepwise], selection())); got != "FOX" {
		t.Errorf("spelt %q", got)
	}
}

func TestStoppingIsHonestAfterTwoLettersOfCalibration(t *testing.T) {
	slow.Test(t)
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	w, sure, wrong := spelling{7, letters, 10, p300Size}.world(), 0, 0
	for seed := range uint64(3) {
		model := must(spelling{10 + seed, "TH", 15, p300Size}.world().train(Options{}))
		for i, d := range w.decode(model, selection()) {
			if d.Confidence >= stopping.WantedCertainty {
				sure++
				if d.Target != letters[i:i+1] {
					wrong++
				}
			}
		}
	}
	if sure < 50 || wrong > 2 {
		t.Errorf("%d of %d sure selections were wrong", wrong, sure)
	}
}

func TestAMatrixIsSpeltThroughADeadChannelAndAGap(t *testing.T) {
	eachMatrixMethod(t, func(t *testing.T, model *Model) {
		w := fox().spoil(2, 100, func(row []float32, _ float64) { row[0] = 5000 })
		w.lose(func(i int) bool { return i/testRate == 4 })
		if got := spelt(w.decode(model, selection())); got != "FOX" {
			t.Errorf("spelt %q", got)
		}
	})
}

func TestAMatrixGivesNoCommandWhileNothingIsWatched(t *testing.T) {
	model := matrixModels()[Whitened]
	if made := (spelling{8, "FOX", 30, 0}).world().decode(model, continuous()); len(made) > 0 {
		t.Errorf("got %v", made)
	}
	if made := fox().decode(model, continuous()); len(made) == 0 || made[0].Target != "F" {
		t.Errorf("while F was watched: %v", made)
	}
}

func TestAMatrixModelShowsTheOddballResponse(t *testing.T) {
	check := func(name string, wave []float64, step time.Duration) {
		// The low-pass filter delays the wave by about a sample, and the high-pass lowers it.
		peak := floats.MaxIdx(wave)
		late := float64(peak)*step.Seconds() - p300Latency
		if late < -0.01 || late > 0.06 || math.Abs(wave[peak]/p300Size-1) > 0.35 {
			t.Errorf("%s: a peak of %.1f µV, %.3f s late", name, wave[peak], late)
		}
	}
	m := matrixModels()[Whitened]
	pz := slices.Index(m.Channels(), "Pz")
	wave, step := m.weights.(*reconvolution.Model).FlashResponse(&m.header, pz)
	check("whitened", wave, step)
	m = matrixModels()[Stepwise]
	wave, step = m.Response()
	check("stepwise", wave, step)
	if top := m.Channels()[floats.MaxIdx(m.Weights())]; top != "Pz" {
		t.Errorf("the best channel is %s", top)
	}
}

func TestADamagedMatrixModelIsRefused(t *testing.T) {
	for _, c := range []struct {
		method         Method
		old, new, want string
	}{
		{Whitened, `"matrix":true`, `"matrix":false`, "for another paradigm"},
		{Stepwise, `"channel":`, `"channel":9`, "features do not fit"},
		{Stepwise, `"sample":`, `"sample":9`, "features do not fit"},
		{Stepwise, `"wave":[`, `"wave":[1,`, "mean response"},
	} {
		data := string(must(json.Marshal(matrixModels()[c.method])))
		_, err := ParseModel([]byte(strings.Replace(data, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
}
