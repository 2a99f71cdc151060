package decode

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/acquisition"
	"fovea/decode/internal/papers/template"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/internal/filter"
	"fovea/paradigm"
)

// throughBand returns a signal of the tests' world as a method's filters leave it.
func throughBand(b preprocess.Band, signal []float64) []float64 {
	bank := filter.NewBank(slices.Concat(filter.HighPass(2, b.LowHz, testRate),
		filter.LowPass(4, b.HighHz, testRate), filter.Mains(testRate)), 1)
	out := make([]float64, len(signal))
	for i := range signal {
		bank.Step(out[i:i+1], signal[i:i+1])
	}
	return out
}

func atSteps(signal []float64, from float64, step time.Duration, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		whole, part := math.Modf((from + float64(i)*step.Seconds()) * testRate)
		values[i] = signal[int(whole)]*(1-part) + signal[int(whole)+1]*part
	}
	return values
}

func TestResponseIsTheWorldsWave(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		got, step := model.Response()
		if model.Channels()[floats.MaxIdx(model.Weights())] == "Oz" { // which has the wave upside down
			floats.Scale(-1, got)
		}
		wave := make([]float64, testRate)
		addWave(wave, 0.05)
		want := atSteps(throughBand(model.band(), wave), 0, step, len(got))
		if r := stat.Correlation(got, want, nil); !(r > 0.9) {
			t.Errorf("it correlates by %.2f with the true response:\n%.2f\n%.2f", r, got, want)
		}
		peak := floats.MaxIdx(want)
		if off := time.Duration(floats.MaxIdx(got)-peak) * step; off.Abs() > 5*time.Millisecond {
			t.Errorf("its peak is off by %v", off)
		}
		if model.Method() == Template {
			want[peak] = 1
		}
		if size := floats.Max(got) / want[peak]; size < 0.7 || size > 1.3 {
			t.Errorf("its peak is %.2f times the true one", size)
		}
	})
}

func TestWhitenedWeightsAreWhereTheResponseIs(t *testing.T) {
	model := models()[Whitened]
	gains := map[string]float64{"O1": 1, "O2": 0.7, "Oz": -0.6, "Pz": 0.3}
	total := 0.0
	for _, name := range model.Channels() {
		total += gains[name] * gains[name]
	}
	for c, name := range model.Channels() {
		if got, want := model.Weights()[c], gains[name]*gains[name]/total; math.Abs(got-want) > 0.1 {
			t.Errorf("%s has %.2f, and %.2f of the response's power", name, got, want)
		}
	}
}

func TestTemplateWeightsAreThoseOfTheBestFilter(t *testing.T) {
	// With noise I + 4·11', the best filter is the gains less 4/25 of their sum.
	want := []float64{0.776, 0.476, 0.824, 0.076, 0.224, 0.224}
	floats.Scale(1/floats.Sum(want), want)
	if got := models()[Template].Weights(); floats.Distance(got, want, math.Inf(1)) > 0.06 {
		t.Errorf("got %.2f, want %.2f", got, want)
	}
}

func TestWeightsAddUpToOne(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		if w := model.Weights(); len(w) != len(model.Channels()) || math.Abs(floats.Sum(w)-1) > 1e-9 {
			t.Errorf("got %v for %v", w, model.Channels())
		}
	})
}

func TestDamagedMomentsGiveNoResponse(t *testing.T) {
	model := must(ParseModel(must(models()[Whitened].MarshalJSON())))
	clear(model.weights.(*reconvolution.Model).Moments)
	if values, _ := model.Response(); values != nil || math.Abs(floats.Sum(model.Weights())-1) > 1e-9 {
		t.Errorf("got the response %v and the weights %v", values, model.Weights())
	}
}

func (w *world) averageCycles() (*Cycles, error) {
	blocks := func(yield func(acquisition.Block, error) bool) { yield(w.blocks(len(w.times))[0], nil) }
	return AverageCycles([]Calibration{{w.info, w.layout, w.frames, blocks}}, []string{"Cz"})
}

func TestAverageCycles(t *testing.T) {
	// Targets with different shifts must fall on the same template.
	w := newWorld(3, 30, look("left"), look("forward"), look("right"))
	got := must(w.averageCycles())
	kept := []string{"O1", "O2", "Oz", "Pz", "Fz"}
	if !slices.Equal(got.Channels, kept) || got.Count < 81 || got.Count > 84 {
		t.Fatalf("got %d cycles of %v", got.Count, got.Channels)
	}
	code, _ := w.layout.SharedCode()
	clean := make([]float64, 5*testRate)
	for n := range 4 * len(code) {
		if code.At(n) && !code.At(n-1) {
			addWave(clean, float64(n)/60+0.05)
		}
	}
	want := atSteps(throughBand(template.Band(), clean), 2*1.05, got.Step, len(got.Averages[0]))
	if _, slope := stat.LinearRegression(want, got.Averages[0], nil, false); math.Abs(slope-1) > 0.15 {
		t.Errorf("O1's average holds %.2f times the true cycle", slope)
	}
	// One cycle is response plus noise, and the average of the others has 1/(n-1) of that noise.
	noise := make([]float64, len(w.signal))
	for i, row := range w.signal {
		noise[i] = float64(row[5])
	}
	s, n := stat.Variance(want, nil), stat.Variance(throughBand(template.Band(), noise), nil)
	r := s / math.Sqrt((s+n)*(s+n/float64(got.Count-1)))
	if math.Abs(got.Correlations[0]-r) > 0.06 || math.Abs(got.Correlations[4]) > 0.05 {
		t.Errorf("got the correlations %.2f; want %.2f first and 0 last", got.Correlations, r)
	}
}

func TestAverageCyclesNeedsOneCode(t *testing.T) {
	w := fourTrials()
	w.layout.Targets[1].Code = must(paradigm.GoldCodes(63))[0]
	if _, err := w.averageCycles(); err == nil || !strings.Contains(err.Error(), "different codes") {
		t.Errorf("got %v", err)
	}
}
