package ssvep

import (
	"time"

	"fovea/decode/internal/preprocess"
)

const (
	lowestFlickerHz, highestFlickerHz = 3, 56
	// sameHz is how far apart two frequencies may be written and still be one, as 8.57 and 8.571 are.
	sameHz = 0.01
)

const (
	// longestTrial is where a long trial is cut, so that parts of it can be held out.
	longestTrial = 8 * time.Second
	NoFrequency  = -1
)

// mostChannels is as many as a minute of calibration can find spatial filters for.
const mostChannels = 12

const (
	arOrder          = 8
	trackedHarmonics = 3
	// lineDirections is two complex directions, each of which is two real ones.
	lineDirections = 4
	// noiseShrinkage is the share of a line's noise that is taken to be like the broadband noise.
	noiseShrinkage = 0.2
	// gainShrinkage allows for a direction's looking better on the trials that it was found in.
	gainShrinkage = 0.7
)

func band() preprocess.Band {
	return preprocess.Band{LowHz: lowestFlickerHz, HighHz: highestFlickerHz, RateHz: 128}
}

const (
	// The signal is brought down from each harmonic to 0 Hz, and summed in ticks of a few samples.
	tickSamples  = 4
	ticksASecond = 32.0

	// coherenceSeconds is how long a response keeps its size and phase.
	coherenceSeconds = 4
	// mostPower limits the response that a tracker expects, and with it its width to about 0.5 Hz.
	mostPower = 20

	levelSamples = 32 // the memory of the broadband level
	lowestLevel  = 0.7
	highestLevel = 4 // above it nothing is trusted
)

const (
	alphaLowHz, alphaHighHz = 7.5, 13.5
	// A line gives at most so many nats a second, so that in the alpha band there is time to see
	// whether it keeps its phase, and elsewhere a twitch is no command.
	mostAlphaNats, mostNats    = 7, 25
	residualTicks, excessTicks = 6, 1.5 * ticksASecond
	excessSlack, mostExcess    = 1.5, 20
	// incoherenceNats a second are taken off while a line is in doubt, so that it cannot hold a command.
	incoherenceNats = 2
)

const (
	// The response stands out best in long windows, and the noise is best known from many short ones.
	watchedWindow, noiseWindow = 2 * time.Second, time.Second
	spectrumStride             = 250 * time.Millisecond
)

const (
	secondTicks = int(ticksASecond)
	// allowanceShare of a watched target's usual evidence is taken off every target's in the mode
	// [Continuous]. A tracker that has lost its response says little, and a command would linger.
	allowanceShare = 0.25
)
