package cyton

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/errtest"
)

func TestImpedancesOfAnEmulatedBoard(t *testing.T) {
	t.Parallel()
	for _, channels := range []int{8, 16} {
		t.Run(fmt.Sprint(channels), func(t *testing.T) {
			t.Parallel()
			want := make([]float64, channels)
			for c := range want {
				want[c] = 1500 * float64(c*c)
			}
			board := emulator.NewCyton(t, emulator.CytonOptions{
				Daisy: channels == 16, Fast: channels == 16, Ohms: want,
			})
			emulator.Repeat(t, time.Millisecond, func() {
				for range 10 {
					board.Send([]float32{200_000, -50_000})
				}
			})
			got, err := Impedances(t.Context(), Options{Port: board.Port()}, acquisition.Scalp)
			if err != nil || len(got) != channels {
				t.Fatalf("got %v, %v", got, err)
			}
			for c := range want {
				if math.Abs(got[c]-want[c]) > 100 {
					t.Errorf("Ch%d has %.0f ohms, want %.0f", c+1, got[c], want[c])
				}
			}
			if board.Driving() || board.Streaming() {
				t.Error("the board is left driving or streaming")
			}
		})
	}
}

func TestImpedancesSendNothingUnlessOnTheScalp(t *testing.T) {
	board := emulator.NewCyton(t, emulator.CytonOptions{})
	for _, electrodes := range []acquisition.Electrodes{acquisition.Implanted, acquisition.Undeclared} {
		_, err := Impedances(t.Context(), Options{Port: board.Port()}, electrodes)
		errtest.Says(t, err, "could drive current")
	}
	if sent := board.Received(); len(sent) > 0 {
		t.Errorf("sent %q", sent)
	}
}

func TestAnInterruptedMeasurementEndsTheCurrentOrSaysItCouldNot(t *testing.T) {
	t.Parallel()
	for _, fault := range []string{context.Canceled.Error(), "silent", "switch the board off"} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			board := emulator.NewCyton(t, emulator.CytonOptions{})
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			emulator.Repeat(t, time.Millisecond, func() {
				switch {
				case !board.Driving() || fault == "silent":
				case fault == context.Canceled.Error():
					cancel()
				default:
					board.Unplug()
				}
			})
			_, err := Impedances(ctx, Options{Port: board.Port()}, acquisition.Scalp)
			errtest.Says(t, err, "Ch1", fault)
			if board.Driving() != (fault == "switch the board off") {
				t.Errorf("driving is %v after: %v", board.Driving(), err)
			}
			if ctx.Err() != nil && !errors.Is(err, context.Canceled) {
				t.Errorf("the error hides the context's: %v", err)
			}
		})
	}
}

// measure meters a signal in the second channel, at a gain of 1, with a share of the packets lost.
func measure(lost float64, microvolts func(seconds float64) float64) (float64, error) {
	m, random := meter{channel: 1}, rand.New(rand.NewPCG(1, 2))
	for n := 0; !m.full(); n++ {
		counts := int32(math.Round(microvolts(float64(n)/250) / (24 * perCount)))
		counts = min(counts, 0x7FFFFF)
		if random.Float64() >= lost {
			m.add(packet(n, byte(counts>>16), byte(counts>>8), byte(counts)))
		}
	}
	return m.ohms()
}

func TestMeter(t *testing.T) {
	// 6 nA through 10 kΩ and 2.2 kΩ drops 73.2 µV.
	signal := func(offset, mains float64) func(float64) float64 {
		return func(s float64) float64 {
			return 73.2*math.Cos(2*math.Pi*31.25*s) + offset + 3000*s + mains*math.Sin(2*math.Pi*50*s)
		}
	}
	for name, c := range map[string]struct{ lost, mains float64 }{
		"strong mains": {0, 5000}, "half lost": {0.5, 0},
	} {
		if ohms, err := measure(c.lost, signal(200_000, c.mains)); err != nil || math.Abs(ohms-1e4) > 200 {
			t.Errorf("%s: %.0f ohms, %v", name, ohms, err)
		}
	}
	for name, microvolts := range map[string]func(float64) float64{
		"flat": func(float64) float64 { return 100 }, "railed at times": signal(4_498_000, 0),
	} {
		if ohms, err := measure(0, microvolts); err != nil || !math.IsInf(ohms, 1) {
			t.Errorf("%s: %.0f ohms, %v", name, ohms, err)
		}
	}
	_, err := measure(0.9, signal(0, 0))
	errtest.Says(t, err, "too many packets were lost")
}
