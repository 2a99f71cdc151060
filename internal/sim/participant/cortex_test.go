package participant

import (
	"math"
	"slices"
	"testing"

	"fovea/internal/testutil/slow"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// steady is the first sample of steady flicker that has left its start behind.
const steady = 500

func TestAStepEvokesAP100AndNothingBefore40ms(t *testing.T) {
	step := func(n int, _, _ float64) float64 { return float64(min(n/30, 1)) } // at sample 125
	for person := range 10 {
		response := evoked(Profile{Person: person}, Alert, step, 2)
		if early, late := rms(response[:135]), rms(response[265:]); early != 0 || late != 0 {
			t.Errorf("person %d: %g µV before 40 ms and %g µV after 560 ms", person, early, late)
		}
		if ms := 4 * floats.MaxIdx(response[125:]); ms < 85 || ms > 125 {
			t.Errorf("person %d peaks at %d ms", person, ms)
		}
	}
}

func TestDarkeningIsNotTheOppositeOfBrightening(t *testing.T) {
	up := evoked(Profile{}, Alert, noiseFlicker(0, 1), 20)[steady:]
	down := evoked(Profile{}, Alert, noiseFlicker(1, 0), 20)[steady:]
	if r := stat.Correlation(up, down, nil); r < -0.95 || r > -0.3 {
		t.Errorf("inverted flicker correlates by %.2f; a linear response would give -1", r)
	}
}

func TestSubduedFlickerGivesSevenTenths(t *testing.T) {
	size := func(dark, light float64) float64 {
		return rms(evoked(Profile{}, Alert, noiseFlicker(dark, light).within(0), 20)[steady:])
	}
	for _, dark := range []float64{0.02, 0.1} {
		if share := size(dark, dark+0.09) / size(0, 1); math.Abs(share-0.7) > 0.04 {
			t.Errorf("a step of 0.09 from %g gives %.2f of the full response", dark, share)
		}
	}
}

func TestNeighboursLeakInAndFarTargetsDoNot(t *testing.T) {
	size := func(right float64) float64 {
		return rms(evoked(Profile{}, Alert, noiseFlicker(0, 1).within(right), 20)[steady:])
	}
	if near, far := size(3.5)/size(0), size(6); near < 0.03 || near > 0.2 || far != 0 {
		t.Errorf("a neighbour gives %.2f of the response, and a far target %g µV", near, far)
	}
}

// Attention is the same at the same time in both runs, so only the flicker's history differs.
func TestTheResponseAdaptsAndMarksTheStart(t *testing.T) {
	flicker := noiseFlicker(0, 1)
	fresh := func(n int, x, y float64) float64 { return flicker(max(n, 1200), x, y) }
	rested, tired := evoked(Profile{}, Alert, fresh, 22), evoked(Profile{}, Alert, flicker, 22)
	const start = 20 * 250
	gain := rms(rested[start+130:start+250]) / rms(tired[start+130:start+250])
	wantBetween(t, "the rested response over the tired one", gain, 1.08, 1.4)
	floats.Sub(rested, tired)
	first, later := rms(rested[start+50:start+100]), rms(rested[start+150:start+250])
	if first < 3*later {
		t.Errorf("the start adds %.2f µV, against %.2f µV later", first, later)
	}
}

func TestNoTwoResponsesAreAlike(t *testing.T) {
	flashes := func(n int, _, _ float64) float64 { return float64(n / 30 % 2) }
	var heights, latencies []float64
	for second := range slices.Chunk(evoked(Profile{}, Alert, flashes, 101)[250:25000], 250) {
		if peak := floats.MaxIdx(second[135:]); second[135+peak] > 0.3*responseMicrovolts[EEG][Typical] {
			heights, latencies = append(heights, second[135+peak]), append(latencies, 4*float64(peak))
		}
	}
	mean, spread := stat.MeanStdDev(heights, nil)
	wantBetween(t, "the relative spread of heights", spread/mean, 0.1, 0.35)
	wantBetween(t, "the spread of latencies in ms", stat.StdDev(latencies, nil), 2, 5)
}

func TestTheSeedKeepsTheResponseAndThePersonChangesIt(t *testing.T) {
	slow.Test(t)
	response := func(p Profile) []float64 { return evoked(p, Alert, noiseFlicker(0, 1), 15)[steady:3500] }
	first := response(Profile{})
	if r := stat.Correlation(first, response(Profile{Seed: 1}), nil); r < 0.8 {
		t.Errorf("another seed correlates by only %.2f", r)
	}
	var likeness []float64
	for person := 1; person <= 6; person++ {
		other := response(Profile{Person: person})
		likeness = append(likeness, stat.Correlation(first, other, nil))
		if ratio := rms(other) / rms(first); ratio < 0.7 || ratio > 1.4 {
			t.Errorf("person %d responds %.2f times as much as person 0", person, ratio)
		}
	}
	if floats.Min(likeness) > 0.7 {
		t.Errorf("all people respond alike: %.2f", likeness)
	}
	good := rms(response(Profile{Strength: Good}))
	for strength, want := range map[Strength]float64{Weak: 0.45, Fair: 0.64, Typical: 0.71, Strong: 2.2} {
		if ratio := rms(response(Profile{Strength: strength})) / good; math.Abs(ratio-want) > 0.01 {
			t.Errorf("the %v response is %.2f of the good one, want %.2f", strength, ratio, want)
		}
	}
}

func TestOnlyOpenEyesAndAWorkingCortexRespond(t *testing.T) {
	responds := map[State]bool{Alert: true, Chewing: true, EyesClosed: false, Seizure: false}
	for state, want := range responds {
		if size := rms(evoked(Profile{}, state, noiseFlicker(0, 1), 3)); (size > 0) != want {
			t.Errorf("state %d responds with %g µV", state, size)
		}
	}
}
