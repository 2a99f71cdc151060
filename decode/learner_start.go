package decode

import (
	"fmt"

	"fovea/acquisition"
	"fovea/paradigm"
)

func newLearningDecoder(info acquisition.Info, layout *paradigm.Layout, rule Rule) (*Decoder, error) {
	if err := suitsLearner(layout); err != nil {
		return nil, fmt.Errorf("%w: calibrate, and decode with the model", err)
	}
	faults, err := unwantedChannels(info, nil)
	if err != nil {
		return nil, err
	}
	columns := healthyOnes(faults)
	d, err := newDecoder(whitenedBand(), info, columns, layout, nil)
	if err != nil {
		return nil, err
	}
	if rule.Mode == Select {
		d.method = &learner{basis: responseBasis(), edges: make([][]float64, len(layout.Targets))}
		return d, nil
	}
	// With no delay built into a model, all that is measured can be taken out.
	d.aligner.hasOffset = true
	rule.spells = layout.Writes()
	d.method = newNovice(d, layout, rule, modelFile{
		Format: modelFormat, Version: modelVersion, Method: Whitened, Paradigm: layout.Paradigm,
		RateHz: info.RateHz, Simulated: info.Simulated, Channels: pick(info.Names(), columns),
	})
	return d, nil
}
