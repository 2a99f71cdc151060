package lsl

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"fovea/acquisition"
)

const senderAhead = 5000.0 // seconds

// sender simulates a connector. Its one channel holds each sample's index, which gives the true time.
type sender struct {
	rateHz  float64
	ppm     float64
	chunk   int
	exact   bool    // stamps come from the device; else from the time of the push
	each    bool    // each sample of a chunk is pushed singly; else the chunk is dated back
	jitter  float64 // the most that a push is late
	lose    func(chunk int, at float64) bool
	stall   func(at float64) float64 // the earliest that a chunk can be pushed
	misread func(at float64) float64 // is added to the stamps
}

func (s sender) taken(index float64) float64 { return 10 + index/(s.rateHz*(1+s.ppm/1e6)) }

type outcome struct {
	taken, times       []float64
	lost, dropped, gap int // gap counts the intervals of more than 1.5 periods
	wait               float64
}

func (s sender) play(t *testing.T, seconds float64) (o outcome) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	line := newTimeline(s.rateHz, 1, 10*time.Second)
	keep := func(block acquisition.Block) {
		o.lost += block.Lost
		for i, at := range block.Times {
			if n := len(o.times); n > 0 && at.Seconds() <= o.times[n-1] {
				t.Fatalf("time %v does not rise from %v s", at, o.times[n-1])
			} else if n > 0 && at.Seconds()-o.times[n-1] > 1.5/s.rateHz {
				o.gap++
			}
			taken := s.taken(float64(block.Samples[i]))
			o.taken, o.times = append(o.taken, taken), append(o.times, at.Seconds())
			o.wait = max(o.wait, block.Arrival.Seconds()-taken)
		}
	}
	sent, pushed, arrival := 0, 0.0, time.Duration(0)
	for first := 0; first < int(seconds*s.rateHz); first += s.chunk {
		end := s.taken(float64(first + s.chunk - 1))
		if s.lose != nil && s.lose(first/s.chunk, end) {
			o.dropped += s.chunk
			continue
		}
		pushed = max(pushed, end+s.jitter*random.Float64()*random.Float64())
		if s.stall != nil {
			pushed = max(pushed, s.stall(end))
		}
		var b batch
		for i := range s.chunk {
			stamp := pushed - float64(s.chunk-1-i)/s.rateHz
			if s.exact {
				stamp = s.taken(float64(first + i))
			} else if s.each {
				stamp = pushed + float64(i)*1e-6
			}
			if s.misread != nil {
				stamp += s.misread(end)
			}
			b.stamps, b.values = append(b.stamps, stamp+senderAhead), append(b.values, float32(first+i))
		}
		sent += s.chunk
		arrival = time.Duration((pushed + 0.001) * 1e9)
		keep(line.add(b, senderAhead, arrival))
	}
	keep(line.flush(senderAhead, arrival))
	if len(o.times) != sent {
		t.Fatalf("%d samples came out of %d", len(o.times), sent)
	}
	return o
}

// worst returns the largest error of the samples taken in a span.
func (o outcome) worst(from, to float64) (worst float64) {
	for i, taken := range o.taken {
		if taken >= from && taken < to {
			worst = max(worst, math.Abs(o.times[i]-taken))
		}
	}
	return worst
}

func TestAnUnbrokenSignalGetsEvenAndTrueTimes(t *testing.T) {
	stall := func(at float64) float64 { return math.Min(math.Floor(at/20)*20+0.4, at+0.4) }
	for name, c := range map[string]struct {
		sender
		seconds float64
	}{
		"exact stamps":              {sender{rateHz: 500, chunk: 10, exact: true, jitter: 0.03}, 60},
		"an hour 100 ppm slow":      {sender{rateHz: 128, ppm: -100, chunk: 4, jitter: 0.005}, 3600},
		"a rate 1 % below nominal":  {sender{rateHz: 250, ppm: -10_000, chunk: 8, jitter: 0.002}, 60},
		"jittery chunks":            {sender{rateHz: 4800, chunk: 64, jitter: 0.015}, 60},
		"samples stamped in bursts": {sender{rateHz: 250, chunk: 12, each: true, jitter: 0.01}, 120},
		"half-second chunks":        {sender{rateHz: 256, chunk: 128, jitter: 0.005}, 300},
		"half-second bursts":        {sender{rateHz: 256, chunk: 128, each: true, jitter: 0.005}, 300},
		"a sender that stalls":      {sender{rateHz: 1000, chunk: 20, jitter: 0.001, stall: stall}, 120},
		"stamps in Unix time": {sender{rateHz: 250, ppm: 100, chunk: 5, exact: true, jitter: 0.01,
			misread: func(at float64) float64 { return 1.7e9 + at*1e-4 }}, 300},
		"stamps counted from zero": {sender{rateHz: 250, chunk: 5, exact: true, jitter: 0.01,
			misread: func(at float64) float64 { return -senderAhead - at*1e-4 }}, 300},
	} {
		t.Run(name, func(t *testing.T) {
			o := c.play(t, c.seconds)
			if o.lost != 0 {
				t.Errorf("%d samples are reported lost", o.lost)
			}
			if worst := o.worst(15, math.Inf(1)); worst > 0.002 {
				t.Errorf("times are off by up to %.1f ms", worst*1e3)
			}
			for i := int(2 * c.rateHz); i < len(o.times); i++ {
				if periods := (o.times[i] - o.times[i-1]) * c.rateHz; math.Abs(periods-1) > 0.05 {
					t.Fatalf("sample %d comes %.2f periods after the last", i, periods)
				}
			}
		})
	}
}

func TestExactStampsShowEveryLossAtOnce(t *testing.T) {
	for _, share := range []float64{0.01, 0.1, 0.8} {
		random := rand.New(rand.NewPCG(3, 4))
		o := sender{rateHz: 250, ppm: 100, chunk: 1, exact: true, lose: func(chunk int, at float64) bool {
			return chunk > 0 && at < 69 && random.Float64() < share
		}}.play(t, 60)
		if worst := o.worst(15, 70); o.lost != o.dropped || worst > 0.001 || o.wait > 0.002 {
			t.Errorf("with %d lost, %d are reported, times are off by %.1f ms and samples wait %.1f ms",
				o.dropped, o.lost, worst*1e3, o.wait*1e3)
		}
	}
}

func TestJitteryStampsShowLostChunksWhereTheyWereLost(t *testing.T) {
	for _, every := range []int{10, 100} {
		o := sender{rateHz: 500, chunk: 20, jitter: 0.003, lose: func(chunk int, _ float64) bool {
			return chunk%every == every/2
		}}.play(t, 120)
		worst := o.worst(15, 130)
		if o.gap != o.dropped/20 || math.Abs(float64(o.lost)/float64(o.dropped)-1) > 0.05 || worst > 0.004 {
			t.Errorf("%d lost chunks of 20 give %d gaps of %d samples, and times off by %.1f ms",
				o.dropped/20, o.gap, o.lost, worst*1e3)
		}
		if o.wait > 0.25 {
			t.Errorf("samples wait %.0f ms", o.wait*1e3)
		}
	}
}

func TestStampsThatStepRecoverWithAMarkedGap(t *testing.T) {
	for _, exact := range []bool{true, false} {
		for _, step := range []float64{-1e9, -3600, -1, -0.1, 0.1, 1, 3600, 1e9} {
			misread := func(at float64) float64 {
				if at > 30 && at < 50 {
					return step
				}
				return 0
			}
			o := sender{rateHz: 250, chunk: 5, exact: exact, jitter: 0.002, misread: misread}.play(t, 60)
			during := 0.003
			if step == -0.1 {
				during += 0.1 // nothing tells such stamps from true ones
			}
			if o.lost == 0 || o.lost > 100 || o.gap == 0 ||
				o.worst(31, 49.9) > during || o.worst(53, 70) > 0.002 {
				t.Errorf("exact %v, step %g s: %d gaps of %d samples; off by %.1f ms in it, %.1f ms after",
					exact, step, o.gap, o.lost, o.worst(31, 49.9)*1e3, o.worst(53, 70)*1e3)
			}
		}
	}
}

// Old samples must look old, or a backlog could steer a robot.
func TestABacklogKeepsItsAge(t *testing.T) {
	o := sender{rateHz: 250, chunk: 5, exact: true, stall: func(at float64) float64 {
		return at + max(at-20, 0)/10
	}}.play(t, 60)
	if worst := o.worst(12, 70); worst > 0.001 || o.wait < 4 || o.lost != 0 {
		t.Errorf("samples up to %.1f s late are off by %.1f ms, with %d lost", o.wait, worst*1e3, o.lost)
	}
}

func TestWildStampsStillGiveRisingTimes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	o := sender{rateHz: 250, chunk: 5, exact: true, misread: func(at float64) float64 {
		if at > 30 {
			return 0
		}
		return random.NormFloat64() * math.Pow10(random.IntN(18)-4)
	}}.play(t, 60)
	if worst := o.worst(40, 70); worst > 0.002 {
		t.Errorf("ten seconds after the last wild stamp, times are off by %.1f ms", worst*1e3)
	}
}
