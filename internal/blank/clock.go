package blank

import (
	"math"
	"time"
)

// State says how far a [Clock] can be trusted.
type State int

// The states. A clock can leave each of them, so look at its state in every frame.
const (
	Measuring State = iota // at the start and after a stall, for about a second
	Locked                 // swaps follow a steady vertical blank
	Unsynced               // they do not: see [Clock.Problem]
)

func (s State) String() string {
	return [...]string{"measuring", "locked", "unsynced"}[s]
}

// Times inside the clock are in seconds.
const (
	nominalHz = 60 // assumed until measured, when the monitor reports nothing

	reviewEvery = 0.25
	recentSpan  = 1.0 // swaps that are enough to find a grid, or to confirm one
	longSpan    = 3.0 // the same on a noisy machine, or when there is reason for doubt
	historySpan = 8.0 // swaps that the period and phase are fitted to
	maxSwaps    = 4096
	stall       = 1.0 // after a longer swap the window may be on any monitor

	// patience is how many reviews must fail, beyond those that pass, before vsync counts as absent.
	patience = 12
	// slack is the share of a period by which a swap may seem to return before its blank. It is small,
	// so that a swap which woke very late does not take the blank of the next frame.
	slack = 0.03
	// One early swap is really a very late one. After this many in a row it is the grid that is late.
	earlyRun = 6
)

// Clock counts a monitor's vertical blanks, from the times at which buffer swaps return. A swap
// returns some time after its blank and never before, so the blanks are the lower envelope of those
// times. It is not safe for concurrent use, and allocates only when its problem or warning changes.
//
// Swaps paced by a timer look just like vsync: stop asking the clock once a timer takes over.
type Clock struct {
	reportedHz float64
	state      State
	grid       grid
	gridBlank  int64 // the number of the blank at the grid's origin

	swaps    []float64 // the latest, oldest first
	reviewed float64
	doubt    int
	fitter   fitter
	driver   driver

	// The last swap.
	blank int64
	shown time.Duration
	early int // swaps in a row that came just before a blank

	problem error
	warning warning
}

// NewClock returns a clock for a monitor that claims this refresh rate, or 0 if it claims none.
func NewClock(reportedHz float64) *Clock {
	c := &Clock{blank: -1, swaps: make([]float64, 0, maxSwaps)}
	c.grid.period = 1.0 / nominalHz
	if minHz <= reportedHz && reportedHz <= maxHz {
		c.reportedHz, c.grid.period = reportedHz, 1/reportedHz
	}
	c.fitter = newFitter(c.reportedHz)
	return c
}

// State returns how far the clock can be trusted.
func (c *Clock) State() State { return c.state }

// RefreshHz returns the measured refresh rate, which changes if the window moves to another monitor.
// Until the first lock it is the reported rate, or 60.
func (c *Clock) RefreshHz() float64 { return 1 / c.grid.period }

// Problem returns nil unless the clock is [Unsynced], and then the cause and the setting to change.
func (c *Clock) Problem() error { return c.problem }

// Warning returns what the operator should know about a [Locked] clock, or "".
func (c *Clock) Warning() string {
	if c.state != Locked {
		return ""
	}
	return c.warning.text
}

// Next returns the blank that a frame begun now is meant for.
func (c *Clock) Next(now time.Duration) int64 {
	if len(c.swaps) == 0 {
		return 0
	}
	return max(c.blank, c.blankBefore(now.Seconds())) + 1
}

// Swapped takes the time at which a swap returned, and gives the blank at which its frame appeared
// and that blank's time. Both rise strictly from call to call. Unless the clock is [Locked], the time
// is the swap's own and the blank an estimate.
func (c *Clock) Swapped(at time.Duration) (blank int64, shown time.Duration) {
	return c.swapped(at, Stamp{})
}

func (c *Clock) swapped(at time.Duration, stamp Stamp) (blank int64, shown time.Duration) {
	now := at.Seconds()
	if c.blank < 0 {
		c.grid.origin, c.reviewed, c.shown = now, now, at-1
	} else if len(c.swaps) == 0 {
		c.reviewed = now
	} else if last := c.swaps[len(c.swaps)-1]; now-last > stall {
		c.stalled(now - last)
		c.reviewed = now
	}

	shown = at
	blank, stampTime, isStamped := c.stamped(now, stamp)
	if isStamped {
		shown, c.early = time.Duration(stampTime*float64(time.Second)), 0
	} else if c.state == Locked {
		blank = c.round(now)
		shown = min(at, time.Duration(c.grid.time(float64(blank-c.gridBlank))*float64(time.Second)))
	} else {
		blank = max(c.blank+1, c.gridBlank+int64(math.Round(c.grid.position(now))))
		c.grid.origin, c.gridBlank, c.early = now, blank, 0
	}
	c.blank, c.shown = blank, max(shown, c.shown+1)

	if len(c.swaps) == maxSwaps {
		c.keep(c.swaps[maxSwaps/2:])
	}
	c.swaps = append(c.swaps, now)
	if due := int((now - c.reviewed) / reviewEvery); due > 0 {
		c.reviewed = now
		c.review(due)
	}
	return c.blank, c.shown
}

func (c *Clock) blankBefore(now float64) int64 {
	allowance := slack
	if c.early >= earlyRun {
		allowance = earliest
	}
	return c.gridBlank + int64(math.Floor(c.grid.position(now)+allowance))
}

// round returns the blank of a swap on the grid.
func (c *Clock) round(now float64) int64 {
	blank := max(c.blank+1, c.blankBefore(now))
	if c.grid.position(now) < float64(blank-c.gridBlank)-0.5 {
		// Two swaps in one period. Renumber the grid, lest every later frame be dated a blank ahead.
		c.gridBlank++
	}
	c.early++
	if c.grid.delay(now) >= 0 {
		c.early = 0
	}
	return blank
}

// keep forgets all swaps but the given latest ones.
func (c *Clock) keep(latest []float64) {
	c.swaps = append(c.swaps[:0], latest...)
}

// stalled starts measuring afresh. One stall is forgiven, but not nothing but stalls.
func (c *Clock) stalled(seconds float64) {
	c.doubt += patience/2 + 1
	if len(c.swaps) > 1 {
		c.doubt = 0
	} else if c.doubt >= patience && c.state != Unsynced {
		c.state, c.problem = Unsynced, stallProblem(seconds)
	}
	if c.state == Locked {
		c.state = Measuring
	}
	c.keep(nil)
}

// restart measures afresh from the next swap, and counts on. Unlike a stall it raises no doubt.
func (c *Clock) restart() {
	c.state, c.doubt = Measuring, 0
	c.keep(nil)
}

// review follows the grid while the swaps bear it out, and otherwise looks for another.
// After a slow swap more than one review is due, and a failure counts for each.
func (c *Clock) review(due int) {
	c.keep(latest(c.swaps, historySpan))
	switch {
	case c.holds():
		c.adopt(c.fitter.refine(c.grid, c.swaps))
		c.doubt = max(c.doubt-1, 0)
		c.followSlowerMonitor()
	case (c.state != Locked || c.doubt > 0) && c.search():
		c.state, c.doubt, c.problem = Locked, 0, nil
		c.driver.retry()
	default:
		c.doubt += due
		if c.doubt >= patience && c.state != Unsynced {
			c.state, c.problem = Unsynced, c.diagnose()
		}
		return
	}
	c.warning.update(c.reportedHz, c.RefreshHz(), c.grid.lateShare(latest(c.swaps, longSpan)))
}

// holds reports whether the swaps bear out the present grid.
func (c *Clock) holds() bool {
	return c.state == Locked && c.fitter.confirms(c.grid, latest(c.swaps, recentSpan)) &&
		!gather(c.grid, latest(c.swaps, longSpan)).wanders()
}

// search looks for a grid in the latest swaps, and adopts it.
func (c *Clock) search() bool {
	for _, span := range [...]float64{recentSpan, longSpan / 2, longSpan} {
		swaps := latest(c.swaps, span)
		// Searching again and again would find a grid in any noise, given little enough of it.
		if c.state == Unsynced && span < longSpan || swaps[len(swaps)-1]-c.swaps[0] < 0.9*span {
			continue
		}
		found, ok := c.fitter.search(swaps)
		ok = ok && c.fitter.confirms(found, latest(swaps, recentSpan)) // it may since have been lost
		// A busy spell can take two blanks a swap, so a slow rate is believed only when it lasts.
		if ok && (span == longSpan || 1/found.period > slowestMonitorHz) {
			c.adopt(found)
			c.keep(swaps)
			return true
		}
	}
	return false
}

// followSlowerMonitor notices swaps that stay on the grid but use only every second or third blank.
func (c *Clock) followSlowerMonitor() {
	swaps := latest(c.swaps, longSpan)
	if len(swaps) == len(c.swaps) || c.grid.lateShare(swaps) < 1 {
		return
	}
	if found, ok := c.fitter.search(swaps); ok && found.period > 1.5*c.grid.period {
		c.adopt(found)
		c.keep(swaps)
	}
}

// adopt changes to a grid whose origin is the last swap's blank, without a jump in the count.
func (c *Clock) adopt(next grid) {
	if c.state == Locked && math.Abs(next.period/c.grid.period-1) < 0.01 {
		c.gridBlank += int64(math.Round(c.grid.position(next.origin)))
	} else {
		c.gridBlank, c.early = c.blank, 0
	}
	c.grid = next
}
