package ssvep

import (
	"time"

	"fovea/decode/internal/preprocess"
)

// Each value is set by hand unless its comment says otherwise.
const (
	lowestFlickerHz, highestFlickerHz, trackedHarmonics, arOrder = 3, 56, 3, 8
	// sameHz is how far apart two frequencies may be written and still be one, as 8.57 and 8.571 are.
	sameHz = 0.01
	// longestTrial is where a long trial is cut, so that parts of it can be held out.
	longestTrial = 8 * time.Second
	// mostChannels is as many as a minute of calibration can find spatial filters for. On 91 channels
	// of simulated ECoG, the limit raised the held-out accuracy from 56 to 91 %.
	mostChannels = 12
	// The response stands out best in long windows, and the noise is best known from many short ones.
	// Those, which are also the ones that held-out trials are scored on, are shorter if the trials are.
	watchedWindow, spectrumStride = 2 * time.Second, 250 * time.Millisecond
	longestWindow, shortestWindow = time.Second, 500 * time.Millisecond
	// lineDirections is two complex directions, each of which is two real ones.
	lineDirections = 4
	// noiseShrinkage is the share of a line's noise that is taken to be like the broadband noise.
	// gainShrinkage allows for a direction's looking better on the trials that it was found in.
	noiseShrinkage, gainShrinkage = 0.2, 0.7

	// The signal is brought down from each harmonic to 0 Hz, and summed in ticks of a few samples.
	tickSamples, ticksASecond = 4, 32.0
	// coherenceSeconds is how long a response keeps its size and phase. mostPower limits the response
	// that a tracker expects, and with it its width to about 0.5 Hz.
	coherenceSeconds, mostPower = 4, 20
	// The broadband level has a memory of levelSamples, and above highestLevel nothing is trusted.
	levelSamples, lowestLevel, highestLevel = 32, 0.7, 4
	// A line gives at most so many nats a second, so that in the alpha band there is time to see
	// whether it keeps its phase, and elsewhere a twitch is no command.
	alphaLowHz, alphaHighHz, mostAlphaNats, mostNats    = 7.5, 13.5, 7, 25
	residualTicks, excessTicks, excessSlack, mostExcess = 6, 1.5 * ticksASecond, 1.5, 20
	// incoherenceNats a second are taken off a line that loses its phase, so that it holds no command.
	incoherenceNats = 2
	// allowanceShare of a watched target's usual evidence, and at least leastAllowance, is taken off for
	// CUSUM. A tracker that has lost its response says little, and a command would linger.
	allowanceShare, leastAllowance = 0.25, 0.5

	// The phase is used if it lowers the held-out loss by leastGainNats. Power alone is kept at a tie,
	// since it does not mind a change in the screen's delay.
	leastGainNats = 0.01
	// widestGapHz may lie between two calibrated frequencies for the shared response to serve one between
	// them. That is about half of what its length resolves.
	widestGapHz = 2
	// largestGain is the size of a response, against the calibration's, that still counts as one.
	largestGain = 1.5
)

func band() preprocess.Band {
	return preprocess.Band{LowHz: lowestFlickerHz, HighHz: highestFlickerHz, RateHz: 128}
}
