package brainflow

import (
	"math"
	"time"
)

const (
	// steadySteps equal steps in a row show that a board's package number counts its samples.
	steadySteps = 16
	// lateness is by how much the samples before a loss may have been held up.
	lateness = 50 * time.Millisecond
)

// counter numbers the samples, passing over those that were lost.
//
// No description says how a board's package number counts. It may rise by one or two with each sample
// and turn over at 256, or never turn over, or stay the same for all the samples of a packet. So its
// jumps are believed only while it is seen to rise evenly. The sample clock finds other losses.
type counter struct {
	rateHz float64

	number        int64
	last, highest float64 // of the package numbers
	arrival       time.Duration
	step          float64 // from one sample to the next, or 0 while that is not known
	rise          float64 // the latest
	run           int     // of equal rises
}

func (c *counter) next(packageNumber float64, arrival time.Duration) int64 {
	rise, hasTurned := packageNumber-c.last, packageNumber < c.last
	if hasTurned {
		rise += math.Exp2(8 * math.Ceil(math.Log2(c.highest+1)/8)) // it has a whole number of bytes
	}
	if rise != c.rise {
		c.rise, c.run = rise, 0
	}
	if c.run++; c.run >= steadySteps || !(rise > 0) {
		c.step = rise
	}
	samples := math.Round(rise / c.step)
	// A number that turns over early, or starts afresh, must not pass for a loss that took no time.
	isPossible := !hasTurned || samples <= c.rateHz*(arrival-c.arrival+lateness).Seconds()
	if !(c.step > 0 && samples >= 1 && samples < math.MaxInt32 && isPossible) {
		samples = 1
	}
	c.number += int64(samples)
	c.last, c.arrival = packageNumber, arrival
	if packageNumber > c.highest {
		c.highest = packageNumber
	}
	return c.number
}
