package stepwise

import (
	"time"

	"fovea/decode/internal/preprocess"
)

// An epoch is the signal in the 500 ms after a flash (Brunner et al. 2011, section 2.4).
const (
	epochLength  = 500 * time.Millisecond
	EpochSamples = 20
)

// artefactScore is twice what parts the two classes. Only an artefact scores beyond it, and it would
// outweigh all other flashes of its trial.
const artefactScore = 2

func band() preprocess.Band { return preprocess.Band{LowHz: 0.1, HighHz: 20, RateHz: 40} }

// The settings of Brunner et al. 2011, section 2.5.
const (
	pToEnter, pToRemove = 0.10, 0.15
	maxFeatures         = 60
	maxSteps            = 5000
)
