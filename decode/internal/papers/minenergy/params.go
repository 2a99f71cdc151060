package minenergy

import (
	"time"

	"fovea/decode/internal/preprocess"
)

const (
	// The values of Kapeller et al. 2013.
	defaultBuffer = 2 * time.Second

	minBuffer, maxBuffer = 250 * time.Millisecond, 30 * time.Second
)

func band() preprocess.Band { return preprocess.Band{LowHz: 0.5, HighHz: 60, RateHz: 256} }

const (
	arOrder = 7 // of the autoregressive model, in Kapeller et al. 2013
	// That paper gives neither the harmonics nor the share of the nuisance energy that is kept. The
	// share is that of Friman et al. 2007, whose method it uses.
	energyHarmonics = 2
	keptEnergy      = 0.1
)
