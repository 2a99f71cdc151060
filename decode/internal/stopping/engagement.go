package stopping

import (
	"time"
)

// engagement lowers the threshold for a moment after a command, when another is likely. That risks
// false commands, which it pays for from a credit: engagedShare of the allowed rate goes into it, and
// each idle moment at the lower threshold takes its risk out. So the rate holds over any long time.
type engagement struct {
	credit float64 // in hours of the allowed rate
	left   float64 // seconds
	spent  float64 // since the last command
}

// boost returns the further rate of false commands that is allowed now, against the operator's.
func (e *engagement) boost() float64 {
	if e.left <= 0 {
		return 0
	}
	return min(mostBoost, e.credit/creditHorizon.Hours())
}

// pass takes a sample of flicker.
func (e *engagement) pass(seconds float64, isActive, isAtRisk bool) {
	hours := seconds / time.Hour.Seconds()
	e.credit = min(e.credit+engagedShare*hours, engagedShare*mostCredit.Hours())
	if isActive {
		e.left, e.spent = engagedTime.Seconds(), 0
	} else if isAtRisk {
		risk := e.boost() * hours
		e.credit, e.spent, e.left = e.credit-risk, e.spent+risk, e.left-seconds
	}
}

// refund follows a command whose evidence took so long. A target was watched meanwhile, which
// lessened the risk that was paid for in that time. It did not end it, for another could have won.
func (e *engagement) refund(seconds float64) {
	e.credit += refundShare * min(e.spent, e.boost()*seconds/time.Hour.Seconds())
}
