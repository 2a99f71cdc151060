package acquisition

import (
	"math"
	"time"
)

// The clock works in seconds.
const (
	// maxSlew is the share by which an interval is stretched or shrunk to follow the envelope.
	maxSlew = 0.03

	// A sample cannot be stamped after its arrival, nor a stamp taken back, so it is easier to
	// mend being early than being late. Stamps keep a margin below the envelope: firstMargin more
	// at the start, when few arrivals are known, and half of that after marginHalved.
	steadyMargin = 0.0005
	firstMargin  = 0.02
	marginHalved = 0.025

	// alignment is the error that is not worth a gap, however short the period.
	alignment = 0.002

	// packed is the interval between samples while the clock holds.
	packed = 100e-9
)

// Clock turns a device's sample counter and the arrival times of its blocks into the times of its
// samples. Transport only ever adds delay, so the clock follows the lower envelope of the arrivals,
// at the rate that it measures. The least delay of the transport stays in the stamps.
//
// Times rise strictly and, as long as arrivals do not run backwards, are never after their arrival.
// Neighbours lie within 3 % of a period apart, with these exceptions:
//
//   - Lost samples leave a gap.
//   - When blocks have been late for two seconds on end, the device has paused or dropped samples
//     without counting them. The clock steps forward, which leaves a gap.
//   - When a block comes before the clock thought it taken, as after a late first block, the
//     intervals shrink to fit it in. If the clock is about a period ahead or more it holds,
//     packing samples together until time has caught up, and resumes with a gap.
//   - A counter that runs backwards, or ahead of time, is marked with a gap and counted anew.
//
// One goroutine uses a Clock.
type Clock struct {
	envelope       envelope
	started        bool
	began, arrived float64 // the envelope's first arrival, and the latest

	counter int64   // what the next block should start with
	index   float64 // of the last sample, on a count that ignores the counter's steps
	last    float64 // that sample's time
	holding bool
}

// NewClock returns a clock for a device that claims a rate. The rate must be positive, and within
// 3 % of the true one.
func NewClock(nominalHz float64) *Clock {
	if !(nominalHz > 0) || math.IsInf(nominalHz, 0) {
		panic("acquisition: NewClock needs a positive, finite rate")
	}
	return &Clock{envelope: envelope{nominal: 1 / nominalHz, period: 1 / nominalHz}}
}

// RateHz returns the device's measured rate, which is the nominal one for the first two seconds.
func (c *Clock) RateHz() float64 { return 1 / c.envelope.period }

// Stamp returns the times of a block of count samples, and how many samples are missing from the
// gaps before or inside it. first is the device's counter at the block's first sample, unwrapped.
// The slice is the caller's to keep.
func (c *Clock) Stamp(first int64, count int, arrival time.Duration) (times []time.Duration, lost int) {
	if count <= 0 {
		return nil, 0
	}
	n, arrived := float64(count), arrival.Seconds()
	started := c.started
	skipped := 0.0
	if started {
		skipped = c.skipped(first, n, arrived)
	} else {
		c.restart(n, arrived)
	}
	c.counter = first + int64(count)
	c.index += skipped
	c.arrived = arrived
	step := c.envelope.add(c.index+n, arrived)

	period := c.envelope.period
	if !started {
		c.last = c.aim(c.index)
	}
	gap := skipped * period
	if step > 0.6*period { // less would not show as a gap
		gap += step
	}
	ahead := c.last + gap - c.envelope.at(c.index)
	if ahead > max(period, alignment) || c.room(gap, n) < period/2 {
		c.holding = true
	}

	times = make([]time.Duration, count)
	for i := range times {
		c.index++
		if c.holding {
			lost += c.hold()
		} else {
			lost += int(math.Round(gap / period))
			c.advance(gap, float64(count-i))
		}
		gap = 0
		times[i] = time.Duration(math.Round(c.last * float64(time.Second)))
	}
	return times, lost
}

// skipped returns how many samples the counter has passed over. A counter that cannot be believed
// skips none: the clock holds instead, and the arrivals tell how long the gap was.
func (c *Clock) skipped(first int64, count, arrived float64) float64 {
	if first == c.counter {
		return 0
	}
	skipped := float64(first - c.counter)
	if first > c.counter && skipped > 0 && c.envelope.at(c.index+skipped+count) < arrived+largeStep {
		return skipped
	}
	c.holding = true
	if arrived > c.envelope.at(c.index+count)+largeStep {
		c.restart(c.index+count, arrived)
	}
	return 0
}

func (c *Clock) restart(index, arrived float64) {
	c.envelope.restart(index, arrived)
	c.started, c.began = true, arrived
}

// aim returns the time that a sample should ideally get.
func (c *Clock) aim(index float64) float64 {
	age := max(c.arrived-c.began, 0)
	return c.envelope.at(index) - steadyMargin - firstMargin/(1+age/marginHalved)
}

// advance stamps one sample, after a gap, leaving room for the remaining ones of its block.
func (c *Clock) advance(gap, remaining float64) {
	period, from := c.envelope.period, c.last+gap
	// The lost samples would have slewed too. The bound keeps the gap's length in whole samples.
	slew := min(maxSlew*(period+gap), 0.4*period)
	interval := min(max(c.aim(c.index)-from, period-slew), period+slew)
	c.last = from + min(interval, c.room(gap, remaining))
}

// room returns the longest interval at which the remaining samples, after a gap, end before their
// arrival. It stops a little short, since the next block may come at the same instant.
func (c *Clock) room(gap, remaining float64) float64 {
	return (c.arrived - steadyMargin/5 - c.last - gap) / remaining
}

// hold stamps one sample while the clock waits. It returns the samples missing before it.
func (c *Clock) hold() (lost int) {
	aim := c.aim(c.index)
	periods := (aim - c.last) / c.envelope.period
	if periods < 1.75 {
		c.last += packed
		return 0
	}
	c.last, c.holding = aim, false
	return int(math.Round(periods)) - 1
}
