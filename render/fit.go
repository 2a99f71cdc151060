package render

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	minHz, maxHz     = 10, 550
	slowestMonitorHz = 45

	minSearchSwaps, maxSearchSwaps = 16, 320
	maxBlanksPerSwap               = 6 // on average

	// envelopeQuantile stands in for the least delay. The very least may belong to a swap so late that
	// it seems early for the next blank.
	envelopeQuantile = 0.1
	envelopeParts    = 8
)

// fitter fits grids to swap times. It holds only scratch space, so that fitting allocates nothing.
type fitter struct {
	values         []float64
	phasors, turns []complex128
}

func newFitter() fitter {
	return fitter{
		values:  make([]float64, 0, maxSwaps),
		phasors: make([]complex128, maxSearchSwaps),
		turns:   make([]complex128, maxSearchSwaps),
	}
}

// search finds the grid that swaps follow, if there is one, with no guess to start from.
func (f *fitter) search(swaps []float64) (found grid, ok bool) {
	swaps = swaps[max(0, len(swaps)-maxSearchSwaps):]
	if len(swaps) < minSearchSwaps {
		return grid{}, false
	}
	if found, ok = f.scan(swaps); !ok {
		return grid{}, false
	}
	for range 3 { // each pass matches more of the swaps with the right blank
		found = f.refine(found, swaps)
	}
	return found, f.confirms(found, swaps) && isSteady(found, swaps)
}

// scan returns the grid round which the swaps' phases gather most: the peak over frequency v of
// |Σ exp(2πi v t)|, as in the Rayleigh test. Late frames do not weaken it, as they keep their phase.
func (f *fitter) scan(swaps []float64) (best grid, ok bool) {
	last := swaps[len(swaps)-1]
	span := last - swaps[0]
	swapHz := float64(len(swaps)-1) / span
	stepHz := 1 / (8 * span)
	lowHz, highHz := max(swapHz-2/span, minHz), min(swapHz*maxBlanksPerSwap, maxHz)
	phasors, turns := f.phasors[:len(swaps)], f.turns[:len(swaps)]
	for i, t := range swaps {
		phasors[i], turns[i] = phasor(lowHz*(t-last)), phasor(stepHz*(t-last))
	}
	peak := 0.0
	for hz := lowHz; hz <= highHz; hz += stepHz {
		var sum complex128
		for i := range phasors {
			sum += phasors[i]
			phasors[i] *= turns[i]
		}
		toBeat := peak
		if hz*best.period > 1.3 {
			toBeat *= 1.1 // every multiple of the true rate fits as well as it does
		}
		if strength := cmplx.Abs(sum); strength > toBeat {
			peak, best = strength, grid{last + cmplx.Phase(sum)/(2*math.Pi*hz), 1 / hz}
		}
	}
	return best, peak > 0
}

// refine moves a grid onto the lower envelope of swaps that roughly follow it: the Theil-Sen line
// through a low delay from each part of them. The new origin is the last swap's blank.
func (f *fitter) refine(g grid, swaps []float64) grid {
	var positions, delays [envelopeParts]float64
	parts := min(max(len(swaps)/10, 2), envelopeParts)
	for p := range parts {
		part := swaps[p*len(swaps)/parts : (p+1)*len(swaps)/parts]
		delays[p] = f.envelope(g, part)
		positions[p] = g.position(part[0]+(part[len(part)-1]-part[0])/2) - delays[p]
	}
	f.values = f.values[:0]
	for p := range parts {
		for q := range p {
			f.values = append(f.values, (delays[p]-delays[q])/max(positions[p]-positions[q], 1))
		}
	}
	slope := quantile(f.values, 0.5)
	f.values = f.values[:0]
	for p := range parts {
		f.values = append(f.values, delays[p]-slope*positions[p])
	}
	g = grid{g.time(quantile(f.values, 0.5)), g.period * (1 + slope)}
	g.origin = g.time(g.index(swaps[len(swaps)-1]))
	return g
}

// envelope returns the delay, in periods, of the promptest swaps.
func (f *fitter) envelope(g grid, swaps []float64) float64 {
	f.values = f.values[:0]
	for _, t := range swaps {
		f.values = append(f.values, g.delay(t))
	}
	return quantile(f.values, envelopeQuantile)
}

// confirms reports whether swaps bear out a grid: there are no more of them than blanks, they gather
// just after its blanks more than chance would have it, and the promptest lie near those blanks.
func (f *fitter) confirms(g grid, swaps []float64) bool {
	const (
		minGathering = 0.25 // 1 when all have the same phase
		minRayleigh  = 3    // chance exceeds it once in e³ times
		maxShift     = 0.2  // periods
	)
	n := float64(len(swaps))
	blanks := (swaps[len(swaps)-1] - swaps[0]) / g.period
	mean, _ := phases(g, swaps)
	gathering := cmplx.Abs(mean)
	return n-2.5 < blanks && gathering > minGathering && n*gathering*gathering > minRayleigh &&
		math.Abs(f.envelope(g, swaps)) < maxShift
}

// isSteady tells a vertical blank from frames that merely take much the same time to draw. A blank
// pulls each swap back into phase, so one delay says little about the next. Without it every delay is
// carried forward, and the phase wanders. This is the Durbin-Watson test, on the circle.
func isSteady(g grid, swaps []float64) bool {
	const (
		exactSpread = 0.002 // 0.7 % of a period: steadier than any drawing, whatever its pattern
		maxMemory   = 0.4
		minEvidence = 25
	)
	mean, successive := phases(g, swaps)
	gathered := real(mean * cmplx.Conj(mean))
	spread := 1 - gathered
	if spread < exactSpread {
		return true
	}
	memory := max((successive-gathered)/spread, 0) // the correlation of one phase with the next
	independent := float64(len(swaps)) * (1 - memory) / (1 + memory)
	return memory < maxMemory && independent*gathered/spread > minEvidence
}

// phases returns the mean of the swaps' phases as points on the unit circle, and the mean cosine of
// the angle from each to the next.
func phases(g grid, swaps []float64) (mean complex128, successive float64) {
	var before complex128
	for _, t := range swaps {
		z := phasor(g.position(t))
		mean += z
		successive += real(z * cmplx.Conj(before))
		before = z
	}
	return mean / complex(float64(len(swaps)), 0), successive / float64(max(len(swaps)-1, 1))
}

func phasor(turns float64) complex128 { return cmplx.Rect(1, 2*math.Pi*turns) }

// quantile sorts values, and interpolates between the two nearest to a share of them.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	whole, part := math.Modf(share * float64(len(values)-1))
	below, above := values[int(whole)], values[min(int(whole)+1, len(values)-1)]
	return below + part*(above-below)
}
