package stimulus

import (
	"math"
	"time"

	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/ring"
	"fovea/paradigm"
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
	// Soon holds the same times exp(-gap / recovery), where gap is the time since the last edge.
	Soon [][EdgeKinds]float64
	// Lit tells which targets lit up since the last sample, and LitAgo how many samples ago.
	Lit     []bool
	LitAgo  float64
	LastLit time.Duration
}

// screen walks through the log of shown frames in step with the samples.
type screen struct {
	View
	waiting  ring.Queue[paradigm.Frame]
	pace     pace
	settled  time.Duration // no frame is still to come before this time
	hasAny   bool
	delay    time.Duration        // from a frame's logged time to its trace in the signal
	spilled  [][EdgeKinds]float64 // the share of the edges that falls on the next sample
	soon     [][EdgeKinds]float64 // and of Soon
	lastEdge []time.Duration
	latency  time.Duration // a further delay, which only the response has shown
	// linger keeps a trial going until so long after its last flash, unless the next one begins.
	linger      time.Duration
	isLingering bool
}

func newScreen(b preprocess.Band, targets int) *screen {
	edges := func() [][EdgeKinds]float64 { return make([][EdgeKinds]float64, targets) }
	return &screen{spilled: edges(), soon: edges(), lastEdge: make([]time.Duration, targets), View: View{
		Period: preprocess.Seconds(1 / b.RateHz), Frame: paradigm.Frame{Levels: make([]float32, targets)},
		Edges: edges(), Soon: edges(), Lit: make([]bool, targets),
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
func (s *screen) covers(at time.Duration) bool {
	return s.hasAny && s.settled+min(s.delay+s.latency, 0) > at
}

func (s *screen) step(at time.Duration) {
	s.Began, s.Ended = false, false
	s.Edges, s.spilled = s.spilled, s.Edges
	s.Soon, s.soon = s.soon, s.Soon
	clear(s.spilled)
	clear(s.soon)
	clear(s.Lit)
	for s.waiting.Len() > 0 && s.waiting.At(0).Time+s.delay+s.latency <= at {
		next := s.waiting.Pop()
		next.Time += s.delay + s.latency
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
		clear(s.Soon)
		clear(s.soon)
		for k := range s.lastEdge {
			s.lastEdge[k] = next.Time - time.Second
		}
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
			if change > 0 {
				soon := change * soonness(next.Time-s.lastEdge[k])
				s.Soon[k][kind] += soon * share
				s.soon[k][kind] += soon * (1 - share)
				s.lastEdge[k] = next.Time
			}
		}
	}
	copy(levels, next.Levels)
	s.Frame = *next
	s.Frame.Levels = levels
}

func soonness(gap time.Duration) float64 { return math.Exp(-float64(gap) / float64(recovery)) }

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
