package phaselock

// Counts of samples are at 128 a second. "Cross-validated" means over the calibration trials of four
// real recordings, two of 4 targets and two of 32.
const (
	// pastLags predict the background. Cross-validated: 3 did about as well, and 16 worse. One predictor
	// for all channels, as for an unknown phase, lost up to 9 points.
	pastLags = 8
	// responseLags make 0.22 s, and components is the most that carry the response. Cross-validated:
	// 24 to 40 lags did alike, and so did 3 to 8 components.
	responseLags, components = 28, 4
	// pastRidge is the share of its mean variance that is added to the past's covariance.
	// Cross-validated, from 1e-5 to 2e-2.
	pastRidge = 3e-3
	// smoothLags is the width of the Gaussian by which the prior ties neighbouring lags together.
	// Cross-validated: none lost 5 points in one recording, and 1.2 lost 4 in another.
	smoothLags = 0.7
	// leastRidge keeps a channel that repeats others from being blown up. Set by hand.
	leastRidge = 1e-5
	// roughRidge is that of a first fit of the response, as a share of the largest eigenvalue.
	// Set by hand.
	roughRidge = 0.05
	// A prior's variance is the likeliest of priorSteps, from leastPrior up by factors of two. That spans
	// from no response to one far above the noise.
	leastPrior, priorSteps = 1e-6, 22
	// passes is how often each level is fitted to what the others leave. Cross-validated: one was close.
	passes = 2
	// samePhaseDegrees is how far apart two phases may be written and still be one.
	samePhaseDegrees = 1
	// leastShare of the response's power must be left in the good channels. Set by hand.
	leastShare = 0.1
)
