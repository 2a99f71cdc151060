package template

import (
	"time"

	"fovea/decode/internal/preprocess"
)

// The values of Kapeller et al. 2014, unless a comment says otherwise.
const (
	averagedUpdates = 5 // a moving average of 1 s
	maxBufferCycles = 3
	highPass2013Hz  = 0.5 // that of Kapeller et al. 2013, for its layout
	// Set by hand: maxCycle bounds the memory, and responseLength is how much of a response is drawn.
	maxCycle, responseLength = time.Minute, 300 * time.Millisecond
)

// Band is that of the paper.
func Band() preprocess.Band { return preprocess.Band{LowHz: 1, HighHz: 30, RateHz: 256} }
