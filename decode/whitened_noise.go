package decode

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fovea/internal/stats"
)

const (
	// Up to noiseSlack times the usual level counts in full, and above noiseLimit nothing is trusted.
	noiseSlack = 1.3
	noiseLimit = 4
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
	recent                history
	// kernels are the matched filters, over recent, for a flash and for an edge of either kind.
	kernels [2][]float64
}

func newNoiseMeter(d design, components []component, start noiseLevel) *noiseMeter {
	width, length := len(components), len(components[0].Response)/d.kinds
	meter := &noiseMeter{
		level:      start,
		recent:     newHistory(length, width),
		broadRate:  1 / float64(d.samples(d.broadMemory)),
		narrowRate: 1 / float64(d.samples(d.narrowMemory)),
		kernels:    [2][]float64{make([]float64, length*width), make([]float64, length*width)},
	}
	const flashSamples = 2
	for i, c := range components {
		for lag := range length {
			at := (length-1-lag)*width + i
			if d.kinds == 1 {
				meter.kernels[0][at] = c.Response[lag]
				continue
			}
			rise, fall := c.Response[lag*edgeKinds], c.Response[lag*edgeKinds+1]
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
	m.recent.push(z...)
	recent := m.recent.values()
	flash, edge := floats.Dot(m.kernels[0], recent), floats.Dot(m.kernels[1], recent)
	broad := floats.Dot(z, z) / float64(len(z))
	m.level.Broad += (min(broad, most*max(1, m.level.Broad)) - m.level.Broad) * m.broadRate
	m.level.Narrow += (min(flash*flash+edge*edge, most) - m.level.Narrow) * m.narrowRate
	return m.level
}

func (p *prediction) noiseLevels(fit []component, s span) []noiseLevel {
	meter, z := newNoiseMeter(p.design, fit, noiseLevel{1, 1}), make([]float64, len(fit))
	levels := make([]noiseLevel, s.length())
	for t := range levels {
		for i := range z {
			z[i] = p.z[i][s.from+t]
		}
		levels[t] = meter.step(z)
	}
	return levels
}

func usualNoise(levels []noiseLevel) noiseLevel {
	broad, narrow := make([]float64, len(levels)), make([]float64, len(levels))
	for t, level := range levels {
		broad[t], narrow[t] = level.Broad, level.Narrow
	}
	return noiseLevel{max(stats.LowerMedian(broad), 1e-3), max(stats.LowerMedian(narrow), 1e-3)}
}

func (p *prediction) weigh(levels []noiseLevel, usual noiseLevel) {
	p.weights = make([]float64, len(levels))
	for t, level := range levels {
		p.weights[t], _ = level.weight(usual)
	}
}
