package participant

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func wantBetween(t *testing.T, what string, got, low, high float64) {
	t.Helper()
	if !(got >= low && got <= high) {
		t.Errorf("%s is %.3g, want %g to %g", what, got, low, high)
	}
}

func TestPinkNoiseHasItsLevelAndSlope(t *testing.T) {
	for _, exponent := range []float64{0.7, 1.3, 1.9} {
		filter, random := newPinkFilter(exponent, 1.0/250), newRandom(0, 0, 0)
		var state pinkState
		noise := make([]float64, 250*300)
		for i := range noise {
			noise[i] = filter.next(&state, random)
		}
		wantBetween(t, "the density at 10 Hz", density(noise, 9, 11), 0.85, 1.15)
		slope := math.Log10(density(noise, 4, 4) / density(noise, 40, 40))
		wantBetween(t, "the exponent", slope, exponent-0.2, exponent+0.2)
	}
}

// The ranges are those of resting EEG.
func TestTheBackgroundLooksLikeEEG(t *testing.T) {
	block := record(Profile{}, Alert, still, 60)
	x := channel(block, oz)
	wantBetween(t, "delta", density(x, 2, 3), 3, 30)
	wantBetween(t, "beta", density(x, 18, 25), 0.2, 2)
	wantBetween(t, "alpha over theta", density(x, 9, 11)/density(x, 6, 7), 1.5, 10)
	wantBetween(t, "mains over its neighbours", density(x, 50, 50)/density(x, 44, 46), 5, 500)
	wantBetween(t, "the likeness of Oz and O2", stat.Correlation(x, channel(block, oz+1), nil), 0.6, 0.97)
	wantBetween(t, "the largest offset", float64(slices.Max(block.Sample(0))), 1000, 21_000)

	height := func(x []float64) float64 { return floats.Max(x) - stat.Mean(x, nil) }
	wantBetween(t, "the blinks at Fz", height(channel(block, 0)), 70, 150)
}

func TestEachStateHasItsSigns(t *testing.T) {
	alert := channel(record(Profile{}, Alert, still, 20), oz)
	for _, c := range []struct {
		sign          string
		state         State
		lowHz, highHz int
		least, most   float64
	}{
		{"alpha with closed eyes", EyesClosed, 9, 11, 8, 30},
		{"gamma with closed eyes", EyesClosed, 30, 40, 0.8, 2},
		{"gamma when chewing", Chewing, 30, 40, 10, 200},
		{"theta in a seizure", Seizure, 3, 7, 20, 2000},
	} {
		x := channel(record(Profile{}, c.state, still, 20), oz)
		gain := density(x, c.lowHz, c.highHz) / density(alert, c.lowHz, c.highHz)
		wantBetween(t, "the gain in "+c.sign, gain, c.least, c.most)
	}
}

func TestAFewElectrodesRespondAndOthersAreBad(t *testing.T) {
	for person := range 5 {
		profile := Profile{Electrodes: ECoG, Person: person}
		lit, dark := record(profile, Alert, noiseFlicker(0, 1), 10), record(profile, Alert, still, 10)
		var responses, noise []float64
		for c := range 98 {
			x, y := channel(lit, c), channel(dark, c)
			responses = append(responses, floats.Distance(x, y, 2))
			noise = append(noise, stat.StdDev(y, nil))
		}
		var responsive, noisy, flat int
		usual := slices.Sorted(slices.Values(noise))[49]
		for c, sd := range noise {
			switch {
			case responses[c] > 0.25*floats.Max(responses):
				responsive++
			case sd > 4*usual:
				noisy++
			case sd < 1e-6:
				flat++
			}
		}
		if responsive < 2 || responsive > 6 || noisy != 6 || flat != 1 {
			t.Errorf("person %d has %d responsive, %d noisy and %d flat channels",
				person, responsive, noisy, flat)
		}
	}
}
