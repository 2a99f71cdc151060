package reconvolution

import (
	"math"
	"time"

	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// minInformationShare is how much of the calibration's evidence the good channels must still carry.
// With less, a command would take too long to let go.
const minInformationShare = 0.25

// design is all that differs between the paradigms that share the whitened model.
type design struct {
	preprocess.Band
	paradigm string
	// kinds is how many kinds of edge have a response of their own: rises, and then falls.
	kinds int
	// linger is how long a selection waits for the response to its last flash.
	linger time.Duration
	// Evidence is added up in chunks of chunkSamples, and held-out windows are made of whole chunks.
	chunkSamples int
	// The broad noise level must catch a pop within a sample or two. The narrow one has fewer
	// independent values a second, and needs longer.
	broadMemory, narrowMemory time.Duration

	// The search starts from these settings, and tries the listed values.
	noise              noiseSettings
	response           responseSettings
	smoothnesses       []float64
	pasts, lengths     []int
	maxPast, maxLength int
}

func Band() preprocess.Band { return preprocess.Band{LowHz: 2, HighHz: 50, RateHz: 120} }

func CodeDesign() design {
	return design{
		Band: Band(), paradigm: paradigm.CVEP, kinds: stimulus.EdgeKinds, chunkSamples: 15,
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

func (m *Model) design() design {
	if m.Matrix {
		return matrixDesign()
	}
	return CodeDesign()
}

func (d design) isMatrix() bool { return d.paradigm == paradigm.P300 }

// rankWeight is how far to believe in the component of a rank, beside the strongest, after so many
// samples. Cross-validation alone flatters the weak ones, for the channels were chosen on all of the
// data.
func (d design) rankWeight(rank int, samples float64) float64 {
	const halfway = 8 * time.Second
	return math.Pow(samples/(samples+float64(d.Samples(halfway))), float64(rank))
}

const (
	maxComponents = 4
	spatialRidge  = 1e-3
)

// A response is first taken to lie around firstLatency, with firstShare of the noise's power at each
// lag. All times are in seconds.
const (
	firstLatency, firstWidth = 0.12, 0.07
	firstShare, firstFloor   = 0.003, 0.01
	// Its size is then measured over envelopeWidth to either side of each lag, for envelopeRounds.
	envelopeWidth, envelopeFloor = 0.015, 0.003
	envelopeRounds               = 3
)

const (
	maxChannels = 32
	// minGain is by how much a setting must beat the one it replaces, against chasing noise.
	minGain = 1.005
	// A code's search starts from firstChannels, and a change must gain more the shorter the
	// calibration: a quarter in twice searchPenalty, and a hundredth in ten times.
	firstChannels, searchPenalty = 8, 4 * time.Second
	// minRest is the least rest from which the idle statistics are measured.
	minRest = 8 * time.Second
)

const (
	// briefChunks make the shortest held-out window: half a second of a code, a second of a matrix.
	briefChunks   = 4
	MaxSurrogates = 31
)

// surrogateSpan is about the longest delay of a surrogate.
const surrogateSpan = 1100 * time.Millisecond

const (
	// A stretch of artefactSpan with artefactRatio times the usual power is left out of training.
	artefactSpan  = 250 * time.Millisecond
	artefactRatio = 5
)

const (
	// Up to noiseSlack times the usual level counts in full, and above noiseLimit nothing is trusted.
	noiseSlack = 1.3
	noiseLimit = 4
)

const (
	guardMemory = 4 * time.Second
	guardSlack  = 1.2
)

const (
	// Every adaptEvery of flicker, the model learns from what is older than undoTime.
	adaptEvery, undoTime = 15 * time.Second, 15 * time.Second
	// The adapted model is given up when, over about baselineMemory, the given one's commands have had
	// fallbackRatio times its evidence and fallbackNats more.
	baselineMemory              = time.Minute
	fallbackRatio, fallbackNats = 1.3, 30
)

const (
	// A choice is confident if idleness would have given so much evidence less often than this.
	confidentAnHour = 0.1
	// The gaze is taken to have been on no target only this far from any command's evidence.
	gazeMargin = 400 * time.Millisecond
	// An artefact is taken to have begun this long before it was noticed.
	artefactLead = 150 * time.Millisecond
)

// Memories, in seconds of the signal that they are about.
const (
	responseMemory   = 100
	backgroundMemory = 120
	// calibrationMemory is for the gains, the noise levels and the idle statistics.
	calibrationMemory = 90
	// A given model counts for no more, since the electrodes may have been put on again.
	mostGivenSeconds = 60
)

const (
	flashLength = time.Second / 60
	// TemplateResponse is how much of a response is sought in a template.
	TemplateResponse   = 300 * time.Millisecond
	deconvolutionRidge = 0.02
	// earlyResponse is when a wave is likelier to be the response than its echo.
	earlyResponse = 150 * time.Millisecond
	// earliestResponse is about the soonest that one can reach the cortex and pass the filters.
	earliestResponse = 55 * time.Millisecond
	// envelopeSpread is over how long the response's power is smoothed, to either side.
	envelopeSpread = 30 * time.Millisecond
)
