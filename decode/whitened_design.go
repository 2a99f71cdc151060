package decode

import (
	"math"
	"time"

	"fovea/paradigm"
)

// flashResponse is how long the response to a flash of a P300 matrix is taken to last.
const flashResponse = 700 * time.Millisecond

// design is all that differs between the paradigms that share the whitened model.
type design struct {
	band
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

func whitenedBand() band { return band{lowHz: 2, highHz: 50, rateHz: 120} }

func codeDesign() design {
	return design{
		band: whitenedBand(), paradigm: paradigm.CVEP, kinds: edgeKinds, chunkSamples: 15,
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
	b := band{lowHz: 0.5, highHz: 16, rateHz: 40}
	length := b.samples(flashResponse)
	return design{
		band: b, paradigm: paradigm.P300, kinds: 1, linger: flashResponse, chunkSamples: 10,
		broadMemory: 240 * time.Millisecond, narrowMemory: 1200 * time.Millisecond,
		noise:        noiseSettings{Past: 4, Ridge: 1e-2},
		response:     responseSettings{Length: length, Shrinkage: 3e-3, Smoothness: 0.3},
		smoothnesses: []float64{0.03, 1.5},
		pasts:        []int{2, 8}, lengths: []int{20}, maxPast: 8, maxLength: length,
	}
}

func (m *whitenedModel) design() design {
	if m.Matrix {
		return matrixDesign()
	}
	return codeDesign()
}

func (d design) isMatrix() bool { return d.paradigm == paradigm.P300 }

// credence is how far to believe in the component of a rank, beside the strongest, after so many
// samples. Cross-validation alone flatters the weak ones, for the channels were chosen on all of the
// data.
func (d design) credence(rank int, samples float64) float64 {
	const halfway = 8 * time.Second
	return math.Pow(samples/(samples+float64(d.samples(halfway))), float64(rank))
}

// codeDefinition returns the method for c-VEP.
func codeDefinition() definition {
	d := matrixDefinition()
	d.Band, d.Adapts = whitenedBand(), true
	return d
}

// matrixDefinition returns the method for P300.
func matrixDefinition() definition {
	blank := func() stored { return new(whitenedModel) }
	return definition{Band: matrixDesign().band, New: blank, HasFalseCommandRate: true}
}
