package lsl

import (
	"math"
	"time"

	"fovea/acquisition"
)

// maxStepBack is how far, in seconds, stamps may fall behind the times already given and still be
// believed. The sample clock has to wait that long for them.
const maxStepBack = 0.25

// timeline turns stamped samples into blocks on the session's clock.
//
// A stamp is late by however long the sender took to make it, just as an arrival is, so the sample
// clock is given the stamps in place of the arrivals. Stamps that cannot be true, such as those of
// another clock than the one that answers time probes, serve only to find gaps.
type timeline struct {
	channels int
	clock    *acquisition.Clock
	gaps     gapFinder
	held     batch // the samples that the gap finder has yet to settle
	counter  int64
	last     float64 // the latest time given, in seconds
	stale    bool    // the stamps are too old to believe
}

func newTimeline(rateHz float64, channels int, opened time.Duration) *timeline {
	return &timeline{
		channels: channels, clock: acquisition.NewClock(rateHz), gaps: newGapFinder(rateHz),
		last: (opened - silence).Seconds(),
	}
}

// add takes over a batch, and returns the samples that are ready, if any. offset is the seconds by
// which the sender's clock is ahead.
func (t *timeline) add(b batch, offset float64, arrival time.Duration) acquisition.Block {
	if len(b.stamps) == 0 {
		return acquisition.Block{}
	}
	runs := t.gaps.add(b.stamps, arrival.Seconds())
	if len(t.held.stamps) > 0 {
		b = batch{append(t.held.stamps, b.stamps...), append(t.held.values, b.values...)}
	}
	t.held = b
	return t.release(runs, offset, arrival)
}

// flush returns the samples that are still held, for when no more will come.
func (t *timeline) flush(offset float64, arrival time.Duration) acquisition.Block {
	return t.release(t.gaps.settle(nil, math.Inf(1)), offset, arrival)
}

func (t *timeline) release(runs []run, offset float64, arrival time.Duration) acquisition.Block {
	block := acquisition.Block{Arrival: arrival}
	for _, r := range runs {
		taken := t.promptest(t.held.stamps[:r.count]) - offset
		t.held.stamps = t.held.stamps[r.count:]
		if stale := taken < t.last-maxStepBack; stale != t.stale {
			t.stale, r.missing = stale, -1 // the clock marks a counter that runs backwards with a gap
		}
		by := arrival
		if !t.stale && taken < arrival.Seconds() {
			by = time.Duration(taken * float64(time.Second))
			if r.estimated && r.missing > 0 {
				// Measured from the last time given, the errors of many gaps cannot add up.
				r.missing = max(int64((taken-t.last)*t.clock.RateHz())-r.count, 1)
			}
		}
		t.counter += r.missing
		times, lost := t.clock.Stamp(t.counter, int(r.count), by)
		t.counter += r.count
		t.last = times[len(times)-1].Seconds()
		block.Times, block.Lost = append(block.Times, times...), block.Lost+lost
	}
	n := len(block.Times) * t.channels
	block.Samples, t.held.values = t.held.values[:n:n], t.held.values[n:]
	return block
}

// promptest returns the earliest time for the last sample that any of the stamps implies.
func (t *timeline) promptest(stamps []float64) float64 {
	period, earliest := 1/t.clock.RateHz(), math.Inf(1)
	for _, stamp := range stamps {
		earliest = min(earliest+period, stamp)
	}
	return earliest
}
