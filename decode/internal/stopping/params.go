package stopping

import "time"

// All are set by hand.
const (
	// WantedCertainty is the posterior at which dynamic stopping selects.
	WantedCertainty = 0.99
	// The gaze may not have arrived yet, and then some target would win on noise alone. So the log odds
	// of watching nothing fall from firstNothingNats to foundNothingNats while a target is found. They
	// then fall by nothingFall a second, or a response weaker than the model's would wait out the trial.
	firstNothingNats, foundNothingNats, nothingFall, findingTime = 4, -2, 1, 900 * time.Millisecond
	// The targets' sums together stay above lateNats, so that a late look can still win.
	lateNats = -7
	// TestedGain is the size of the response that is tested for, against the calibration's. Testing for
	// all of it would see nothing at all once attention has halved it; this costs 6 % at full size.
	TestedGain = 0.75
	// EagerGain is that of a second test, which only starts commands. The response to a code is largest
	// just after the gaze lands, before the cortex has got used to it.
	EagerGain = 1.15
	// holdShare of the threshold, and at most holdLimit's worth of evidence, keeps a command going.
	holdShare, mostHoldShare, holdLimit = 0.45, 0.9, 1200 * time.Millisecond
	// blinkHold's worth is kept however strong the response, or each blink would end a command.
	blinkHold = 550 * time.Millisecond
	// blindHold is how long a command outlasts a signal that cannot be trusted.
	blindHold = 250 * time.Millisecond
	// A command's evidence must have risen for leastRise, which outlasts the response to one edge, or for
	// as long as fastestRise times the usual drift would take.
	leastRise, fastestRise = 400 * time.Millisecond, 2
	// winningNats is the lead that a new command needs over every other target: odds of 100 to 1.
	winningNats = 4.6

	// Surrogates' peaks count from tailNats on, and are remembered for tailMemory. Their excess starts at
	// priorSpread, and is never taken to be under leastSpread. In theory it is 1.
	tailNats, tailMemory, priorPeaks, priorSpread, leastSpread = 5.0, 10 * time.Minute, 10, 1.15, 0.8
	// They count after tailWaits of tailWait. A look begins up to gazeLead before its evidence rises.
	tailWaits, tailWait, gazeLead = 16, 250 * time.Millisecond, 500 * time.Millisecond
	// tailMargin allows for a tail that is heavier still beyond the peaks that were seen.
	tailMargin = 0.5
	// engagedShare of the false commands is kept for the engagedTime after a command. The credit starts
	// at firstCredit's worth, holds at most mostCredit's, and is spent at the pace that would use it up
	// in creditHorizon, up to mostBoost times the allowed rate.
	engagedShare, engagedTime, mostBoost   = 0.25, 3 * time.Second, 60
	firstCredit, mostCredit, creditHorizon = 10 * time.Minute, 30 * time.Minute, 10 * time.Second
	// refundShare of the credit that was spent while a command's own evidence rose comes back.
	refundShare = 0.5
)
