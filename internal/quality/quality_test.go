package quality

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"fovea/acquisition"
)

// assess judges six seconds of ten channels, each a 10 Hz wave of 20 µV rms with a little noise.
func assess(rateHz float64, change func(row []float32, second float64)) Assessment {
	info, random := acquisition.Info{RateHz: rateHz}, rand.New(rand.NewPCG(1, 1))
	for c := range 10 {
		info.Channels = append(info.Channels, acquisition.Channel{Name: fmt.Sprint(c), Unit: "µV"})
	}
	recent := NewRecent(info, 6*time.Second)
	for i := range 7 * int(rateHz) {
		row, second := make([]float32, 10), float64(i)/rateHz
		for c := range row {
			row[c] = float32(20*math.Sqrt2*math.Sin(2*math.Pi*10*second+float64(c*c)) + random.NormFloat64())
		}
		change(row, second)
		recent.Add(acquisition.Block{Times: []time.Duration{0}, Samples: row})
	}
	return recent.Copy().Assess()
}

func TestEachProblemIsNamed(t *testing.T) {
	want := []Problem{"", Copy, NoNumbers, Railed, Flat, Noisy, Hum, "", "", ""}
	for _, rateHz := range []float64{125, 250, 4800} {
		a := assess(rateHz, func(row []float32, s float64) {
			row[1], row[2], row[3], row[4], row[5] = row[0], float32(math.NaN()), 187500, 12, 10*row[5]
			row[6] += float32(2000 * math.Sin(2*math.Pi*50*s))
			for c := 7; c < 10; c++ {
				row[c] += float32(2e5 + 30*math.Sin(2*math.Pi*50*s))
			}
			row[0], row[1] = row[0]+row[7], row[0]+row[7]
		})
		for c, channel := range a.Channels {
			if channel.Problem != want[c] {
				t.Errorf("%g Hz: %+v, want %q", rateHz, channel, want[c])
			}
		}
		if got := a.Channels[9]; math.Abs(got.Size-20) > 1 || math.Abs(got.Mains-21.2) > 2.5 {
			t.Errorf("%g Hz: %+v", rateHz, got)
		}
	}
}

func TestTheMainsFrequencyIsDetected(t *testing.T) {
	for _, hz := range []int{0, 50, 60} {
		a := assess(256, func(row []float32, s float64) {
			for c := range row {
				row[c] += float32(2e5 + 10*math.Sin(2*math.Pi*1.001*float64(hz)*s))
			}
		})
		if a.MainsHz != hz || a.IsAverage {
			t.Errorf("got %d Hz, want %d; average reference: %t", a.MainsHz, hz, a.IsAverage)
		}
	}
}

func TestAnAverageReferenceIsDetected(t *testing.T) {
	a := assess(256, func(row []float32, _ float64) {
		var mean float32
		for _, v := range row {
			mean += v / float32(len(row))
		}
		for c := range row {
			row[c] -= mean
		}
	})
	if !a.IsAverage {
		t.Error("it is not")
	}
}

func TestFlowTellsLossFromDelay(t *testing.T) {
	for name, c := range map[string]struct {
		block, keepOneIn  int
		isLossy, isBursty bool
	}{
		"smooth":               {5, 1, false, false},
		"half-second bursts":   {125, 1, false, true},
		"80 % lost":            {1, 5, true, false},
		"80 % lost, in a lump": {25, 5, true, false},
	} {
		var flow Flow
		for first := 0; first < 2500; first += c.block * c.keepOneIn {
			block := acquisition.Block{Lost: c.block * (c.keepOneIn - 1)}
			for i := range c.block {
				block.Times = append(block.Times, time.Duration(first+i)*4*time.Millisecond)
			}
			block.Arrival = block.Times[c.block-1] + 3*time.Millisecond
			flow.Add(block)
		}
		if flow.IsLossy() != c.isLossy || flow.IsBursty() != c.isBursty ||
			math.Abs(flow.RateHz()-250) > 1e-6 {
			t.Errorf("%s: %+v at %g Hz", name, flow, flow.RateHz())
		}
	}
}

func TestVoltsTakenForMicrovoltsAreNoFaultOfTheElectrodes(t *testing.T) {
	a := assess(250, func(row []float32, _ float64) {
		for c := range row {
			row[c] *= 1e-6
		}
		row[0] = 0
	})
	if a.Channels[0].Problem != Flat || a.Channels[1].Problem != TooSmall {
		t.Errorf("got %+v", a.Channels)
	}
}
