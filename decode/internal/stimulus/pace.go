package stimulus

import (
	"time"

	"fovea/paradigm"
)

// pace tells from the log until when the newest frame is sure to stay up. Without it a sample would
// wait for the next frame, and a command could leave a whole refresh late.
type pace struct {
	time   time.Duration
	blank  int64
	period time.Duration
	steady int
}

// next returns the time before which no later frame can appear.
func (p *pace) next(frame *paradigm.Frame) time.Duration {
	period := time.Duration(0)
	if blanks := frame.Blank - p.blank; blanks > 0 {
		period = (frame.Time - p.time) / time.Duration(blanks)
	}
	p.steady++
	if period > maxPacedPeriod || (period-p.period).Abs() > period/paceTolerance {
		p.steady = 0
	}
	p.time, p.blank, p.period = frame.Time, frame.Blank, period
	if p.steady < steadyFrames {
		return frame.Time
	}
	return frame.Time + period - period/paceMargin
}
