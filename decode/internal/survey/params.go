package survey

import "time"

// Each value is set by hand unless its comment says otherwise.
const (
	// The lags run from lead before a frame to longest after it, over at most mostSeconds of flicker.
	lead, longest, mostSeconds = 50 * time.Millisecond, 850 * time.Millisecond, 40
	// A response lasts responseSpan. Its power lies around usualLatency, with a deviation of
	// responseWidth.
	responseSpan, usualLatency, responseWidth = 270 * time.Millisecond, 0.125, 0.05
	// A latency counts from leastLatency on. Codes repeat, so of two that fit alike the nearer is taken:
	// each second costs latencyCost of the fit.
	leastLatency, latencyCost = 50 * time.Millisecond, 0.2
	// A fit must be so many times what chance gives.
	overChance = 1.5
	// A leak is the light itself through leakTaps taps. It must be earlyShare of all that follows the
	// code in its direction before any brain could respond, and lateShare once none does any more. In
	// between it cannot be told from a sharp response. A real response reached 0.77, and 1 µV added to it
	// 0.89.
	leakTaps, earlyShare, lateShare  = 4, 0.85, 0.95
	earliestResponse, latestResponse = 55 * time.Millisecond, 250 * time.Millisecond
)
