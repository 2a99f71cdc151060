package stepwise

import (
	"time"

	"fovea/decode/internal/preprocess"
)

// The values of Brunner et al. 2011, sections 2.4 and 2.5, as is the band.
const (
	epochLength = 500 * time.Millisecond
	// EpochSamples is its length at the working rate.
	EpochSamples                               = 20
	pToEnter, pToRemove, maxFeatures, maxSteps = 0.10, 0.15, 60, 5000
)

// artefactScore is set by hand, at twice what parts the two classes. Only an artefact scores beyond it,
// and it would outweigh all other flashes of its trial.
const artefactScore = 2

func band() preprocess.Band { return preprocess.Band{LowHz: 0.1, HighHz: 20, RateHz: 40} }
