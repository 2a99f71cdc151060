package stimulus

import "time"

const (
	// A display is steady after steadyFrames whose periods agree to one part in paceTolerance.
	steadyFrames  = 30
	paceTolerance = 50
	// Its next frame is then at most one part in paceMargin of a period early.
	paceMargin = 10
	// A log that is slower than any monitor lists changes, not refreshes.
	maxPacedPeriod = 25 * time.Millisecond
)

// A target's mean rate of edges starts from its code's, as if seen for ratePrior, and then follows
// the last rateMemory of the frames.
const (
	ratePrior  = 4 * time.Second
	rateMemory = 10 * time.Second
)

// lostAfter readings in a row that found nothing, the channel is taken to have come off.
const lostAfter = 6

const (
	// OnsetResponse is how long the response to the flicker's start, or its end, is taken to last.
	OnsetResponse = 250 * time.Millisecond
	// MaxFaultyShare of its samples may be bad in a channel that is used.
	MaxFaultyShare = 0.1
)

// FlashResponse is how long the response to a flash of a P300 matrix is taken to last.
const FlashResponse = 700 * time.Millisecond
