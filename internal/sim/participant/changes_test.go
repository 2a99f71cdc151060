package participant

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fovea/acquisition"
)

// recorder records the participant with some options.
type recorder func(options string, light picture, seconds int) acquisition.Block

// withEachNoise runs a test on the synthetic EEG, and on a background with the same channels.
func withEachNoise(t *testing.T, test func(*testing.T, recorder)) {
	rest := recording{New(Profile{}, 0).Info(), record(Profile{Seed: 9}, Alert, still, 30)}
	for name, background := range map[string]*Background{"synthetic": nil, "background": rest.load(t)} {
		t.Run(name, func(t *testing.T) {
			test(t, func(options string, light picture, seconds int) acquisition.Block {
				p, err := ParseProfile(options)
				if err != nil {
					t.Fatal(err)
				}
				p.Background = background
				return record(p, Alert, light, seconds)
			})
		})
	}
}

func difference(a, b acquisition.Block, c int) []float64 {
	x := channel(a, c)
	floats.Sub(x, channel(b, c))
	return x
}

func TestADelayBeginsAndEndsOnTime(t *testing.T) {
	flashesAt := func(frames ...int) picture {
		return func(n int, _, _ float64) float64 {
			if slices.Contains(frames, n) {
				return 1
			}
			return 0
		}
	}
	withEachNoise(t, func(t *testing.T, record recorder) {
		// Frame 121 would overtake frame 119, and so never appears.
		got := record("screen-delay=0.05@1-2", flashesAt(30, 90, 121, 150), 3)
		want := record("", flashesAt(30, 93, 150), 3)
		wantBetween(t, "the distance from a later flash", rms(difference(got, want, oz)), 0, 0.01)
	})
}

func TestGainMultipliesEveryVoltageFromItsTime(t *testing.T) {
	withEachNoise(t, func(t *testing.T, record recorder) {
		plain := record("photodiode", noiseFlicker(0, 1), 2)
		scaled := record("photodiode,gain=0.25@1.002", noiseFlicker(0, 1), 2)
		for c := range 9 {
			want := channel(plain, c)
			if c < 8 {
				floats.Scale(0.25, want[251:])
			}
			if !slices.Equal(channel(scaled, c), want) {
				t.Errorf("channel %d is not as it should be", c)
			}
		}
	})
}

func TestOnlyTheBestElectrodePops(t *testing.T) {
	withEachNoise(t, func(t *testing.T, record recorder) {
		plain, popping := record("", still, 8), record("pops=2@0.998-4", still, 8)
		for c := range 8 {
			if c != oz && rms(difference(popping, plain, c)) != 0 {
				t.Errorf("channel %d pops", c)
			}
		}
		added := difference(popping, plain, oz)
		for n, want := range map[int]float64{
			0: 0, 249: 0, 250: 298, 325: 298 / math.E, 750: 298, 1005: 10, 1250: 0, 1750: 0,
		} {
			wantBetween(t, "the pop", added[n], want-1, want+1)
		}
	})
}

func TestPickupFollowsTheScreenAtOnceInEveryLead(t *testing.T) {
	square := func(n int, _, _ float64) float64 { return float64(n / 30 % 2) }
	withEachNoise(t, func(t *testing.T, record recorder) {
		leaking, dark := record("blind,pickup=2@1", square, 3), record("", still, 3)
		otherSeed, otherDark := record("blind,pickup=2,seed=5", square, 3), record("seed=5", still, 3)
		var gains []float64
		for c := range 8 {
			added := difference(leaking, dark, c)
			gain := added[400]
			for n, share := range map[int]float64{200: 0, 374: 0, 376: 1, 499: 1, 501: 0} {
				wantBetween(t, "the leak", added[n], share*gain-0.01, share*gain+0.01)
			}
			wantBetween(t, "another seed's", difference(otherSeed, otherDark, c)[400], gain-0.01, gain+0.01)
			gains = append(gains, gain)
		}
		wantBetween(t, "the gains' RMS", rms(gains), 1.99, 2.01)
		wantBetween(t, "their spread", stat.StdDev(gains, nil), 1, 3)
	})
}

func TestTheBlindRespondToNothing(t *testing.T) {
	withEachNoise(t, func(t *testing.T, record recorder) {
		light, dark := noiseFlicker(0, 1), record("", still, 3)
		if !slices.Equal(record("blind", light, 3).Samples, dark.Samples) {
			t.Error("flicker changes the signal")
		}
		// The last response is over half a second after its step.
		later := difference(record("blind@1", light, 3), dark, oz)
		if !slices.Equal(later[:250], difference(record("", light, 3), dark, oz)[:250]) ||
			rms(later[:250]) == 0 || rms(later[380:]) != 0 {
			t.Error("the response does not end at 1 s")
		}
	})
}

func TestAMovedCapNeedsANewSpatialFilter(t *testing.T) {
	const seconds = 20
	// Differences from sample to sample have no offset, and little drift.
	slopes := func(b acquisition.Block) *mat.Dense {
		x := mat.NewDense(len(b.Times)-1, 8, nil)
		x.Apply(func(n, c int, _ float64) float64 {
			return float64(b.Sample(n + 1)[c] - b.Sample(n)[c])
		}, x)
		return x
	}
	withEachNoise(t, func(t *testing.T, record recorder) {
		lit, dark := record("strong", noiseFlicker(0, 1), seconds), record("strong", still, seconds)
		moved := record("strong,cap-moved", noiseFlicker(0, 1), seconds)
		var response mat.Dense
		response.Sub(slopes(lit), slopes(dark))
		// match is the correlation with the response at Oz, through a least-squares filter.
		match := func(calibration, use acquisition.Block) float64 {
			var filter, filtered mat.VecDense
			if err := filter.SolveVec(slopes(calibration), response.ColView(oz)); err != nil {
				t.Fatal(err)
			}
			filtered.MulVec(slopes(use), &filter)
			return stat.Correlation(filtered.RawVector().Data, mat.Col(nil, oz, &response), nil)
		}
		before := match(lit, lit)
		wantBetween(t, "the old filter's share", match(lit, moved)/before, -1, 0.1)
		wantBetween(t, "a new filter's share", match(moved, moved)/before, 0.99, 1.01)

		later := channel(record("strong,cap-moved@1.002", noiseFlicker(0, 1), seconds), oz)
		if !slices.Equal(later, slices.Concat(channel(lit, oz)[:251], channel(moved, oz)[251:])) {
			t.Error("the cap does not move at 1 s")
		}
		const fz = 0
		popped := difference(record("strong,cap-moved,pops=9", noiseFlicker(0, 1), seconds), moved, fz)
		wantBetween(t, "the pop of the electrode that now responds most", popped[0], 299, 301)
	})
}
