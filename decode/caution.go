package decode

import (
	"time"

	"gonum.org/v1/gonum/floats"
)

const (
	cautionMemory = 4 * time.Second
	cautionSlack  = 1.2
)

// caution makes a new command harder while the background has grown where the response lies, as it
// does with the eyes closed. The usual noise level cannot show that, for it includes the response. This
// one is taken with and without the likeliest target's response, and the lower counts, so that a gaze
// that comes or goes adds little.
type caution struct {
	whole, less *noiseMeter
	usual       float64 // the narrow level with no response
	excess      float64
	memory      float64 // in samples
	residual    []float64
}

func newCaution(d design, components []component, usual float64) *caution {
	meter := func() *noiseMeter { return newNoiseMeter(d, components, noiseLevel{1, usual}) }
	return &caution{
		whole: meter(), less: meter(), usual: usual, excess: 1,
		memory: float64(d.samples(cautionMemory)), residual: make([]float64, len(components)),
	}
}

// step takes z, and the events of the likeliest target or nil. It returns a weight.
func (c *caution) step(z []float64, components []component, likeliest *history) float64 {
	for i, component := range components {
		if c.residual[i] = z[i]; likeliest != nil {
			c.residual[i] -= floats.Dot(component.Response, likeliest.values())
		}
	}
	return c.weigh(min(c.whole.step(z).Narrow, c.less.step(c.residual).Narrow))
}

func (c *caution) weigh(narrow float64) float64 {
	excess := min(narrow/c.usual, noiseLimit)
	c.excess += (excess - c.excess) / c.memory
	beyond := max(1, c.excess/cautionSlack)
	return 1 / (beyond * beyond)
}
