package participant

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/acquisition"
)

// recording is what a background is loaded from.
type recording struct {
	acquisition.Info
	acquisition.Block
}

func newRecording(rateHz float64, seconds int, names string, value func(n, c int) float64) recording {
	r := recording{Info: describe(Profile{}, rateHz, strings.Split(names, ","))}
	for n := range int(rateHz) * seconds {
		r.Times = append(r.Times, duration(float64(n)/rateHz))
		for c := range r.Channels {
			r.Samples = append(r.Samples, float32(value(n, c)))
		}
	}
	return r
}

func whiteNoise(sd float64) func(int, int) float64 {
	random := newRandom(0, 0, 0)
	return func(int, int) float64 { return sd * random.NormFloat64() }
}

func (r recording) blocks() iter.Seq2[acquisition.Block, error] {
	return func(yield func(acquisition.Block, error) bool) { yield(r.Block, nil) }
}

func (r recording) load(t *testing.T) *Background {
	t.Helper()
	b, err := LoadBackground(r.Info, r.blocks())
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// responses returns the size of what flicker adds to each channel.
func responses(p Profile, state State) (sizes []float64) {
	lit, dark := record(p, state, noiseFlicker(0, 1), 5), record(p, state, still, 5)
	for c := range lit.Sample(0) {
		x := channel(lit, c)
		floats.Sub(x, channel(dark, c))
		sizes = append(sizes, rms(x))
	}
	return sizes
}

func TestBackgroundGivesItsChannelsRateAndSamples(t *testing.T) {
	r := newRecording(1000, 6, "C1,Pulse,photodiode,C2", whiteNoise(10))
	r.Channels[1].Unit = "bpm"
	profile := Profile{Photodiode: true, BackgroundPath: "Jo Bloggs/a.edf", Background: r.load(t)}
	info := New(profile, 0).Info()
	got := fmt.Sprint(info.Names(), info.RateHz, info.Simulated)
	if got != "[C1 C2 Photodiode] 1000 true" || !strings.HasSuffix(info.Device, ",background=a.edf)") {
		t.Errorf("got %+v", info)
	}
	distance := func() float64 {
		return floats.Distance(channel(record(profile, Alert, still, 5), 1)[:4000],
			channel(r.Block, 3)[:4000], math.Inf(1))
	}
	wantBetween(t, "the distance from the recording", distance(), 0, 2)
	profile.Seed = 1
	wantBetween(t, "the distance with another seed", distance(), 30, 100)
}

func TestBackgroundLoopsWithoutAJump(t *testing.T) {
	// The wave's steepest step is 2π × 3.3 × 50 / 250 = 4.1 µV, and the drift adds 4.
	r := newRecording(250, 6, "Oz", func(n, _ int) float64 {
		value := 50*math.Sin(2*math.Pi*3.3*float64(n)/250) + 4*float64(n)
		if n >= 700 {
			value += 5000
		}
		return value
	})
	for n := 700; n < len(r.Times); n++ {
		r.Times[n] += time.Second
	}
	r.Samples[300], r.Samples[301] = float32(math.NaN()), float32(math.Inf(1))
	x := channel(record(Profile{Background: r.load(t)}, Alert, still, 20), 0)
	wantBetween(t, "the largest step", floats.Distance(x[1:], x[:len(x)-1], math.Inf(1)), 4, 5)
	if !slices.Equal(x[200:1500], x[200+1375:1500+1375]) {
		t.Error("the signal does not repeat after 5.5 s")
	}
}

func TestBackgroundRespondsAtOccipitalChannels(t *testing.T) {
	for names, want := range map[string]string{
		"Fz,EEG O2-Ref,PO7,EEG Oz,o1,O10,flat": "EEG O2-Ref,EEG Oz,o1",
		"Fp1-F3,P3-O1,Cz,flat":                 "P3-O1",
		"EKG,G1,G2,flat,G3,EOG":                "G1,G2,G3",
	} {
		list, noise := strings.Split(names, ","), whiteNoise(10)
		profile := Profile{Background: newRecording(100, 10, names, func(n, c int) float64 {
			if list[c] == "flat" {
				return 1000
			}
			return noise(n, c)
		}).load(t)}
		var got []string
		for c, size := range responses(profile, Alert) {
			if size > 0 {
				got = append(got, list[c])
			}
		}
		if strings.Join(got, ",") != want || floats.Max(responses(profile, EyesClosed)) != 0 {
			t.Errorf("of %s, %q respond; want %s, with open eyes only", names, got, want)
		}
	}
}

func TestResponseFollowsTheNoiseThatHidesIt(t *testing.T) {
	size := func(rateHz float64, value func(n, c int) float64) float64 {
		r := newRecording(rateHz, 40, "Oz,Fz", value)
		return responses(Profile{Background: r.load(t)}, Alert)[0]
	}
	usual := size(250, whiteNoise(10))
	wantBetween(t, "the gain with ten times the noise", size(250, whiteNoise(100))/usual, 9.9, 10.1)
	wantBetween(t, "the gain at 1 kHz and the same density", size(1000, whiteNoise(20))/usual, 0.9, 1.1)

	noise := whiteNoise(10)
	seizure := func(n, c int) float64 { return noise(n, c) * float64(1+20*(n/7000)) }
	wantBetween(t, "the gain with a seizure", size(250, seizure)/usual, 0.95, 1.15)

	// With a correlation of 0.9, the other channel leaves √(1 - 0.81) of the noise unexplained.
	var shared float64
	alike := func(n, c int) float64 {
		if c == 0 {
			shared = noise(n, c)
		}
		return math.Sqrt(0.9)*shared + math.Sqrt(0.1)*noise(n, c)
	}
	wantBetween(t, "the gain with shared noise", size(250, alike)/usual, 0.4, 0.55)
}

func TestClarityIsThatOfTheSyntheticEEG(t *testing.T) {
	r := recording{New(Profile{}, 0).Info(), record(Profile{}, Alert, still, 200)}
	noise := r.load(t).noise
	for area, p := range newAnatomy(EEG, 0).visual {
		want := syntheticClarity[area]
		wantBetween(t, "the clarity", noise.clarity(p), 0.95*want, 1.05*want)
	}
	share := noise.clarity(newAnatomy(EEG, 0).p300) / syntheticP300Clarity
	wantBetween(t, "the P300's clarity", share, 0.95, 1.05)
}

func TestALongBackgroundIsCutWithAWarning(t *testing.T) {
	r := newRecording(1024, 200, "A,B", whiteNoise(10))
	b, err := loadBackground(r.Info, r.blocks(), 1<<20)
	if err != nil {
		t.Fatal(err)
	}
	warnings := fmt.Sprint(New(Profile{Background: b}, 0).Info().Warnings)
	if len(b.pages) != 128 || !strings.Contains(warnings, "first 128 s fit the limit of 1 MiB") {
		t.Errorf("%d pages, and warnings %s", len(b.pages), warnings)
	}
}

func TestUnfitBackgroundsAreRefused(t *testing.T) {
	for want, r := range map[string]recording{
		"100 Hz or more":     newRecording(99, 10, "Oz", whiteNoise(1)),
		"lasts 4 s":          newRecording(250, 4, "Oz", whiteNoise(1)),
		"no voltage channel": newRecording(250, 10, "Photodiode", whiteNoise(1)),
		"limit of 1024":      newRecording(250, 0, strings.Repeat("a,", 1024), nil),
		"are flat":           newRecording(250, 10, "Oz", whiteNoise(math.NaN())),
		"not from the brain": newRecording(250, 10, "ECG", whiteNoise(1)),
	} {
		_, err := LoadBackground(r.Info, r.blocks())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	broken := errors.New("the disk is gone")
	_, err := LoadBackground(New(Profile{}, 0).Info(), func(yield func(acquisition.Block, error) bool) {
		yield(acquisition.Block{}, broken)
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v, want the reader's error", err)
	}
}
