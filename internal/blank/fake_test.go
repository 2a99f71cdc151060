package blank

import (
	"math"
	"math/rand/v2"
	"time"
)

// display is a pretend monitor and computer. Its times are in seconds.
type display struct {
	hz         float64 // 0 for no vertical blank
	phase      float64
	wanderPPM  float64 // by which the rate swings, over an hour
	draw       func(*rand.Rand) float64
	wake       func(*rand.Rand) float64
	late       float64 // share of frames held for one more blank
	holdBlanks int64   // for which every frame is held, beyond the first
}

func between(lowMs, highMs float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 { return (lowMs + r.Float64()*(highMs-lowMs)) / 1000 }
}

// busy is prompt for a share of the time, and otherwise late by a few milliseconds with a long tail.
func busy(prompt, meanMs float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 {
		if r.Float64() < prompt {
			return between(0.05, 0.2)(r)
		}
		return (0.05 + r.ExpFloat64()*meanMs) / 1000
	}
}

func monitorAt(hz float64) display {
	return display{hz: hz, phase: 0.0031, draw: between(0.8, 2), wake: between(0.05, 0.2)}
}

func withoutVsync(draw func(*rand.Rand) float64) display {
	return display{draw: draw, wake: between(0, 0)}
}

func (d display) blankTime(blank int64) float64 {
	t := float64(blank) / d.hz
	const turn = 2 * math.Pi / 3600
	return d.phase + t + d.wanderPPM*1e-6*math.Sin(turn*t)/turn
}

func (d display) blankAfter(t float64) int64 {
	blank := int64((t-d.phase)*d.hz) - 5
	for d.blankTime(blank) <= t {
		blank++
	}
	return blank
}

// loop is a render loop on a pretend display.
type loop struct {
	*Clock
	// stamp, unless nil, gives the driver's word on a frame that appeared at a blank, so long ago.
	stamp     func(blank int64, age float64) Stamp
	rand      *rand.Rand
	now       float64
	lastBlank int64
	lastShown time.Duration
	disorder  int // swaps whose blank or time did not rise, or whose time lay in the future
}

func newLoop(reportedHz float64, seed uint64) *loop {
	return &loop{Clock: NewClock(reportedHz), rand: rand.New(rand.NewPCG(seed, 1)), lastBlank: -1}
}

// frame is what the clock said about a frame, beside the truth.
type frame struct {
	meant, blank, trueBlank int64
	errorMs                 float64
	state                   State
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

func (l *loop) frame(d display) frame {
	f := frame{meant: l.Next(seconds(l.now))}
	l.now += d.draw(l.rand)
	if d.hz > 0 {
		f.trueBlank = d.blankAfter(l.now) + d.holdBlanks
		if l.rand.Float64() < d.late {
			f.trueBlank++
		}
		l.now = d.blankTime(f.trueBlank)
	}
	appeared := l.now
	l.now += d.wake(l.rand)
	var stamp Stamp
	if l.stamp != nil {
		stamp = l.stamp(f.trueBlank, l.now-appeared)
	}
	blank, shown := l.swapped(seconds(l.now), stamp)
	if blank <= l.lastBlank || shown <= l.lastShown || shown > seconds(l.now) {
		l.disorder++
	}
	l.lastBlank, l.lastShown = blank, shown
	f.blank, f.errorMs, f.state = blank, 1000*(shown.Seconds()-appeared), l.State()
	return f
}

func (l *loop) run(d display, span float64) []frame {
	var frames []frame
	for end := l.now + span; l.now < end; {
		frames = append(frames, l.frame(d))
	}
	return frames
}

// reach runs until the clock is in a state, and reports whether that happened in time.
func (l *loop) reach(d display, state State, within float64) bool {
	for end := l.now + within; l.now < end; {
		if l.frame(d).state == state {
			return true
		}
	}
	return false
}

// score holds the shares of frames that a clock got right.
type score struct {
	locked  float64
	counted float64 // the blank's number is the true one, but for one constant
	timed   float64 // within 1 ms
	ownBit  float64 // of the frames on time: drawn for the blank at which they appeared
}

func judge(frames []frame) score {
	offsets := map[int64]int{}
	var offset int64
	for _, f := range frames {
		if offsets[f.blank-f.trueBlank]++; offsets[f.blank-f.trueBlank] > offsets[offset] {
			offset = f.blank - f.trueBlank
		}
	}
	var locked, timed, onTime, ownBit float64
	for i, f := range frames {
		if f.state == Locked {
			locked++
		}
		if math.Abs(f.errorMs) < 1 {
			timed++
		}
		if i > 0 && f.trueBlank == frames[i-1].trueBlank+1 {
			onTime++
			if f.meant == f.trueBlank+offset {
				ownBit++
			}
		}
	}
	n := float64(len(frames))
	return score{locked / n, float64(offsets[offset]) / n, timed / n, ownBit / onTime}
}
