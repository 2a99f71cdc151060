package blank

import (
	"errors"
	"time"
)

var errRacing = errors.New("frames come faster than the measured refresh rate: keep the window on " +
	"one monitor, and turn vsync on in the graphics driver's settings")

// What gives the frames' times, besides a driver's [Stamp].
const (
	BySwaps = "swaps"
	ByTimer = "timer"
)

// Pacer numbers the blanks: the monitor's while vsync works, and a timer's for good once it has failed.
// A stall is no such failure, however long it lasts.
type Pacer struct {
	clock   *Clock
	hz      float64 // 0 until measured
	last    int64
	problem error // why the timer has taken over

	slow       SlowSwaps
	isSettling bool

	swapTime time.Duration
	surplus  float64 // swaps beyond those that the measured rate has had time for

	origin      time.Duration // the timer's
	originBlank int64
}

// NewPacer returns a pacer for a monitor that claims this refresh rate, or 0 if it claims none.
func NewPacer(reportedHz float64) *Pacer { return &Pacer{clock: NewClock(reportedHz)} }

// NewTimer returns a pacer for no monitor at all, whose blanks begin now.
func NewTimer(hz float64, now time.Duration) *Pacer { return &Pacer{hz: hz, origin: now} }

// IsTimed reports whether a timer gives the blanks.
func (p *Pacer) IsTimed() bool { return p.problem != nil || p.clock == nil }

// IsReady reports whether the blanks are steady enough for a trial to start.
func (p *Pacer) IsReady() bool {
	if p.IsTimed() {
		return true
	}
	d := &p.clock.driver
	isOnTrial := d.source != "" && !d.isTrusted() && !d.isRejected
	return p.clock.State() == Locked && !isOnTrial
}

// Stall says whether frames have stopped appearing, or have only just come back.
func (p *Pacer) Stall() Stall {
	switch {
	case p.slow.IsHidden():
		return Hidden
	case p.isSettling:
		return Settling
	}
	return NoStall
}

// Timing returns what gives the frames' times: [BySwaps], [ByTimer] or the source of the stamps. If
// stamps are offered and implausible, rejected is their source.
func (p *Pacer) Timing() (used, rejected string) {
	switch {
	case p.IsTimed():
		return ByTimer, ""
	case p.clock.driver.isTrusted():
		return p.clock.driver.source, ""
	case p.clock.driver.isRejected:
		return BySwaps, p.clock.driver.source
	}
	return BySwaps, ""
}

// RefreshHz returns the rate of the blanks, or 0 until the pacer is first ready.
func (p *Pacer) RefreshHz() float64 { return p.hz }

// Problem returns why the timer has taken over, or nil.
func (p *Pacer) Problem() error { return p.problem }

// Warning returns what the operator should know about a working vsync, or "".
func (p *Pacer) Warning() string {
	if p.IsTimed() {
		return ""
	}
	return p.clock.Warning()
}

// Next returns the blank that a frame begun now is meant for.
func (p *Pacer) Next(now time.Duration) int64 {
	if !p.IsTimed() {
		return p.clock.Next(now)
	}
	return max(p.last+1, p.originBlank+1+int64((now-p.origin).Seconds()*p.hz))
}

// Swapped takes the time at which a swap returned and the driver's stamp, if any, and gives its frame's
// blank and that blank's time. A timer's blank lies in the future, and the caller must wait for it.
func (p *Pacer) Swapped(now time.Duration, stamp Stamp) (blank int64, at time.Duration) {
	isSlow := p.clock != nil && p.slow.Add(now)
	if p.IsTimed() {
		p.last = p.Next(now)
		return p.last, p.origin + time.Duration(float64(p.last-p.originBlank)/p.hz*float64(time.Second))
	}
	isRacing := p.countSwap(now)
	if isSlow {
		p.clock.restart()
		p.isSettling = true
	}
	p.last, at = p.clock.swapped(now, stamp)
	p.problem = p.clock.Problem()
	if isRacing {
		p.problem = errRacing
	}
	if p.IsReady() {
		p.hz, p.origin, p.originBlank = p.clock.RefreshHz(), now, p.last
		p.isSettling = false
	}
	return p.last, at
}

// countSwap does not wait for the clock's verdict, which takes seconds: swaps that suddenly return at
// once would meanwhile race through the code.
func (p *Pacer) countSwap(now time.Duration) (isRacing bool) {
	const allowance, maxSurplus = 1.05, 12
	p.surplus = max(0, p.surplus+1-allowance*(now-p.swapTime).Seconds()*p.clock.RefreshHz())
	p.swapTime = now
	if p.clock.State() != Locked {
		p.surplus = 0
	}
	return p.surplus > maxSurplus
}
