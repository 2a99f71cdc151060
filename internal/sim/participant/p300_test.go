package participant

import (
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/paradigm"
)

const pz = 1

// flashEvery lights two frames in every so many, with greys of 3 to 1.
func flashEvery(frames int) picture {
	return func(n int, _, _ float64) float64 {
		if n >= frames && n%frames < 2 {
			return 0.48
		}
		return 0.16
	}
}

// counted returns what counting adds to each channel.
func counted(profile Profile, state State, light picture, seconds int) (channels [][]float64) {
	p := New(profile, 0)
	p.SetState(state)
	p.SetCounting(true)
	for n := range seconds * 60 {
		show(p, light, n)
	}
	with, _ := p.Poll(time.Duration(seconds) * time.Second)
	without := record(profile, state, light, seconds)
	for c := range with.Sample(0) {
		x := channel(with, c)
		floats.Sub(x, channel(without, c))
		channels = append(channels, x)
	}
	return channels
}

func strongest(channels [][]float64) int {
	var sizes []float64
	for _, x := range channels {
		sizes = append(sizes, rms(x))
	}
	return floats.MaxIdx(sizes)
}

func TestACountedFlashEvokesALateParietalPeak(t *testing.T) {
	channels := counted(Profile{}, Alert, flashEvery(60).within(0), 62)
	if c := strongest(channels); c != pz {
		t.Errorf("channel %d responds most", c)
	}
	var latencies []float64
	for second := range slices.Chunk(channels[pz][250:61*250], 250) {
		if floats.Max(second) > 1 { // or it blinked
			latencies = append(latencies, 4*float64(floats.MaxIdx(second)))
		}
	}
	mean, spread := stat.MeanStdDev(latencies, nil)
	wantBetween(t, "the latency in ms", mean, 320, 400)
	wantBetween(t, "its spread", spread, 20, 40)
}

func TestTheP300GrowsWithThePause(t *testing.T) {
	// The area under the wave adds up, however the responses overlap.
	each := func(frames int) float64 {
		return stat.Mean(counted(Profile{}, Alert, flashEvery(frames), 60)[pz], nil) * float64(frames)
	}
	wantBetween(t, "the size after 0.25 s over that after 1.5 s", each(15)/each(90), 0.2, 0.4)
	wantBetween(t, "the size in steady flicker", each(4)/each(90), 0, 0.01)
}

func TestOnlyAFlashThatIsSeenAtTheGazeCounts(t *testing.T) {
	beside := counted(Profile{}, Alert, flashEvery(60).within(3), 4)[pz]
	unseen := counted(Profile{}, EyesClosed, flashEvery(60), 4)[pz]
	if rms(beside) != 0 || rms(unseen) != 0 {
		t.Errorf("a neighbour gives %g µV, and closed eyes %g µV", rms(beside), rms(unseen))
	}
}

func TestTheP300HasItsOwnPlace(t *testing.T) {
	for person := range 5 {
		p := Profile{Electrodes: ECoG, Person: person}
		channels := counted(p, Alert, flashEvery(60), 5)
		c := strongest(channels)
		if visual := newAnatomy(ECoG, person).visual[striate][c]; rms(channels[c]) < 2 || visual > 0.1 {
			t.Errorf("person %d: %.1f µV on a channel with %.2f of the striate response",
				person, rms(channels[c]), visual)
		}
	}
	background := newRecording(250, 6, "Oz,O1,O2,Pz", whiteNoise(5)).load(t)
	if c := strongest(counted(Profile{Background: background}, Alert, flashEvery(60), 4)); c != 3 {
		t.Errorf("in a real background, channel %d responds most", c)
	}
}

func TestSteadyFlickerEvokesItsFrequency(t *testing.T) {
	for _, hz := range []float64{8.57, 10, 12, 15, 13, 17} { // the last two are sampled sines
		target := paradigm.Target{Frequency: hz}
		light := picture(func(n int, _, _ float64) float64 {
			return float64(target.SineLevel(int64(n), 60))
		})
		response := evoked(Profile{Strength: Good}, Alert, light.within(0), 12)[steady:]
		at := int(hz + 0.5)
		if own, beside := density(response, at, at), density(response, at+3, at+3); own < 1 ||
			own < 20*beside {
			t.Errorf("%g Hz: %.2f µV²/Hz at the frequency and %.2f beside it", hz, own, beside)
		}
	}
}
