package stimulus

import (
	"time"

	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/paradigm"
)

// All are set by hand.
const (
	// EdgeKinds are a rise and a fall.
	EdgeKinds = 2
	// OnsetResponse is how long the response to the flicker's start, or its end, is taken to last.
	OnsetResponse = 250 * time.Millisecond
	// FlashResponse is how long the response to a flash of a P300 matrix is taken to last.
	FlashResponse = 700 * time.Millisecond
	// A target's mean rate of edges starts from its code's, as if seen for ratePrior, and then follows
	// the last rateMemory of the frames.
	ratePrior, rateMemory = 4 * time.Second, 10 * time.Second
	// A display is steady after steadyFrames whose periods agree to one part in paceTolerance. Its next
	// frame is then at most one part in paceMargin of a period early.
	steadyFrames, paceTolerance, paceMargin = 30, 50, 10
	// A log that is slower than any monitor lists changes, not refreshes.
	maxPacedPeriod = 25 * time.Millisecond
	// After lostAfter readings in a row that found nothing, a photodiode is taken to have come off.
	lostAfter = 6
)

// View is what was on the screen at one sample. Only this package writes to it.
type View struct {
	Period     time.Duration  // between samples
	Frame      paradigm.Frame // the one that is up
	Flickering bool
	Onset      time.Duration // of the present or last trial
	OnsetBit   float64
	// Began and Ended tell what has happened since the last sample. Both hold where two trials join.
	Began, Ended bool
	End          time.Duration
	// Edges holds each target's rise and fall at this sample. An edge is shared between the two
	// samples that follow it, which keeps its exact time and needs no frame from the future.
	Edges [][EdgeKinds]float64
	// Lit tells which targets lit up since the last sample, and LitAgo how many samples ago.
	Lit     []bool
	LitAgo  float64
	LastLit time.Duration
}

// screen walks through the log of shown frames in step with the samples.
type screen struct {
	View
	waiting ring.Queue[paradigm.Frame]
	pace    pace
	settled time.Duration // no frame is still to come before this time
	hasAny  bool
	delay   time.Duration        // from a frame's logged time to its trace in the signal
	spilled [][EdgeKinds]float64 // the share of the edges that falls on the next sample
	// linger keeps a trial going until so long after its last flash, unless the next one begins.
	linger      time.Duration
	isLingering bool
}

func newScreen(b preprocess.Band, targets int) *screen {
	return &screen{spilled: make([][EdgeKinds]float64, targets), View: View{
		Period: preprocess.Seconds(1 / b.RateHz), Frame: paradigm.Frame{Levels: make([]float32, targets)},
		Edges: make([][EdgeKinds]float64, targets), Lit: make([]bool, targets),
	}}
}

func (s *screen) add(frame paradigm.Frame) {
	if s.hasAny && frame.Time < s.pace.time {
		return
	}
	next := s.pace.next(&frame)
	if s.hasAny {
		// A frame that breaks the pace counts as on time, so that no decision depends on whether
		// the samples in between came before it.
		frame.Time = max(frame.Time, s.settled)
	}
	s.settled, s.hasAny = max(next, frame.Time), true
	slot := s.waiting.Push()
	frame.Levels = append(slot.Levels[:0], frame.Levels...)
	*slot = frame
}

// covers reports whether every frame up to this time has been added.
func (s *screen) covers(at time.Duration) bool { return s.hasAny && s.settled+min(s.delay, 0) > at }

func (s *screen) step(at time.Duration) {
	s.Began, s.Ended = false, false
	s.Edges, s.spilled = s.spilled, s.Edges
	clear(s.spilled)
	clear(s.Lit)
	for s.waiting.Len() > 0 && s.waiting.At(0).Time+s.delay <= at {
		next := s.waiting.Pop()
		next.Time += s.delay
		s.show(next, at)
	}
	s.expire(at)
}

func (s *screen) show(next *paradigm.Frame, at time.Duration) {
	s.expire(next.Time)
	if next.Trial == 0 && s.Flickering && s.linger > 0 && next.Time < s.LastLit+s.linger {
		s.isLingering = true
		return
	}
	if next.Trial != s.Frame.Trial || s.isLingering {
		s.stop(next.Time)
	}
	levels := s.Frame.Levels
	if next.Trial != 0 && !s.Flickering {
		s.Flickering, s.Began, s.Onset, s.OnsetBit = true, true, next.Time, next.Bit
		clear(levels)
		clear(s.Edges)
		clear(s.Lit)
		clear(s.spilled)
	}
	share := float64(at-next.Time) / float64(s.Period)
	if s.Flickering && share <= 1.01 { // older frames fell into a gap of the signal
		for k := range min(len(levels), len(next.Levels)) {
			change, kind := float64(next.Levels[k]-levels[k]), 0
			if change < 0 {
				change, kind = -change, 1
			}
			if levels[k] < 0.5 && next.Levels[k] >= 0.5 {
				s.Lit[k], s.LitAgo, s.LastLit = true, share, next.Time
			}
			s.Edges[k][kind] += change * share
			s.spilled[k][kind] += change * (1 - share)
		}
	}
	copy(levels, next.Levels)
	s.Frame = *next
	s.Frame.Levels = levels
}

// expire ends the trial when the display has stalled, or when it has lingered long enough.
func (s *screen) expire(at time.Duration) {
	switch {
	case s.isLingering && at >= s.LastLit+s.linger:
		s.stop(s.LastLit + s.linger)
	case !s.isLingering && at-s.Frame.Time > paradigm.MaxHold:
		s.stop(s.Frame.Time + paradigm.MaxHold)
	}
}

func (s *screen) stop(at time.Duration) {
	if s.Flickering && !s.Began {
		s.Ended, s.End = true, at
	}
	s.Flickering, s.Began, s.isLingering = false, false, false
}

// Bit returns how far the code has come at this time, and its measured rate in bits a second.
func (v *View) Bit(at time.Duration, nominalRate float64) (bit, rate float64) {
	rate = nominalRate
	if elapsed := v.Frame.Time - v.Onset; elapsed > 0 && v.Frame.Bit > v.OnsetBit {
		rate = (v.Frame.Bit - v.OnsetBit) / elapsed.Seconds()
	}
	return v.Frame.Bit + (at-v.Frame.Time).Seconds()*rate, rate
}

// pace tells from the log until when the newest frame is sure to stay up. Without it a sample would
// wait for the next frame, and a command could leave a whole refresh late.
type pace struct {
	time   time.Duration
	blank  int64
	period time.Duration
	steady int
}

// next returns the time before which no later frame can appear.
func (p *pace) next(frame *paradigm.Frame) time.Duration {
	period := time.Duration(0)
	if blanks := frame.Blank - p.blank; blanks > 0 {
		period = (frame.Time - p.time) / time.Duration(blanks)
	}
	p.steady++
	if period > maxPacedPeriod || (period-p.period).Abs() > period/paceTolerance {
		p.steady = 0
	}
	p.time, p.blank, p.period = frame.Time, frame.Blank, period
	if p.steady < steadyFrames {
		return frame.Time
	}
	return frame.Time + period - period/paceMargin
}
