package align

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

const ms = time.Millisecond

// bench is 30 s of flicker at 60 Hz, seen by one channel.
type bench struct {
	kind   string
	rateHz float64
	delay  func(frame int) time.Duration
	// sense turns the light, or the trigger's pulse, into the channel's value.
	sense func(level float64) float64
}

func (b bench) summarise(t *testing.T) Summary {
	layout, err := paradigm.BuiltIn("drive")
	if err != nil {
		t.Fatal(err)
	}
	info := acquisition.Info{RateHz: b.rateHz, Channels: []acquisition.Channel{{Name: "x", Unit: b.kind}}}
	meter, next, level := NewMeter(info, layout), 0, 0.0
	// The true rate is off a little, as any is, so that edges fall anywhere between samples.
	sampleTime := func() time.Duration { return time.Duration(float64(next) / b.rateHz * 1.0003e9) }
	for n := range 30 * 60 {
		frame := paradigm.Frame{
			Time: time.Second + time.Duration(n)*time.Second/60, Trial: 1, Bit: float64(n),
			Levels: []float32{layout.Targets[0].Level(n)},
		}
		meter.AddFrame(&frame)
		for appears := frame.Time + b.delay(n); sampleTime() < appears; next++ {
			meter.AddBlock(acquisition.Block{
				Times: []time.Duration{sampleTime()}, Samples: []float32{float32(b.sense(level))},
			})
		}
		if level = float64(frame.Levels[0]); b.kind == acquisition.Trigger {
			level = float64(1 - min(1, n%63))
		}
	}
	return Summarise(meter.ReadAll(sampleTime()))
}

func steady(delay time.Duration) func(int) time.Duration {
	return func(int) time.Duration { return delay }
}

func TestTheDelayIsFoundWhateverTheWiring(t *testing.T) {
	slow.Test(t)
	random, mean := rand.New(rand.NewPCG(1, 1)), 0.0
	for name, sense := range map[string]func(float64) float64{
		"digital": func(level float64) float64 { return level },
		"inverted and noisy": func(level float64) float64 {
			return 900 - 400*level + 20*random.NormFloat64()
		},
		"high-passed": func(level float64) float64 {
			mean += (level - mean) / 200
			return level - mean
		},
	} {
		for _, rateHz := range []float64{125, 250, 4800} {
			for _, delay := range []time.Duration{-10 * ms, 37 * ms, 250 * ms} {
				s := bench{acquisition.Photodiode, rateHz, steady(delay), sense}.summarise(t)
				if (s.Delay-delay).Abs() > ms || s.Slips > 0 || s.Found < s.Readings*9/10 || s.Found < 40 {
					t.Errorf("%s at %g Hz, delay %v: %+v", name, rateHz, delay, s)
				}
			}
		}
	}
}

func plain(level float64) float64 { return level }

func TestJitterIsMeasured(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	jittery := func(int) time.Duration { return 30*ms + time.Duration(1.5e6*random.NormFloat64()) }
	s := bench{acquisition.Photodiode, 4800, jittery, plain}.summarise(t)
	if math.Abs(s.Jitter.Seconds()-0.0015) > 0.0003 || s.Slips > 0 {
		t.Errorf("%+v", s)
	}
}

func TestASlipOfOneFrameIsCounted(t *testing.T) {
	slipping := func(n int) time.Duration { return 30*ms + time.Duration(n/1200)*time.Second/60 }
	for _, kind := range []string{acquisition.Photodiode, acquisition.Trigger} {
		s := bench{kind, 250, slipping, plain}.summarise(t)
		if s.Slips != 1 || (s.Delay-30*ms).Abs() > 2*ms || (s.Spread-17*ms).Abs() > 5*ms {
			t.Errorf("%s: %+v", kind, s)
		}
	}
}

func TestAChannelThatSeesNothingGivesNoDelay(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, kind := range []string{acquisition.Photodiode, acquisition.Trigger} {
		for name, sense := range map[string]func(float64) float64{
			"flat":  func(float64) float64 { return 7 },
			"noise": func(float64) float64 { return random.NormFloat64() },
		} {
			if s := (bench{kind, 250, steady(0), sense}).summarise(t); s.Readings < 20 || s.Found > 0 {
				t.Errorf("%s, %s: %+v", kind, name, s)
			}
		}
	}
}
