package zerotrain

import (
	"time"

	"fovea/decode/internal/stimulus"
)

// The trial scorer's values were chosen on calibration runs with their labels hidden.
const (
	// It reads this much of a trial's end, less a lead-in, and remembers this much of its latest trials.
	longestTrial, trialLeadIn = 8 * time.Second, 150 * time.Millisecond
	trialMemory, maxTrials    = 80 * time.Second, 24
	// keptLabellings stay open, and in the best revisedLabellings every earlier choice is made again.
	keptLabellings, revisedLabellings = 16, 2
	// responseShare is the response's expected power in each of trialComponents, against the noise's.
	responseShare, trialComponents = 0.03, 2
)

// The others are set by hand. Samples are those of [reconvolution.Band].
const (
	edgeKinds = stimulus.EdgeKinds
	// closestShift is as far as a response's latency could be mistaken for another target's shift.
	closestShift, maxTargets = 200 * time.Millisecond, 129
	// priorLogOdds are against a response that has predicted nothing yet, and slipShare of the trials
	// may show none. From settledEvidence on, earlier choices are left alone.
	priorLogOdds, slipShare, settledEvidence = 3, 0.05, 9
	// A response lasts basisLength samples, and is a sum of basisSize shapes, or shapeCount in a search.
	basisLength, basisSize, shapeCount = 36, 32, 20
	// pastPrior is the prior on the background's predictor, in samples that show no dependence.
	arOrder, pastPrior = 4, 30
	// A sample is clipped at loudest median magnitudes, and once whitened at loudestInnovation.
	loudest, loudestInnovation = 10, 4

	// An epoch is half a second, in which the gaze is taken to stay in one place.
	epochSamples, bufferSamples = 60, 180 * 60
	// The background is fitted to the last noiseSamples, at every backgroundRounds. While the buffer is
	// shorter than youngSamples, all of it is whitened again by each fit.
	noiseSamples, youngSamples, backgroundRounds = 80 * epochSamples, 50 * epochSamples, 10
	// A round of the search comes with every roundEpochs, from firstRound on.
	roundEpochs, firstRound = 2, 4
	// A new hypothesis is improved firstSteps times before it has to compete.
	keptHypotheses, newHypotheses, firstSteps = 4, 2, 4
	// effectSize is the response that is searched for, in standard deviations of one epoch's match. If
	// it were free, a hypothesis would make much of the noise in a few epochs and look no further.
	effectSize = 1.8
	// The chance that the gaze moves between two epochs, and that it is on a target.
	gazeMoves, watchedShare = 0.12, 0.3
	// fewResponding channels are expected to carry the response.
	fewResponding = 4
	// lateSamples are a delay that nothing has measured. Without them, one of 140 ms gave wrong labels.
	lateSamples = 14
	// A hypothesis is believed at sureEvidence, which noise reaches about once in e to that many tests.
	sureEvidence, mostEvidence, surrogateSets = 14, 20, 30
	// A label is sure at this probability, and if it lasts so many epochs.
	sureLabel, shortestLook = 0.9, 3
	// A hypothesis must lead each of its mostRivals by rivalNats, and by rivalShare of its own score.
	mostRivals, rivalNats, rivalShare = 3, 20, 0.25
	// leastEpochs with a target are what a model is fitted to, and a failed try waits for retryRounds.
	// So few would not support more than learntChannels, and the fit must not hold up the stream.
	leastEpochs, retryRounds, learntChannels = 24, 3, 16
)
