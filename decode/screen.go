package decode

import (
	"time"

	"fovea/paradigm"
)

// view is what was on the screen at one sample. Only this package writes to it.
type view struct {
	period     time.Duration  // between samples
	frame      paradigm.Frame // the one that is up
	flickering bool
	onset      time.Duration // of the present or last trial
	onsetBit   float64
	// began and ended tell what has happened since the last sample. Both hold where two trials join.
	began, ended bool
	end          time.Duration
	// edges holds each target's rise and fall at this sample. An edge is shared between the two
	// samples that follow it, which keeps its exact time and needs no frame from the future.
	edges [][edgeKinds]float64
	// lit tells which targets lit up since the last sample, and litAgo how many samples ago.
	lit     []bool
	litAgo  float64
	lastLit time.Duration
}

// screen walks through the log of shown frames in step with the samples.
type screen struct {
	view
	waiting queue[paradigm.Frame]
	pace    pace
	settled time.Duration // no frame is still to come before this time
	hasAny  bool
	delay   time.Duration        // from a frame's logged time to its trace in the signal
	spilled [][edgeKinds]float64 // the share of the edges that falls on the next sample
	// linger keeps a trial going until so long after its last flash, unless the next one begins.
	linger      time.Duration
	isLingering bool
}

const edgeKinds = 2

func newScreen(b band, targets int) *screen {
	return &screen{spilled: make([][edgeKinds]float64, targets), view: view{
		period: seconds(1 / b.rateHz), frame: paradigm.Frame{Levels: make([]float32, targets)},
		edges: make([][edgeKinds]float64, targets), lit: make([]bool, targets),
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
	slot := s.waiting.push()
	frame.Levels = append(slot.Levels[:0], frame.Levels...)
	*slot = frame
}

// covers reports whether every frame up to this time has been added.
func (s *screen) covers(at time.Duration) bool {
	return s.hasAny && s.settled+min(s.delay, 0) > at
}

func (s *screen) step(at time.Duration) {
	s.began, s.ended = false, false
	s.edges, s.spilled = s.spilled, s.edges
	clear(s.spilled)
	clear(s.lit)
	for s.waiting.Len() > 0 && s.waiting.at(0).Time+s.delay <= at {
		next := s.waiting.pop()
		next.Time += s.delay
		s.show(next, at)
	}
	s.expire(at)
}

func (s *screen) show(next *paradigm.Frame, at time.Duration) {
	s.expire(next.Time)
	if next.Trial == 0 && s.flickering && s.linger > 0 && next.Time < s.lastLit+s.linger {
		s.isLingering = true
		return
	}
	if next.Trial != s.frame.Trial || s.isLingering {
		s.stop(next.Time)
	}
	levels := s.frame.Levels
	if next.Trial != 0 && !s.flickering {
		s.flickering, s.began, s.onset, s.onsetBit = true, true, next.Time, next.Bit
		clear(levels)
		clear(s.edges)
		clear(s.lit)
		clear(s.spilled)
	}
	share := float64(at-next.Time) / float64(s.period)
	if s.flickering && share <= 1.01 { // older frames fell into a gap of the signal
		for k := range min(len(levels), len(next.Levels)) {
			change, kind := float64(next.Levels[k]-levels[k]), 0
			if change < 0 {
				change, kind = -change, 1
			}
			if levels[k] < 0.5 && next.Levels[k] >= 0.5 {
				s.lit[k], s.litAgo, s.lastLit = true, share, next.Time
			}
			s.edges[k][kind] += change * share
			s.spilled[k][kind] += change * (1 - share)
		}
	}
	copy(levels, next.Levels)
	s.frame = *next
	s.frame.Levels = levels
}

// expire ends the trial when the display has stalled, or when it has lingered long enough.
func (s *screen) expire(at time.Duration) {
	switch {
	case s.isLingering && at >= s.lastLit+s.linger:
		s.stop(s.lastLit + s.linger)
	case !s.isLingering && at-s.frame.Time > paradigm.MaxHold:
		s.stop(s.frame.Time + paradigm.MaxHold)
	}
}

func (s *screen) stop(at time.Duration) {
	if s.flickering && !s.began {
		s.ended, s.end = true, at
	}
	s.flickering, s.began, s.isLingering = false, false, false
}

// bit returns how far the code has come at this time, and its measured rate in bits a second.
func (v *view) bit(at time.Duration, nominalRate float64) (bit, rate float64) {
	rate = nominalRate
	if elapsed := v.frame.Time - v.onset; elapsed > 0 && v.frame.Bit > v.onsetBit {
		rate = (v.frame.Bit - v.onsetBit) / elapsed.Seconds()
	}
	return v.frame.Bit + (at-v.frame.Time).Seconds()*rate, rate
}
