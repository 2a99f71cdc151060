package decode

import (
	"time"

	"gonum.org/v1/gonum/floats"
)

const (
	cautionMemory = 4 * time.Second
	cautionSlack  = 1.15
)

// caution makes a new command harder while the background has grown where the response lies, as it
// does with the eyes closed. The usual noise level cannot show that, for it includes the response. This
// one is taken after the present command's response is subtracted, and so slowly that a new gaze adds
// little.
type caution struct {
	meter    *noiseMeter
	usual    float64 // the narrow level with no response
	excess   float64
	memory   float64 // in samples
	residual []float64
}

func newCaution(d design, components []component, usual float64) *caution {
	return &caution{
		meter: newNoiseMeter(d, components, noiseLevel{1, usual}), usual: usual, excess: 1,
		memory: float64(d.samples(cautionMemory)), residual: make([]float64, len(components)),
	}
}

// step takes z, and the events of the present command's target or nil. It returns a weight.
func (c *caution) step(z []float64, components []component, active *history) float64 {
	for i, component := range components {
		if c.residual[i] = z[i]; active != nil {
			c.residual[i] -= floats.Dot(component.Response, active.values())
		}
	}
	return c.weigh(c.meter.step(c.residual))
}

func (c *caution) weigh(level noiseLevel) float64 {
	excess := min(level.Narrow/c.usual, noiseLimit)
	c.excess += (excess - c.excess) / c.memory
	beyond := max(1, c.excess/cautionSlack)
	return 1 / (beyond * beyond)
}
