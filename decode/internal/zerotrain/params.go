package zerotrain

import "time"

const (
	// The trial scorer reads this much of a trial's end, and remembers this much of its latest trials.
	longestTrial, trialMemory = 8 * time.Second, 80 * time.Second
	maxTrials                 = 24
	// trialLeadIn is left out at a trial's start, which has a response of its own.
	trialLeadIn = 150 * time.Millisecond
)

const (
	// keptLabellings stay open, and in the best revisedLabellings every earlier choice is made again.
	keptLabellings, revisedLabellings = 16, 2
	// responseShare is the response's expected power in a component, against the noise's.
	responseShare   = 0.03
	trialComponents = 2
	// priorLogOdds is the log odds against a response that has predicted nothing yet, and slipShare of the
	// epochs may show none. From settledEvidence on, earlier choices are left alone.
	priorLogOdds, slipShare, settledEvidence = 3, 0.05, 9
)

const (
	// A round of the search comes with every roundEpochs, from firstRound on.
	roundEpochs, firstRound       = 2, 4
	keptHypotheses, newHypotheses = 4, 2
	// A new hypothesis is improved so many times before it has to compete.
	firstSteps = 4
	// The background is fitted at every backgroundRounds, and more often while the buffer is young.
	backgroundRounds = 10
	// leastEpochs with a target are what a model is fitted to, and a failed try waits for retryRounds.
	leastEpochs, retryRounds = 24, 3
)

const (
	// closestShift is as far as a response's latency could be mistaken for another target's shift.
	closestShift = 200 * time.Millisecond
	maxTargets   = 129
)

// learntChannels are the most that a learnt model has. Its few epochs would not support more, and the
// fit must not hold up the stream.
const learntChannels = 16

// All of these are in samples of the whitened band.
const (
	// epochSamples are half a second, in which the gaze is taken to stay in one place.
	epochSamples  = 60
	bufferSamples = 180 * epochSamples
	// The background is fitted to the last noiseSamples. While the buffer is shorter than youngSamples,
	// all of it is whitened again by each fit.
	noiseSamples, youngSamples = 80 * epochSamples, 50 * epochSamples
	// loudestInnovation is where a whitened sample is clipped.
	loudestInnovation = 4
)

const (
	// A response lasts basisLength samples, and is a sum of basisSize shapes.
	basisLength, basisSize = 36, 32
	arOrder                = 4
	// pastPrior is the prior on the background's predictor, in samples that show no dependence.
	pastPrior = 30
	// loudest is where a sample is clipped, in its channel's median magnitudes.
	loudest = 10
)

const (
	// effectSize is the response that is searched for, in standard deviations of one epoch's match. If
	// it were free, a hypothesis would make much of the noise in a few epochs and look no further.
	effectSize = 1.8
	// gazeMoves is the chance that it does so between two epochs.
	gazeMoves = 0.12
	// respondingShare of many channels, and at least fewResponding, are expected to carry the response.
	fewResponding = 4
	shapeCount    = 20
	// lateSamples are a delay of the screen or the amplifier that nothing has measured.
	lateSamples = 14
)

const (
	// A hypothesis is believed at sureEvidence, which noise reaches about once in e to that many tests.
	sureEvidence, mostEvidence = 14, 20
	surrogateSets              = 30
	// watchedShare of the time is what the test expects the gaze to be on some target.
	watchedShare = 0.3
	// A label is sure at this probability, and if it lasts so many epochs.
	sureLabel, shortestLook = 0.9, 3
	// A hypothesis must lead each of its mostRivals by rivalNats, and by rivalShare of its own score.
	mostRivals, rivalNats, rivalShare = 3, 20, 0.25
)
