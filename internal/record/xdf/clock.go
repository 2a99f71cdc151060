package xdf

import (
	"math"

	"fovea/internal/stats"
)

const (
	// resetSeconds is the least jump that counts as a reset of a stream's clock.
	resetSeconds = 1
	// reachSeconds is how far a stamp may lie from its clock's offsets, which come every 5 s.
	reachSeconds = 10
	// maxSkippedEpochs bounds the search that one stamp can cause.
	maxSkippedEpochs = 64
)

// offset is one measurement of what to add to a stream's stamps at a time on its clock.
type offset struct {
	time, value float64
}

// epoch is a stream's clock between two resets: the offset is value + drift * (stamp - from).
type epoch struct {
	from, to     float64
	value, drift float64
}

func (e epoch) distance(stamp float64) float64 {
	return max(e.from-stamp, stamp-e.to, 0)
}

// clock moves a stream's stamps, in their order, from its own clock to the recorder's.
type clock struct {
	epochs   []epoch
	previous float64
}

func newClock(offsets []offset) *clock { return &clock{fitEpochs(offsets), math.Inf(-1)} }

func (c *clock) synchronise(stamp float64) float64 {
	if len(c.epochs) == 0 {
		return stamp
	}
	if stamp < c.previous-resetSeconds || c.epochs[0].distance(stamp) > reachSeconds {
		c.epochs = c.epochs[nextEpoch(c.epochs[:min(len(c.epochs), maxSkippedEpochs)], stamp):]
	}
	c.previous = stamp
	return stamp + c.epochs[0].value + c.epochs[0].drift*(stamp-c.epochs[0].from)
}

// nextEpoch finds the epoch of a stamp that seems to have left the first: the earliest later one
// within reach, else the nearest of all.
func nextEpoch(epochs []epoch, stamp float64) int {
	nearest := 0
	for k := 1; k < len(epochs); k++ {
		distance := epochs[k].distance(stamp)
		if distance <= reachSeconds {
			return k
		}
		if distance < epochs[nearest].distance(stamp) {
			nearest = k
		}
	}
	return nearest
}

func fitEpochs(offsets []offset) []epoch {
	var epochs []epoch
	jumps := func(a, b offset) bool {
		return b.time < a.time || math.Abs(b.value-a.value) > resetSeconds
	}
	first := 0
	for next := 1; next <= len(offsets); next++ {
		if next == len(offsets) || jumps(offsets[next-1], offsets[next]) {
			// One wild measurement is no reset: the next agrees with the one before it.
			if next+1 < len(offsets) && !jumps(offsets[next-1], offsets[next+1]) {
				next++
				continue
			}
			epochs, first = append(epochs, fitEpoch(offsets[first:next])), next
		}
	}
	return epochs
}

// fitEpoch draws a line by medians (Theil's incomplete method), since a busy network spoils some
// measurements badly.
func fitEpoch(offsets []offset) epoch {
	e := epoch{from: offsets[0].time, to: offsets[len(offsets)-1].time}
	var drifts, values []float64
	for i, late := range offsets[(len(offsets)+1)/2:] {
		// Over a short span, noise would pass for a large drift.
		if span := late.time - offsets[i].time; span >= 1 {
			drifts = append(drifts, (late.value-offsets[i].value)/span)
		}
	}
	e.drift = stats.Median(drifts)
	for _, o := range offsets {
		values = append(values, o.value-e.drift*(o.time-e.from))
	}
	e.value = stats.Median(values)
	return e
}
