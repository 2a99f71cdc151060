package blank

import (
	"math"
	"time"
)

// Stamp is the graphics driver's word on the blank at which a frame appeared. The zero value is that
// of a driver which offers none.
type Stamp struct {
	Source string        // the driver's interface, such as "GLX_OML_sync_control"
	Count  int64         // of blanks, from any start; 0 if the driver failed to answer
	Age    time.Duration // since the blank
}

// Latest moves a stamp by whole periods to the last blank so far. DWM's may be earlier or later.
func Latest(stamp Stamp, period time.Duration) Stamp {
	if period > 0 {
		steps := math.Floor(float64(stamp.Age)/float64(period) + slack)
		stamp.Count, stamp.Age = stamp.Count+int64(steps), stamp.Age-time.Duration(steps)*period
	}
	return stamp
}

const (
	// maxStampError is how far a stamp may lie from the swaps' grid, in seconds. A driver stamps the
	// start of the scan-out, which may come most of a millisecond after the swap has returned.
	maxStampError = 0.002

	// Stamps are used after trialStamps of them have been judged. Each fault adds 1 to a score and each
	// good stamp takes faultDecay from it, so that a fifth of them may be faulty in the long run.
	trialStamps = 30
	faultDecay  = 0.25
	maxFaults   = 12
)

// driver judges a driver's stamps against the grid of the swaps. Those stay the test of vsync: a
// driver counts the monitor's blanks also when no frame waits for them.
type driver struct {
	source     string
	count      int64   // of the last stamp
	time       float64 // and its time
	judged     int
	faults     float64
	isRejected bool
}

func (d *driver) isTrusted() bool { return d.judged >= trialStamps && !d.isRejected }

// retry gives a rejected driver a new trial, since the fault may have been the last grid's.
func (d *driver) retry() {
	if d.isRejected {
		d.judged, d.isRejected = 0, false
	}
	d.faults = 0
}

// stamped returns the blank and the time that a stamp gives the swap which returned now, if they are to
// be used. The blank has the clock's own number.
func (c *Clock) stamped(now float64, stamp Stamp) (blank int64, at float64, ok bool) {
	d := &c.driver
	at = now - stamp.Age.Seconds()
	counted, elapsed := float64(stamp.Count-d.count), at-d.time
	d.source, d.count, d.time = stamp.Source, stamp.Count, at
	if stamp.Source == "" || c.state != Locked || d.isRejected {
		return 0, 0, false
	}

	tolerance := min(maxStampError, earliest*c.grid.period)
	position := math.Round(c.grid.position(at))
	blank = c.gridBlank + int64(position)
	// Where every swap takes two blanks, the grid has only every second one.
	perStep := max(1, math.Round(c.reportedHz*c.grid.period))
	isCounted := math.Abs(counted*c.grid.period-elapsed) < tolerance ||
		math.Abs(counted*c.grid.period/perStep-elapsed) < tolerance
	ok = isCounted && blank > c.blank && at < now+tolerance &&
		math.Abs(c.grid.time(position)-at) < tolerance

	// A thread may wake a whole frame late now and then. If it always seems to, the stamps are stale.
	if ok && now-at < c.grid.period {
		d.faults = max(0, d.faults-faultDecay)
	} else {
		d.faults++
	}
	d.judged++
	d.isRejected = d.faults > maxFaults
	return blank, at, ok && d.isTrusted()
}
