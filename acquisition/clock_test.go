package acquisition

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
)

var usb = device{seconds: 60, count: 8, ppm: 50, jitter: 0.002}

func TestClockFollowsDriftForAnHour(t *testing.T) {
	for name, d := range map[string]device{
		"fast":              {ppm: 100, count: 8},
		"slow":              {ppm: -100, count: 8},
		"single samples":    {ppm: 100, count: 1},
		"half-second burst": {ppm: -100, count: 125},
		"2 % fast":          {ppm: 20_000, count: 8},
		"2 % slow":          {ppm: -20_000, count: 8},
	} {
		t.Run(name, func(t *testing.T) {
			d.seconds, d.jitter = 3600, 0.002
			o := d.stamp(t, d.packets())
			o.wantAligned(t, 10)
			o.wantGaps(t, 0, 0, 0)
			if ppm := (o.rateHz/nominalHz - 1) * 1e6; math.Abs(ppm-d.ppm) > 10 {
				t.Errorf("measured %.1f ppm, want %g", ppm, d.ppm)
			}
		})
	}
}

func TestClockFollowsAWarmingCrystal(t *testing.T) {
	d := device{seconds: 1200, count: 8, jitter: 0.002}
	packets := from(d.packets(), 0, func(p *packet) {
		behind := 100e-6 * p.taken * p.taken / (2 * d.seconds) // from 0 to 100 ppm
		p.taken, p.arrival = p.taken+behind, p.arrival+behind
	})
	o := d.stamp(t, packets)
	o.wantAligned(t, 2)
	o.wantGaps(t, 0, 0, 0)
}

func TestClockStartsSmoothly(t *testing.T) {
	for seed := range uint64(200) {
		d := device{seconds: 12, count: 8, ppm: 100, jitter: 0.002, seed: seed}
		o := d.stamp(t, d.packets())
		o.wantAligned(t, 1.5)
		o.wantGaps(t, 0, 0, 0)
		for i := 1; i < len(o.times); i++ {
			if periods := (o.times[i] - o.times[i-1]) / o.period; math.Abs(periods-1) > 0.035 {
				t.Fatalf("seed %d: sample %d comes after %.3f periods", seed, i, periods)
			}
		}
	}
}

// A serial adapter saves bytes up on a timer of its own, and the driver then reads packet by packet.
func TestClockAlignsBurstsOfSmallPackets(t *testing.T) {
	d := device{seconds: 300, count: 1, ppm: 100}
	o := d.stamp(t, from(d.packets(), 0, func(p *packet) {
		p.arrival = math.Ceil(p.arrival/0.497) * 0.497
	}))
	// The timer beats against the samples, so now and then a packet is a millisecond prompter than
	// any before. Being alone in its block, it takes the whole correction.
	o.mostUneven = 0.2
	o.wantAligned(t, 10)
	o.wantGaps(t, 1, 1, 2) // the first packet looks half a second late
}

func TestClockMarksLostPackets(t *testing.T) {
	for _, share := range []float64{0.01, 0.1, 0.8} {
		t.Run(fmt.Sprint(share), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			var kept []packet
			var gaps, lost int
			for i, p := range usb.packets() {
				if i > 0 && random.Float64() < share {
					continue
				}
				if i > 0 {
					if missing := int(p.counter-kept[len(kept)-1].counter) - usb.count; missing > 0 {
						gaps, lost = gaps+1, lost+missing
					}
				}
				kept = append(kept, p)
			}
			o := usb.stamp(t, kept)
			o.wantAligned(t, 5)
			o.wantGaps(t, gaps, lost, lost)
		})
	}
}

func TestClockRidesOutAStall(t *testing.T) {
	for _, at := range []float64{1, 3, 30} {
		packets := from(usb.packets(), at, func(p *packet) { p.arrival = max(p.arrival, at+10) })
		o := usb.stamp(t, packets)
		o.wantAligned(t, max(at, 2))
		o.wantGaps(t, 0, 0, 0)
	}
}

func TestClockRecoversFromALateFirstBlock(t *testing.T) {
	for _, late := range []float64{0.1, 0.45, 5} {
		o := usb.stamp(t, from(usb.packets(), 0, func(p *packet) { p.arrival = max(p.arrival, late) }))
		o.wantAligned(t, late+0.5)
		o.wantGaps(t, 1, 1, 2)
	}
}

func TestClockRecoversFromACounterThatSteps(t *testing.T) {
	for _, by := range []int64{-1, -8, -7500, 3, 256, 1 << 40, math.MinInt64} {
		t.Run(fmt.Sprint(by), func(t *testing.T) {
			o := usb.stamp(t, from(usb.packets(), 30, func(p *packet) { p.counter += by }))
			o.wantAligned(t, 30.2)
			o.wantGaps(t, 1, 1, 3)
		})
	}
}

func TestClockMeasuresTheGapOfAReconnection(t *testing.T) {
	packets := slices.DeleteFunc(usb.packets(), func(p packet) bool {
		return p.counter >= 5000 && p.counter < 7000
	})
	o := usb.stamp(t, from(packets, 25, func(p *packet) { p.counter -= 7000 }))
	o.wantAligned(t, 29.5)
	o.wantGaps(t, 1, 1994, 2002)
}

// So it is when a one-byte counter wraps exactly, or a device pauses.
func TestClockStepsOverSamplesThatWereNotCounted(t *testing.T) {
	for _, samples := range []int{1, 3, 256, 100_000} {
		t.Run(fmt.Sprint(samples), func(t *testing.T) {
			pause := float64(samples) * usb.period()
			o := usb.stamp(t, from(usb.packets(), 30, func(p *packet) {
				p.taken, p.arrival = p.taken+pause, p.arrival+pause
			}))
			o.wantAligned(t, 30+pause+2.6)
			o.wantGaps(t, 1, samples, samples)
			if math.Abs(o.rateHz*usb.period()-1) > 10e-6 {
				t.Errorf("the step has moved the rate to %.4f Hz", o.rateHz)
			}
		})
	}
}

func TestClockWaitsForStampsThatStepBack(t *testing.T) {
	for _, back := range []float64{0.01, 0.25, 5} {
		t.Run(fmt.Sprint(back), func(t *testing.T) {
			o := usb.stamp(t, from(usb.packets(), 30, func(p *packet) {
				p.taken, p.arrival = p.taken-back, p.arrival-back
			}))
			o.wantAligned(t, 30.3)
			if len(o.gaps) != 1 || math.Abs(o.gaps[0]-30) > 0.1 {
				t.Errorf("gaps at %.2f s, want one when the time is 30 s again", o.gaps)
			}
		})
	}
}

// Whatever comes, times rise, keep before their arrival and show what is lost; and once the device
// behaves, they are right again.
func TestClockSurvivesAnyMixOfFaults(t *testing.T) {
	slow.Test(t)
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 3))
		d := device{seconds: 100, count: 1 + random.IntN(20), ppm: 80, jitter: 0.001, seed: seed}
		packets := d.packets()
		for range 6 {
			at, size := 20*random.Float64(), math.Pow(10, 3*random.Float64()-2.5)
			switch random.IntN(4) {
			case 0:
				from(packets, at, func(p *packet) { p.arrival = max(p.arrival, at+size) })
			case 1:
				by := random.Int64N(2000) - 1000
				from(packets, at, func(p *packet) { p.counter += by })
			case 2:
				from(packets, at, func(p *packet) { p.taken, p.arrival = p.taken+size, p.arrival+size })
			case 3:
				packets = slices.DeleteFunc(packets, func(p packet) bool {
					return p.taken > at && p.taken < at+size
				})
			}
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			o := d.stamp(t, inOrder(packets))
			o.wantAligned(t, 45)
			if o.afterArrival > 0 {
				t.Errorf("%d stamps are after their arrival", o.afterArrival)
			}
		})
	}
}

func TestClockIgnoresAnEmptyBlock(t *testing.T) {
	clock := NewClock(nominalHz)
	clock.Stamp(0, 8, 30*time.Millisecond)
	if times, lost := clock.Stamp(99, 0, 40*time.Millisecond); len(times) != 0 || lost != 0 {
		t.Errorf("got %v and %d lost", times, lost)
	}
	if _, lost := clock.Stamp(8, 8, 62*time.Millisecond); lost != 0 {
		t.Errorf("the next block has %d lost", lost)
	}
}

func BenchmarkStamp(b *testing.B) {
	clock := NewClock(nominalHz)
	for n := int64(0); b.Loop(); n += 8 {
		clock.Stamp(n, 8, time.Duration(n)*4*time.Millisecond)
	}
}
