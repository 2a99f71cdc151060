package decode

import (
	"fmt"

	"fovea/acquisition"
	"fovea/paradigm"
)

func newLearningDecoder(info acquisition.Info, layout *paradigm.Layout, rule Rule) (*Decoder, error) {
	if rule.Mode != Select {
		return nil, fmt.Errorf("the mode %s needs a model: calibrate, and decode with that", rule.Mode)
	}
	return NewLearner(info, layout)
}
