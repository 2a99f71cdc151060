package acquisition

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

const nominalHz = 250

// packet is one block from a fake device, with the truth about it. Times are in seconds.
type packet struct {
	counter        int64
	count          int
	taken, arrival float64 // of the first sample; of the block
}

// device describes a fake amplifier and its link.
type device struct {
	seconds float64
	count   int     // samples in a block
	ppm     float64 // how fast its crystal runs
	jitter  float64 // the mean delay beyond the least, which is 0.3 ms
	seed    uint64
}

func (d device) period() float64 { return 1 / (nominalHz * (1 + d.ppm/1e6)) }

func (d device) packets() []packet {
	random := rand.New(rand.NewPCG(d.seed, 1))
	var packets []packet
	for n := 0; float64(n)*d.period() < d.seconds; n += d.count {
		taken := float64(n) * d.period()
		delay := 0.0003 + min(d.jitter*random.ExpFloat64(), 0.019)
		arrival := taken + float64(d.count-1)*d.period() + delay
		packets = append(packets, packet{int64(n), d.count, taken, arrival})
	}
	return inOrder(packets)
}

// inOrder makes blocks queue behind a late one.
func inOrder(packets []packet) []packet {
	for i := 1; i < len(packets); i++ {
		packets[i].arrival = max(packets[i].arrival, packets[i-1].arrival)
	}
	return packets
}

// from changes the packets taken from a time on.
func from(packets []packet, seconds float64, change func(*packet)) []packet {
	for i := range packets {
		if packets[i].taken >= seconds {
			change(&packets[i])
		}
	}
	return packets
}

// outcome is what a clock made of a device's packets.
type outcome struct {
	period       float64
	taken, times []float64
	lost         int
	gaps         []float64 // when the samples after them were taken
	afterArrival int
	rateHz       float64
	mostUneven   float64 // the share by which an interval may differ from the period
}

func duration(seconds float64) time.Duration { return time.Duration(math.Round(seconds * 1e9)) }

// stamp feeds a new clock, and checks what must hold whatever the packets are.
func (d device) stamp(t *testing.T, packets []packet) outcome {
	t.Helper()
	clock, o := NewClock(nominalHz), outcome{period: d.period(), mostUneven: 0.035}
	for _, p := range packets {
		times, lost := clock.Stamp(p.counter, p.count, duration(p.arrival))
		if len(times) != p.count {
			t.Fatalf("%d times for %d samples", len(times), p.count)
		}
		gaps := len(o.gaps)
		for i, stamp := range times {
			taken := p.taken + float64(i)*o.period
			if n := len(o.times); n > 0 {
				interval := stamp.Seconds() - o.times[n-1]
				if interval <= 0 {
					t.Fatalf("the times do not rise at %.3f s", taken)
				}
				if interval > 1.5*o.period {
					o.gaps = append(o.gaps, taken)
				}
			}
			if stamp > duration(p.arrival) {
				o.afterArrival++
			}
			o.taken, o.times = append(o.taken, taken), append(o.times, stamp.Seconds())
		}
		if gapped := len(o.gaps) > gaps; gapped != (lost > 0) {
			t.Fatalf("at %.3f s, lost is %d but gap is %v", p.taken, lost, gapped)
		}
		o.lost += lost
	}
	o.rateHz = clock.RateHz()
	return o
}

// wantAligned checks that from a time on stamps are within 2 ms and, gaps aside, evenly spaced.
func (o outcome) wantAligned(t *testing.T, seconds float64) {
	t.Helper()
	var worst, uneven float64
	checked := 0
	for i := 1; i < len(o.times); i++ {
		if o.taken[i] < seconds {
			continue
		}
		checked++
		worst = max(worst, math.Abs(o.times[i]-o.taken[i]))
		if interval := o.times[i] - o.times[i-1]; interval < 1.5*o.period {
			uneven = max(uneven, math.Abs(interval/o.period-1))
		}
	}
	if checked == 0 || worst > 0.002 || uneven > o.mostUneven {
		t.Errorf("of %d stamps from %g s on, one is %.2f ms off, and one interval %.1f %%",
			checked, seconds, 1000*worst, 100*uneven)
	}
	t.Logf("at most %.2f ms off", 1000*worst)
}

// wantGaps checks the number of gaps and of samples lost, and that no stamp is after its arrival.
func (o outcome) wantGaps(t *testing.T, gaps, leastLost, mostLost int) {
	t.Helper()
	if len(o.gaps) != gaps || o.lost < leastLost || o.lost > mostLost {
		t.Errorf("%d samples lost in %d gaps, the first at %.2f s; want %d to %d in %d",
			o.lost, len(o.gaps), o.gaps[:min(len(o.gaps), 5)], leastLost, mostLost, gaps)
	}
	if o.afterArrival > 0 {
		t.Errorf("%d stamps are after their arrival", o.afterArrival)
	}
}
