package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/paradigm"
)

const (
	// closestShift is as far as a response's latency could be mistaken for another target's shift.
	closestShift       = 200 * time.Millisecond
	maxLearnersTargets = 129
)

func suitsLearner(layout *paradigm.Layout) error {
	if layout.Paradigm != paradigm.CVEP || len(layout.Targets) > maxLearnersTargets {
		return fmt.Errorf("only c-VEP with up to %d targets can do without a model", maxLearnersTargets)
	}
	reach := int(math.Ceil(closestShift.Seconds() * layout.BitRate))
	for i := range layout.Targets {
		for j := range i {
			a, b := &layout.Targets[i], &layout.Targets[j]
			if n := len(a.Code); n > 0 && slices.Equal(a.Code, b.Code) {
				if apart := ((a.Shift-b.Shift)%n + n) % n; min(apart, n-apart) < reach {
					return errors.New("targets that share a code under " + closestShift.String() +
						" apart cannot be told apart without a model")
				}
			}
		}
	}
	return nil
}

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
