package participant

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/acquisition"
	"fovea/internal/testutil/slow"
)

func TestLostPacketsLeaveMarkedGaps(t *testing.T) {
	slow.Test(t)
	whole := record(Profile{}, Alert, noiseFlicker(0, 1), 60)
	for _, share := range []float64{0.01, 0.1, 0.8} {
		lossy := record(Profile{Loss: share}, Alert, noiseFlicker(0, 1), 60)
		n, first := 0, -1
		for i, at := range lossy.Times {
			for !slices.Equal(whole.Sample(n), lossy.Sample(i)) {
				if n++; n == len(whole.Times) {
					t.Fatalf("loss %g: sample %d is not one of the whole signal", share, i)
				}
			}
			if i == 0 {
				first = n
			}
			if off := (at - whole.Times[n]).Abs(); at > 10*time.Second && off > 2*time.Millisecond {
				t.Fatalf("loss %g: sample %d is stamped %v off", share, n, off)
			}
		}
		missing := float64(n + 1 - first - len(lossy.Times))
		wantBetween(t, "the samples marked as lost", float64(lossy.Lost), missing, missing)
		slack := 3 * math.Sqrt(share*(1-share)/2700) // of as many packets
		wantBetween(t, "the share lost", missing/float64(n), share-slack, share+slack)
	}
}

func TestTheEyeSeesTheDelayedScreen(t *testing.T) {
	stepAt := func(frame int) picture {
		return func(n int, _, _ float64) float64 { return float64(min(n/frame, 1)) }
	}
	want := evoked(Profile{}, Alert, stepAt(63), 2)
	for _, p := range []Profile{
		{ScreenDelay: 50 * time.Millisecond},
		{ScreenDelay: 30 * time.Millisecond, Photodiode: true},
		{Slip: 300 * time.Millisecond},
	} {
		if floats.Distance(evoked(p, Alert, stepAt(60), 2), want, 2) > 0.01*floats.Norm(want, 2) {
			t.Errorf("%v does not see a step three frames later", p)
		}
	}
}

func TestTheResponseDriftsByTheGivenTimeAnHour(t *testing.T) {
	slow.Test(t)
	const rateHz, seconds = 250, 288 // by when 0.1 s an hour has come to two samples
	light := noiseFlicker(0, 1)
	steady := evoked(Profile{}, Alert, light, seconds)
	drifted := evoked(Profile{Drift: 100 * time.Millisecond}, Alert, light, seconds)
	for second, want := range map[int]int{0: 0, seconds / 2: 1, seconds - 4: 2} {
		var distances []float64
		for lag := range 5 {
			from := second * rateHz
			distances = append(distances,
				floats.Distance(steady[from:][:3*rateHz], drifted[from+lag:][:3*rateHz], 2))
		}
		if got := floats.MinIdx(distances); got != want {
			t.Errorf("after %d s the response is %d samples late, want %d", second, got, want)
		}
	}
}

func TestOnlyTheBestChannelDiesAndOnTime(t *testing.T) {
	const rateHz = 250
	whole := record(Profile{}, Alert, noiseFlicker(0, 1), 4)
	broken := record(Profile{Dies: 2 * time.Second}, Alert, noiseFlicker(0, 1), 4)
	for c := range 8 {
		want := channel(whole, c)
		got := channel(broken, c)
		if c == oz {
			if dead := got[2*rateHz+1:]; slices.Min(dead) != slices.Max(dead) {
				t.Error("Oz is not flat after 2 s")
			}
			want, got = want[:2*rateHz-1], got[:2*rateHz-1]
		}
		if !slices.Equal(got, want) {
			t.Errorf("channel %d has changed while it was alive", c)
		}
	}
}

// diode returns the photodiode's samples. Each frame is reported only when the next is due.
func diode(profile Profile, seconds int, luminance func(n int) float64) (counts []float64) {
	p := New(profile, time.Hour)
	for n := range 60 * seconds {
		block, _ := p.Poll(time.Hour + time.Duration(n+1)*frame)
		counts = append(counts, channel(block, 8)...)
		p.Illuminate(time.Hour+time.Duration(n)*frame, luminance(n))
	}
	return counts
}

func TestThePhotodiodeShowsTheDelayAndItsSlips(t *testing.T) {
	profile := Profile{Photodiode: true, ScreenDelay: 10 * time.Millisecond, Slip: time.Second}
	counts := diode(profile, 6, func(n int) float64 { return float64(n / 30 % 2) })
	for second, slips := range []float64{0, 1, 2, 3, 0, 1} {
		// The light that is missing from a window gives the time of the edge within it.
		window := counts[250*second+100:][:100]
		dark := 0.4 * (820 - stat.Mean(window, nil)) / 700
		want := 30 + 1.5 + 2 + slips*1000/60 // with the time constant and half a sample
		wantBetween(t, "the delay in ms", 1000*(dark-0.1), want-1.5, want+1.5)
	}
	wantBetween(t, "the dark level", stat.Mean(counts[:100], nil), 118, 122)
	wantBetween(t, "the noise", stat.StdDev(counts[:100], nil), 2, 4)
}

func TestFramesStayInOrderWhenTheDelayFallsBack(t *testing.T) {
	p, last, dropped := Profile{Slip: time.Second}, 0.0, 0
	for n := range 9 * 60 {
		at, ok := p.appears((float64(n) + 0.3) / 60)
		if !ok {
			dropped++
			continue
		}
		wantBetween(t, "the interval in frames", 60*(at-last), 0.29, 2.01)
		last = at
	}
	wantBetween(t, "the frames dropped in two falls", float64(dropped), 6, 6)
}

func TestThePhotodiodeIsALastChannelAndCostsNothing(t *testing.T) {
	p := New(Profile{Photodiode: true}, 0)
	if got := p.Info().Channels[8]; got != (acquisition.Channel{Name: "Photodiode", Unit: "counts"}) {
		t.Errorf("the last channel is %v", got)
	}
	for _, p := range []*Participant{p, New(Profile{}, 0)} {
		if n := testing.AllocsPerRun(100, func() { p.Illuminate(0, 1) }); n != 0 {
			t.Errorf("%g allocations a frame", n)
		}
	}
	with := record(Profile{Photodiode: true}, Alert, still, 1)
	without := record(Profile{}, Alert, still, 1)
	if !slices.Equal(channel(with, oz), channel(without, oz)) {
		t.Error("the photodiode changes the EEG")
	}
}

func TestMainsCanBeAt60Hz(t *testing.T) {
	x := channel(record(Profile{MainsHz: 60}, Alert, still, 20), oz)
	wantBetween(t, "60 Hz over 50 Hz", density(x, 60, 60)/density(x, 50, 50), 5, 500)
}
