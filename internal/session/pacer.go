package session

import (
	"errors"
	"fmt"
	"time"

	"fovea/render"
)

// pacer numbers the blanks: the monitor's, or a timer's where there is no working vsync.
type pacer struct {
	clock      Clock
	blanks     *render.Clock // nil once the timer has taken over
	needsVsync bool
	failure    error // why it has

	period      float64 // the timer's, in nanoseconds
	origin      time.Duration
	originBlank int64
	last        int64

	swapTime time.Duration
	surplus  float64 // swaps beyond those that the measured rate has had time for

	notice, told string
}

func (p *pacer) isReady() bool {
	return p.blanks == nil || p.blanks.State() == render.Locked
}

func (p *pacer) refreshHz() float64 {
	if p.blanks != nil {
		return p.blanks.RefreshHz()
	}
	return float64(time.Second) / p.period
}

func (p *pacer) useTimer(hz float64) {
	p.blanks, p.period = nil, float64(time.Second)/hz
	p.origin, p.originBlank = p.clock.Now(), p.last
}

// next returns the blank that a frame begun now is meant for.
func (p *pacer) next() int64 {
	if p.blanks != nil {
		return p.blanks.Next(p.clock.Now())
	}
	return max(p.last+1, p.originBlank+1+int64(float64(p.clock.Now()-p.origin)/p.period))
}

// swapped returns the blank at which the frame appeared. The timer first waits for it.
func (p *pacer) swapped() (blank int64, at time.Duration) {
	if p.blanks != nil {
		p.countSwap(p.clock.Now())
		p.last, at = p.blanks.Swapped(p.swapTime)
		return p.last, at
	}
	p.last = p.next()
	at = p.origin + time.Duration(float64(p.last-p.originBlank)*p.period)
	p.clock.SleepUntil(at)
	return p.last, at
}

func (p *pacer) countSwap(now time.Duration) {
	const allowance = 1.05
	p.surplus = max(0, p.surplus+1-allowance*(now-p.swapTime).Seconds()*p.blanks.RefreshHz())
	if p.swapTime = now; p.blanks.State() != render.Locked {
		p.surplus = 0
	}
}

// problem does not wait for the clock's verdict, which takes seconds: swaps that suddenly return at
// once would meanwhile race through the code.
func (p *pacer) problem() error {
	const maxSurplus = 12
	switch {
	case p.blanks == nil:
		return nil
	case p.surplus > maxSurplus:
		return errors.New("frames come faster than the measured refresh rate: keep the window on one " +
			"monitor, and turn vsync on in the graphics driver's settings")
	}
	return p.blanks.Problem()
}

// check falls back on the timer when vsync fails, unless a real participant is watching.
func (p *pacer) check() error {
	problem := p.problem()
	if problem == nil {
		return nil
	}
	if p.needsVsync {
		return fmt.Errorf("a participant is never stimulated without vsync: %w", problem)
	}
	p.notice = timerNotice(problem)
	p.failure = problem
	p.useTimer(p.blanks.RefreshHz())
	return nil
}

func timerNotice(problem error) string {
	return fmt.Sprintf("A timer paces the frames, which will not do for a real participant: %v.", problem)
}

func (p *pacer) hasVsync() bool { return p.blanks != nil }

// newNotice returns what the operator has not yet been told about the display.
func (p *pacer) newNotice() string {
	if p.blanks != nil {
		p.notice = p.blanks.Warning()
	}
	if p.notice == p.told {
		return ""
	}
	p.told = p.notice
	return p.notice
}
