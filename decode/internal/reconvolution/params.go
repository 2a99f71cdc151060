package reconvolution

import (
	"math"
	"time"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// Each value is set by hand unless its comment says otherwise.
const (
	edgeKinds                                = stimulus.EdgeKinds
	maxChannels, maxComponents, spatialRidge = 32, 4, 1e-3
	// Signal of artefactSpan with artefactRatio times the usual power is left out of training.
	artefactSpan, artefactRatio = 250 * time.Millisecond, 5
	// A response is first taken to lie around firstLatency, with firstShare of the noise's power at each
	// lag. Its size is then measured over envelopeWidth to either side of each lag. Times are seconds.
	firstLatency, firstWidth, firstShare, firstFloor = 0.12, 0.07, 0.003, 0.01
	envelopeWidth, envelopeFloor, envelopeRounds     = 0.015, 0.003, 3
	// The response to an edge's coming soon after the last is left out where edges are so far apart that
	// their soonness is below leastSoonness.
	leastSoonness = 0.05
	// Another band must separate held-out data better by so much, on bandChannels channels.
	bandGain, bandChannels = 1.03, 16
	// A code's search starts from firstChannels. A setting must beat the one it replaces by minGain, and
	// by more in a short calibration: a quarter in twice searchPenalty, and a hundredth in ten times.
	firstChannels, minGain, searchPenalty = 8, 1.005, 4 * time.Second
	// briefChunks make the shortest held-out window: half a second of a code, a second of a matrix.
	briefChunks = 4
	// These give the accuracy to expect in use. They were set on the real c-VEP recordings of
	// docs/performance.md, by each one's accuracy in its test run.
	keptShare, freshLoss, freshSeconds, peopleSpread = 0.95, 0.45, 40, 0.25
	// minRest is the least rest from which the null statistics are measured.
	minRest = 8 * time.Second

	// Up to noiseSlack times the usual level counts in full, and above noiseLimit nothing is trusted.
	noiseSlack, noiseLimit  = 1.3, 4
	guardMemory, guardSlack = 4 * time.Second, 1.2 // of a [noiseGuard]
	// minInformationShare is how much of the calibration's evidence the good channels must still carry.
	// With less, a command would take too long to let go.
	minInformationShare = 0.25

	// The delay is followed up to maxDelay. It changes at delayNats, and commands wait while one
	// more than doubtSeconds away leads by doubtNats. The gaze moves in gazeMoves of all chunks.
	maxDelay, delayNats, doubtNats, doubtSeconds, gazeMoves = 100 * time.Millisecond, 25, 7, 0.012, 0.04
	// A response is followed only maxEarly the other way, or the screen's leak could pass for it.
	maxEarly = 50 * time.Millisecond
	// Once looks have brought confirmedNats at the present delay, there is no more doubt, and a change
	// takes firmness times as much. So does a step within doubtSeconds, as real latencies wander that far
	// from look to look.
	confirmedNats, firmness = 50, 3
	// A lead fades by delayFade of a look's evidence, or other flicker in view would add up to one.
	delayFade = 0.1
	// A known target is found up to longestAlignment either way, if it has alignNats and leastGain of the
	// calibration's response. With less than that, no command would come.
	longestAlignment, alignNats, leastGain = 500 * time.Millisecond, 10, 0.45
	// The gain changes when three in four of the last gainChunks, or at the start of briefGainChunks, are
	// off by gainSlack, and the channels' size agrees within gainAgreement. Sizes within sameGain are as
	// one. Real backgrounds swell by 2 for several seconds and by 1.6 for many, and a smaller change of
	// gain costs little.
	gainChunk, gainChunks, briefGainChunks = 500 * time.Millisecond, 40, 4
	gainSlack, sameGain, gainAgreement     = 1.7, 1.3, 1.7
	// The background's shape has a memory of shapeSeconds. It is mismatched after mismatchSeconds above
	// mismatchNats, and matches again after as long below matchNats. Real backgrounds' medians are 0.02
	// to 0.17.
	shapeSeconds, mismatchSeconds, mismatchNats, matchNats = 4, 8, 0.5, 0.3
	// closedScore is that of a sample for a target that cannot be chosen, far below any other's.
	closedScore = -100
	// runningSurrogates are scored beside the targets, to measure the rate of false commands.
	runningSurrogates = 32

	// The model learns from the flicker that is older than holdBack, or in a speller than undoTime. It
	// does so at every firstEvery while it rests on under youngSeconds and youngUpdates, and then at
	// every adaptEvery.
	holdBack, undoTime         = 4 * time.Second, 15 * time.Second
	firstEvery, adaptEvery     = 5 * time.Second, 15 * time.Second
	youngSeconds, youngUpdates = 90, 24
	// A selection is learnt from if it leads every other target by sureNats: odds of 100 to 1.
	sureNats = 4.6
	// responseMemory is in seconds of looking. In simulated hours of drift it did better than 60, 150
	// and 300, and on real recordings 300 was only 1 to 5 % quicker.
	responseMemory = 100
	// In seconds, for the background, and for the gains, the noise levels and the null statistics.
	backgroundMemory, calibrationMemory = 120, 90
	// A given model counts for no more, since the electrodes may have been put on again.
	mostGivenSeconds = 60
	// The adapted model is given up when, over about baselineMemory, the given one's commands have had
	// fallbackRatio times its evidence and fallbackNats more.
	baselineMemory, fallbackRatio, fallbackNats = time.Minute, 1.3, 30
	// A command is confident if idleness would have given so much evidence less often than this.
	confidentAnHour = 0.1
	// The gaze is taken to have been on no target only gazeMargin from any command's evidence, and an
	// artefact to have begun artefactLead before it was noticed.
	gazeMargin, artefactLead = 400 * time.Millisecond, 150 * time.Millisecond
	// surrogateSpan is about the longest delay of a surrogate.
	surrogateSpan = 1100 * time.Millisecond

	// The response that is drawn is to one flashLength, and its power is smoothed over envelopeSpread.
	flashLength, envelopeSpread, deconvolutionRidge = time.Second / 60, 30 * time.Millisecond, 0.02
	// No wave can reach the cortex and pass the filters before earliestResponse. Up to earlyResponse,
	// one is likelier to be the response than its echo.
	earliestResponse, earlyResponse = 55 * time.Millisecond, 150 * time.Millisecond
)

// Band is that of c-VEP. It was tried on real EEG, where the best one differs between recordings.
func Band() preprocess.Band { return preprocess.Band{LowHz: 2, HighHz: 50, RateHz: 120} }

// otherBands are tried beside it, as far as the amplifier's rate allows. Their rates are multiples of
// 8.
func otherBands(amplifierHz float64) (bands []preprocess.Band) {
	if amplifierHz >= 200 {
		bands = append(bands, preprocess.Band{LowHz: 2, HighHz: 80, RateHz: 184})
	}
	if amplifierHz >= 500 {
		bands = append(bands, preprocess.Band{LowHz: 2, HighHz: 110, RateHz: 240})
	}
	return bands
}

// codeDesign starts from lags that were tried on real EEG at 120 Hz. Cross-validation goes on from
// there.
func codeDesign(b preprocess.Band, kinds int) design {
	lags := func(at120 int) int { return int(math.Round(float64(at120) * b.RateHz / 120)) }
	return design{
		Band: b, paradigm: paradigm.CVEP, kinds: kinds, chunkSamples: lags(15),
		broadMemory: 80 * time.Millisecond, narrowMemory: 400 * time.Millisecond,
		noise:        noiseSettings{Past: 8, Ridge: 1e-2},
		response:     responseSettings{Length: lags(32), Shrinkage: 3e-3},
		smoothnesses: []float64{0.03, 0.3},
		pasts:        []int{2, 4, 12}, lengths: linalg.Map([]int{18, 24, 40}, lags),
		maxPast: 12, maxLength: lags(40),
	}
}

// matrixDesign has a third of the codes' rate, and so remembers noise for as many samples. Its
// response starts smooth, for a letter brings only a few dozen flashes to learn it from.
func matrixDesign() design {
	b := preprocess.Band{LowHz: 0.5, HighHz: 16, RateHz: 40}
	length := b.Samples(stimulus.FlashResponse)
	return design{
		Band: b, paradigm: paradigm.P300, kinds: 1, linger: stimulus.FlashResponse, chunkSamples: 10,
		broadMemory: 240 * time.Millisecond, narrowMemory: 1200 * time.Millisecond,
		noise:        noiseSettings{Past: 4, Ridge: 1e-2},
		response:     responseSettings{Length: length, Shrinkage: 3e-3, Smoothness: 0.3},
		smoothnesses: []float64{0.03, 1.5},
		pasts:        []int{2, 8}, lengths: []int{20}, maxPast: 8, maxLength: length,
	}
}

// rankWeight is how far to believe in the component of a rank, beside the strongest, after so many
// samples. Cross-validation alone flatters the weak ones, for the channels were chosen on all of the
// data.
func (d design) rankWeight(rank int, samples float64) float64 {
	const halfway = 8 * time.Second
	return math.Pow(samples/(samples+float64(d.Samples(halfway))), float64(rank))
}

// selectionBias is taken off a matrix's significance, for its few flashes let the choice of channels,
// settings and gains make much of chance. With no response, the significance averaged 3.1 from 8
// channels and 5.7 from 100. This brings both to about 1.5.
func selectionBias(channels int) float64 { return 0.9 * math.Log(float64(max(4, channels))) }
