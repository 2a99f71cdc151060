package session

import (
	"fmt"
	"time"

	"fovea/internal/blank"
)

// pacer is the cadence of Fovea's own window, or of none.
type pacer struct {
	*blank.Pacer
	clock      Clock
	needsVsync bool
	swapTime   time.Duration
	told       string
}

func (p *pacer) isReady() bool      { return p.IsReady() }
func (p *pacer) refreshHz() float64 { return p.RefreshHz() }
func (p *pacer) hasVsync() bool     { return !p.IsTimed() }
func (p *pacer) problem() error     { return p.Problem() }
func (p *pacer) next() int64        { return p.Next(p.clock.Now()) }

// swapped returns the blank at which the frame appeared. A timer's is first waited for.
func (p *pacer) swapped() (number int64, at time.Duration) {
	p.swapTime = p.clock.Now()
	if number, at = p.Swapped(p.swapTime); at > p.swapTime {
		p.clock.SleepUntil(at)
	}
	return number, at
}

func (p *pacer) check() error { return refuseTimer(p.Problem(), p.needsVsync) }

func refuseTimer(problem error, needsVsync bool) error {
	if problem != nil && needsVsync {
		return fmt.Errorf("a participant is never stimulated without vsync: %w", problem)
	}
	return nil
}

func (p *pacer) newNotice() string { return newNotice(&p.told, p.Problem(), p.Warning()) }

// newNotice returns what the operator has not yet been told about the display.
func newNotice(told *string, problem error, warning string) string {
	notice := warning
	if problem != nil {
		notice = fmt.Sprintf("A timer paces the frames, which will not do for a real participant: %v.",
			problem)
	}
	if notice == *told {
		return ""
	}
	*told = notice
	return notice
}
