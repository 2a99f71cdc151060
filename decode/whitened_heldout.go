package decode

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	// briefChunks make the shortest held-out window: half a second of a code, a second of a matrix.
	briefChunks = 4
	maxDecoys   = 31
)

// chooseDecoys returns delays, in samples, that turn the watched code into rivals that were never
// shown. They are whole pairs of 60 Hz bits, which keeps what modulated codes have in common, and
// none comes near a whole number of cycles.
func chooseDecoys(watched []stretch, b band) []int {
	var rises []float64
	for _, s := range watched {
		rises = append(rises, s.edges[0][s.from:s.to]...)
	}
	rises = rises[:min(len(rises), b.samples(20*time.Second))]
	resembles := func(delay int) bool {
		head, tail := rises[:len(rises)-delay], rises[delay:]
		return floats.Dot(head, tail) > 0.6*floats.Dot(tail, tail)
	}
	var decoys []int
	for delay := 8; len(decoys) < maxDecoys && delay < len(rises)/2; delay += 4 {
		if !slices.ContainsFunc([]int{delay - 2, delay - 1, delay, delay + 1, delay + 2}, resembles) {
			decoys = append(decoys, delay)
		}
	}
	return decoys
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
			gain = min(gain, corrections[0].Gain*p.credence(i, float64(len(z))))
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

// contest holds the running totals of the watched code and of its decoys.
type contest struct {
	watched []float64
	decoys  [][]float64
}

func (p *prediction) contest(decoys []int) contest {
	c := contest{watched: p.totals(p.m, 0)}
	for _, decoy := range decoys {
		if p.isMatrix() {
			c.decoys = append(c.decoys, p.totals(p.rivals[decoy], 0))
		} else {
			c.decoys = append(c.decoys, p.totals(p.m, decoy))
		}
	}
	return c
}

// leads returns, for windows of so many chunks, the watched code's lead over each decoy.
func (c contest) leads(chunks, stride int) [][]float64 {
	var windows [][]float64
	for from, to := 0, chunks; to < len(c.watched); from, to = from+stride, to+stride {
		leads := make([]float64, len(c.decoys))
		for j, decoy := range c.decoys {
			leads[j] = c.watched[to] - c.watched[from] - (decoy[to] - decoy[from])
		}
		windows = append(windows, leads)
	}
	return windows
}

// separation is the lead's d′ in a brief window, which the settings are chosen for.
func (c contest) separation() float64 {
	mean, sd := stat.MeanStdDev(slices.Concat(c.leads(briefChunks, briefChunks/2)...), nil)
	return mean / max(sd, 1e-12)
}

// scale returns the factor on the evidence with which a softmax best predicts the held-out winners.
// A calibration without a single close call could argue for any, so it is at most 1.
func (c contest) scale() float64 {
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
