package reconvolution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stopping"
)

// prediction holds z and m of each component over held-out samples.
type prediction struct {
	design
	z, m    [][]float64
	rivals  [][][]float64 // m again for each of a matrix's other targets
	weights []float64     // of the samples; nil counts all in full
}

func (f *folds) newPrediction(components int) *prediction {
	p := &prediction{design: f.design, z: make([][]float64, components), m: make([][]float64, components)}
	if f.isMatrix() {
		for range f.surrogates {
			p.rivals = append(p.rivals, make([][]float64, components))
		}
	}
	return p
}

func (p *prediction) extend(components []component, segments []dataset.Segment) {
	for _, s := range segments {
		for i, c := range components {
			p.z[i] = linalg.AppendFiltered(p.z[i], c.Signal, s.Signal, s.Span)
			p.m[i] = linalg.AppendFiltered(p.m[i], c.Response, s.Edges[:p.kinds], s.Span)
			for j, m := range p.rivals {
				m[i] = linalg.AppendFiltered(m[i], c.Response, s.Rivals[j:j+1], s.Span)
			}
		}
	}
}

// corrections measures each component's spread and gain. A gain that may be chance shrinks to 0.
func (p *prediction) corrections() []correction {
	corrections := make([]correction, len(p.z))
	for i, z := range p.z {
		m := p.m[i]
		power := max(floats.Dot(m, m), 1e-30)
		gain := max(0, floats.Dot(m, z)/power)
		variance := max(floats.Dot(z, z)-gain*gain*power, 1e-6*power) / float64(len(z))
		if gain > 0 {
			gain *= max(0, 1-2*variance/(gain*gain*power))
		}
		if i > 0 && !p.isMatrix() {
			gain = min(gain, corrections[0].Gain*p.rankWeight(i, float64(len(z))))
		}
		corrections[i] = correction{Spread: math.Sqrt(variance), Gain: gain}
	}
	return corrections
}

func (p *prediction) correct(corrections []correction) {
	for i, c := range corrections {
		floats.Scale(1/c.Spread, p.z[i])
		floats.Scale(c.Gain/c.Spread, p.m[i])
		for _, m := range p.rivals {
			floats.Scale(c.Gain/c.Spread, m[i])
		}
	}
}

// withoutResponse returns the signal as it would have been with no target watched.
func (p *prediction) withoutResponse() *prediction {
	idle := &prediction{design: p.design, m: p.m, rivals: p.rivals, weights: p.weights}
	for i, z := range p.z {
		idle.z = append(idle.z, floats.SubTo(make([]float64, len(z)), z, p.m[i]))
	}
	return idle
}

// totals returns the running total of the evidence, chunk by chunk from 0, for a predicted response
// delayed by so many samples.
func (p *prediction) totals(response [][]float64, delay int) []float64 {
	totals := make([]float64, len(p.z[0])/p.chunkSamples+1)
	ratios := make([]float64, p.chunkSamples)
	for chunk := range len(totals) - 1 {
		from := chunk * p.chunkSamples
		clear(ratios)
		for i, z := range p.z {
			m := response[i]
			at := (from + len(m) - delay%len(m)) % len(m)
			for t, value := range z[from:][:len(ratios)] {
				if at == len(m) {
					at = 0
				}
				ratios[t] += m[at] * (value - m[at]/2)
				at++
			}
		}
		if p.weights != nil {
			floats.Mul(ratios, p.weights[from:][:len(ratios)])
		}
		totals[chunk+1] = totals[chunk] + floats.Sum(ratios)
	}
	return totals
}

// cumulativeScores holds the running totals of the watched code and of its surrogates.
type cumulativeScores struct {
	watched    []float64
	surrogates [][]float64
}

func (p *prediction) accumulate(surrogates []int) cumulativeScores {
	return cumulativeScores{p.totals(p.m, 0), linalg.Map(surrogates, func(s int) []float64 {
		if p.isMatrix() {
			return p.totals(p.rivals[s], 0)
		}
		return p.totals(p.m, s)
	})}
}

// leads returns, for windows of so many chunks, the watched code's lead over each surrogate.
func (c cumulativeScores) leads(chunks, stride int) (windows [][]float64) {
	for from, to := 0, chunks; to < len(c.watched); from, to = from+stride, to+stride {
		lead := func(s []float64) float64 { return c.watched[to] - c.watched[from] - (s[to] - s[from]) }
		windows = append(windows, linalg.Map(c.surrogates, lead))
	}
	return windows
}

// separation is the lead's d′ in a brief window, which the settings are chosen for.
func (c cumulativeScores) separation() float64 {
	mean, sd := stat.MeanStdDev(slices.Concat(c.leads(briefChunks, briefChunks/2)...), nil)
	return mean / max(sd, 1e-12)
}

// scale returns the factor on the evidence with which a softmax best predicts the held-out winners.
// A calibration without a single close call could argue for any, so it is at most 1.
func (c cumulativeScores) scale() float64 {
	var windows [][]float64
	for chunks := briefChunks; chunks <= 8*briefChunks; chunks *= 2 {
		windows = append(windows, c.leads(chunks, chunks/2)...)
	}
	// The log-likelihood is concave in the scale, so its slope crosses zero once.
	low, high := 0.02, 1.0
	for range 10 {
		middle, slope := (low+high)/2, 0.0
		for _, leads := range windows {
			worst := min(0, floats.Min(leads))
			total, weighted := math.Exp(middle*worst), 0.0
			for _, lead := range leads {
				odds := math.Exp(middle * (worst - lead))
				total, weighted = total+odds, weighted+odds*lead
			}
			slope += weighted / total
		}
		if slope >= 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// fitNull describes the totals of codes that were not watched, taking their sums as Gaussian.
func (f *folds) fitNull(p *prediction) stopping.NullStatistics {
	return gaussianNull(p.nullSpread(f.surrogates, briefChunks))
}

// gaussianNull solves E exp(θ l) = 1 for a Gaussian l: θ = 2 fall / variance.
func gaussianNull(fall, variance float64) stopping.NullStatistics {
	exponent := max(0.02, min(1, 2*fall/max(variance, 1e-12)))
	return stopping.NullStatistics{Exponent: exponent, Drift: max(0.1, exponent*fall)}
}

// nullSpread returns by how much surrogates' totals fall in a second, and their variance grows.
func (p *prediction) nullSpread(surrogates []int, chunks int) (fall, variance float64) {
	scale := p.RateHz / float64(chunks*p.chunkSamples*len(surrogates))
	for _, totals := range p.accumulate(surrogates).surrogates {
		n := len(totals) - chunks
		m, v := stat.MeanVariance(floats.SubTo(make([]float64, n), totals[chunks:], totals[:n]), nil)
		fall, variance = fall-m*scale, variance+v*scale
	}
	return fall, variance
}
