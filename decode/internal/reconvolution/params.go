package reconvolution

import (
	"math"
	"time"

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
	// A code's search starts from firstChannels. A setting must beat the one it replaces by minGain, and
	// by more in a short calibration: a quarter in twice searchPenalty, and a hundredth in ten times.
	firstChannels, minGain, searchPenalty = 8, 1.005, 4 * time.Second
	// briefChunks make the shortest held-out window: half a second of a code, a second of a matrix.
	briefChunks = 4
	// minRest is the least rest from which the null statistics are measured.
	minRest = 8 * time.Second

	// Up to noiseSlack times the usual level counts in full, and above noiseLimit nothing is trusted.
	noiseSlack, noiseLimit  = 1.3, 4
	guardMemory, guardSlack = 4 * time.Second, 1.2 // of a [noiseGuard]
	// minInformationShare is how much of the calibration's evidence the good channels must still carry.
	// With less, a command would take too long to let go.
	minInformationShare = 0.25

	// Every adaptEvery of flicker, the model learns from what is older than undoTime.
	adaptEvery, undoTime = 15 * time.Second, 15 * time.Second
	// responseMemory is in seconds of looking. In four simulated hours of drift, 100 did better than
	// 60, 150 and 240.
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
	// surrogateSpan is about the longest delay of a surrogate while adapting.
	surrogateSpan = 1100 * time.Millisecond

	// The response that is drawn is to one flashLength, and its power is smoothed over envelopeSpread.
	flashLength, envelopeSpread, deconvolutionRidge = time.Second / 60, 30 * time.Millisecond, 0.02
	// No wave can reach the cortex and pass the filters before earliestResponse. Up to earlyResponse,
	// one is likelier to be the response than its echo.
	earliestResponse, earlyResponse = 55 * time.Millisecond, 150 * time.Millisecond
)

// Band is that of c-VEP. It was tried on real EEG, where the best one differs between recordings.
func Band() preprocess.Band { return preprocess.Band{LowHz: 2, HighHz: 50, RateHz: 120} }

// codeDesign starts from lags that were tried on real EEG. Cross-validation goes on from there.
func codeDesign() design {
	return design{
		Band: Band(), paradigm: paradigm.CVEP, kinds: edgeKinds, chunkSamples: 15,
		broadMemory: 80 * time.Millisecond, narrowMemory: 400 * time.Millisecond,
		noise:        noiseSettings{Past: 8, Ridge: 1e-2},
		response:     responseSettings{Length: 32, Shrinkage: 3e-3},
		smoothnesses: []float64{0.03, 0.3},
		pasts:        []int{2, 4, 12}, lengths: []int{18, 24, 40}, maxPast: 12, maxLength: 40,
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
