package minenergy

import (
	"time"

	"fovea/decode/internal/preprocess"
)

const (
	// The values of Kapeller et al. 2013, as is the band.
	defaultBuffer, arOrder = 2 * time.Second, 7
	// keptEnergy is the share of the nuisance energy that Friman et al. 2007 keep.
	keptEnergy = 0.1
	// Set by hand.
	energyHarmonics, minBuffer, maxBuffer = 2, 250 * time.Millisecond, 30 * time.Second
)

func band() preprocess.Band { return preprocess.Band{LowHz: 0.5, HighHz: 60, RateHz: 256} }
