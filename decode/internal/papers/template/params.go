package template

import (
	"time"

	"fovea/decode/internal/preprocess"
)

// The values of Kapeller et al. 2014.
const (
	averagedUpdates = 5 // a moving average of 1 s
	maxBufferCycles = 3
)

// maxCycle bounds the memory that a template and its buffers take.
const maxCycle = time.Minute

func Band() preprocess.Band { return preprocess.Band{LowHz: 1, HighHz: 30, RateHz: 256} }

// highPass2013Hz is that of Kapeller et al. 2013, for its layout.
const highPass2013Hz = 0.5
