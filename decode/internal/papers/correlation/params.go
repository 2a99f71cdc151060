package correlation

import (
	"fovea/decode/internal/papers/template"
	"fovea/decode/internal/preprocess"
)

// The papers give none of these, which are set by hand.
const (
	// falseShare is how often any target's correlation should pass the threshold by chance.
	falseShare = 0.01
	// maxSelectCycles bounds what one choice adds up, and commandCycles is what a command is judged on.
	maxSelectCycles, commandCycles = 32, 2
)

func band() preprocess.Band {
	return preprocess.Band{LowHz: 2, HighHz: 40, RateHz: template.Band().RateHz}
}
