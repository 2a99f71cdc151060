package session

import (
	"fmt"
	"time"

	"fovea/render"
)

// pacer numbers the blanks: the monitor's, or a timer's where there is no working vsync.
type pacer struct {
	clock  Clock
	blanks *render.Clock // nil once the timer has taken over

	period      float64 // the timer's, in nanoseconds
	origin      time.Duration
	originBlank int64
	last        int64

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
		p.last, at = p.blanks.Swapped(p.clock.Now())
		return p.last, at
	}
	p.last = p.next()
	at = p.origin + time.Duration(float64(p.last-p.originBlank)*p.period)
	p.clock.SleepUntil(at)
	return p.last, at
}

// check falls back on the timer when vsync fails, unless a real participant is watching.
func (p *pacer) check(realParticipant bool) error {
	if p.blanks == nil || p.blanks.State() != render.Unsynced {
		return nil
	}
	if realParticipant {
		return fmt.Errorf("a participant is never stimulated without vsync: %w", p.blanks.Problem())
	}
	p.notice = fmt.Sprintf("A timer paces the frames, which will not do for a real participant: %v.",
		p.blanks.Problem())
	p.useTimer(p.blanks.RefreshHz())
	return nil
}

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
