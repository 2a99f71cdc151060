package reconvolution

import (
	"time"

	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// CVEP returns the method for c-VEP.
func CVEP() method.Definition {
	d := P300()
	d.Band, d.Adapts, d.Align = Band(), true, align
	return d
}

// P300 returns the method for P300.
func P300() method.Definition {
	blank := func() method.Model { return new(Model) }
	return method.Definition{Band: matrixDesign().Band, New: blank, HasFalseCommandRate: true}
}

// design is all that differs between the paradigms that share the whitened model.
type design struct {
	preprocess.Band
	paradigm string
	// kinds is how many kinds of edge have a response of their own: rises, falls, and both again
	// by how soon they follow the last.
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

func (m *Model) design() design {
	if m.Matrix {
		return matrixDesign()
	}
	if m.RateHz == 0 {
		return codeDesign(Band(), edgeKinds)
	}
	b := Band()
	b.RateHz = m.RateHz
	if m.Soonness == 0 {
		return codeDesign(b, edgeKinds)
	}
	return codeDesign(b, stimulus.EventKinds)
}

// surrogateDelays returns delays in samples up to a limit. They are whole pairs of 60 Hz bits, which
// keeps what modulated codes have in common.
func (d design) surrogateDelays(limit int) (delays []int) {
	for pairs := 2; d.Samples(time.Duration(pairs)*time.Second/30) < limit; pairs++ {
		delays = append(delays, d.Samples(time.Duration(pairs)*time.Second/30))
	}
	return delays
}

func (d design) isMatrix() bool { return d.paradigm == paradigm.P300 }
