package stimulus

import "time"

// Each value is set by hand unless its comment says otherwise.
const (
	// EdgeKinds are a rise and a fall.
	EdgeKinds = 2
	// EventKinds are those, and each again by how soon it follows the target's last edge.
	EventKinds = 2 * EdgeKinds
	// recovery is the time in which the cortex recovers from an edge, as measured on real m-sequences.
	recovery = 30 * time.Millisecond
	// OnsetResponse is how long the response to the flicker's start, or its end, is taken to last.
	OnsetResponse = 250 * time.Millisecond
	// FlashResponse is how long the response to a flash of a P300 matrix is taken to last.
	FlashResponse = 700 * time.Millisecond
	// A target's mean rate of edges starts from its code's, as if seen for ratePrior, and then follows
	// the last rateMemory of the frames.
	ratePrior, rateMemory = 4 * time.Second, 10 * time.Second
	// A display is steady after steadyFrames whose periods agree to one part in paceTolerance. Its next
	// frame is then at most one part in paceMargin of a period early.
	steadyFrames, paceTolerance, paceMargin = 30, 50, 10
	// A log that is slower than any monitor lists changes, not refreshes.
	maxPacedPeriod = 25 * time.Millisecond
	// After lostAfter readings in a row that found nothing, a photodiode is taken to have come off.
	lostAfter = 6
)
