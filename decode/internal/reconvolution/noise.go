package reconvolution

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/ring"
	"fovea/internal/stats"
)

// noiseLevel is the recent power of z: over all frequencies, and weighted by the response's spectrum.
// The second rises with alpha or a seizure, whose power sits where it imitates a response.
type noiseLevel struct {
	Broad  float64 `json:"broad"`
	Narrow float64 `json:"narrow"`
}

// weight returns how much a sample counts: a Gaussian's evidence falls with its variance.
func (l noiseLevel) weight(usual noiseLevel) (weight float64, trusted bool) {
	excess := max(l.Broad/usual.Broad, l.Narrow/usual.Narrow)
	return 1 / max(1, excess/noiseSlack), excess <= noiseLimit
}

// noiseMeter follows the noise level, sample by sample.
type noiseMeter struct {
	level                 noiseLevel
	broadRate, narrowRate float64
	recent                ring.History
	// kernels are the matched filters, over recent, for a flash and for an edge of either kind.
	kernels [2][]float64
}

func newNoiseMeter(d design, components []component, start noiseLevel) *noiseMeter {
	width, length := len(components), len(components[0].Response)/d.kinds
	meter := &noiseMeter{
		level: start, recent: ring.NewHistory(length, width),
		broadRate:  1 / float64(d.Samples(d.broadMemory)),
		narrowRate: 1 / float64(d.Samples(d.narrowMemory)),
		kernels:    [2][]float64{make([]float64, length*width), make([]float64, length*width)},
	}
	flashSamples := d.Samples(flashLength)
	for i, c := range components {
		for lag := range length {
			at := (length-1-lag)*width + i
			if d.kinds == 1 {
				meter.kernels[0][at] = c.Response[lag]
				continue
			}
			rise, fall := c.Response[lag*d.kinds], c.Response[lag*d.kinds+1]
			meter.kernels[0][at] += rise - fall
			if later := at - flashSamples*width; later >= 0 {
				meter.kernels[0][later] -= rise - fall
			}
			meter.kernels[1][at] = rise + fall
		}
	}
	norm := math.Hypot(floats.Norm(meter.kernels[0], 2), floats.Norm(meter.kernels[1], 2))
	for _, kernel := range meter.kernels {
		floats.Scale(1/max(norm, 1e-15), kernel)
	}
	return meter
}

func (m *noiseMeter) step(z []float64) noiseLevel {
	// The cap keeps one huge artefact from blinding the decoder for many seconds.
	const most = 100
	m.recent.Push(z...)
	recent := m.recent.Values()
	flash, edge := floats.Dot(m.kernels[0], recent), floats.Dot(m.kernels[1], recent)
	broad := floats.Dot(z, z) / float64(len(z))
	m.level.Broad += (min(broad, most*max(1, m.level.Broad)) - m.level.Broad) * m.broadRate
	m.level.Narrow += (min(flash*flash+edge*edge, most) - m.level.Narrow) * m.narrowRate
	return m.level
}

func (p *prediction) noiseLevels(fit []component, s linalg.Span) []noiseLevel {
	meter, z := newNoiseMeter(p.design, fit, noiseLevel{1, 1}), make([]float64, len(fit))
	levels := make([]noiseLevel, s.Length())
	for t := range levels {
		for i := range z {
			z[i] = p.z[i][s.From+t]
		}
		levels[t] = meter.step(z)
	}
	return levels
}

func usualNoise(levels []noiseLevel) noiseLevel {
	broad := stats.LowerMedian(linalg.Map(levels, func(l noiseLevel) float64 { return l.Broad }))
	narrow := stats.LowerMedian(linalg.Map(levels, func(l noiseLevel) float64 { return l.Narrow }))
	return noiseLevel{max(broad, 1e-3), max(narrow, 1e-3)}
}

func meanNarrow(levels []noiseLevel) (mean float64) {
	for _, level := range levels {
		mean += min(level.Narrow, noiseLimit) / float64(len(levels))
	}
	return mean
}

func (p *prediction) weigh(levels []noiseLevel, usual noiseLevel) {
	p.weights = make([]float64, len(levels))
	for t, level := range levels {
		p.weights[t], _ = level.weight(usual)
	}
}

// noiseGuard makes a new command harder while the background has grown where the response lies, as it
// does with the eyes closed. The usual noise level cannot show that, for it includes the response. This
// one is taken with and without the likeliest target's response, and the lower counts, so that a gaze
// that comes or goes adds little.
type noiseGuard struct {
	whole, less *noiseMeter
	usual       float64 // the narrow level with no response
	excess      float64
	memory      float64 // in samples
}

func newNoiseGuard(d design, components []component, usual float64) *noiseGuard {
	meter := func() *noiseMeter { return newNoiseMeter(d, components, noiseLevel{1, usual}) }
	return &noiseGuard{
		whole: meter(), less: meter(), usual: usual, excess: 1,
		memory: float64(d.Samples(guardMemory)),
	}
}

// step takes z with and without the likeliest target's response, and returns a weight.
func (g *noiseGuard) step(z, less []float64) float64 {
	if len(z) == 0 {
		return 0
	}
	return g.weigh(min(g.whole.step(z).Narrow, g.less.step(less).Narrow))
}

func (g *noiseGuard) weigh(narrow float64) float64 {
	excess := min(narrow/g.usual, noiseLimit)
	g.excess += (excess - g.excess) / g.memory
	beyond := max(1, g.excess/guardSlack)
	return 1 / (beyond * beyond)
}
