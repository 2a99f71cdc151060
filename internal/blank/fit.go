package blank

import (
	"math"
	"math/cmplx"
	"slices"
	"sort"
)

const (
	minHz, maxHz     = 18, 550
	slowestMonitorHz = 45

	minSearchSwaps, maxSearchSwaps = 16, 320
	maxBlanksPerSwap               = 6 // on average
	envelopeParts                  = 8

	// A busy computer hands out time in ticks, commonly 250 a second, and frames without vsync fall in
	// with them. So a rate above this is believed only if it is reported, or most of its blanks are used.
	belowTicksHz = 200
)

// fitter fits grids to swap times. Its slices are scratch space, so that fitting allocates nothing.
type fitter struct {
	reportedHz     float64
	values         []float64
	phasors, turns []complex128
}

func newFitter(reportedHz float64) fitter {
	return fitter{
		reportedHz: reportedHz, values: make([]float64, 0, maxSwaps),
		phasors: make([]complex128, maxSearchSwaps), turns: make([]complex128, maxSearchSwaps),
	}
}

// search finds the grid that swaps follow, if there is one, with no guess to start from.
func (f *fitter) search(swaps []float64) (found grid, ok bool) {
	swaps = swaps[max(0, len(swaps)-maxSearchSwaps):]
	if len(swaps) < minSearchSwaps {
		return grid{}, false
	}
	hz := f.scan(swaps)
	// Every multiple of the true rate fits too, and by chance it may fit better.
	for divisor := min(maxBlanksPerSwap, int(hz/minHz)); divisor > 0; divisor-- {
		found = grid{swaps[len(swaps)-1], float64(divisor) / hz}
		found.origin = found.time(cmplx.Phase(gather(found, swaps).mean) / (2 * math.Pi))
		for range 3 { // each pass matches more of the swaps with the right blank
			found = f.refine(found, swaps)
		}
		if !f.confirms(found, swaps) {
			continue
		}
		phases := gather(found, swaps)
		reported := agrees(f.reportedHz, 1/found.period)
		if phases.spread < exactSpread || reported && phases.spread < closeSpread {
			return found, true
		}
		if phases.memory < maxMemory {
			return found, phases.evidence() > minEvidence
		}
	}
	return grid{}, false
}

// scan returns the rate at which the swaps' phases gather most, or 0: the peak over frequency v of
// |Σ exp(2πi v t)|, as in the Rayleigh test. Late frames do not weaken it, as they keep their phase.
func (f *fitter) scan(swaps []float64) (bestHz float64) {
	last := swaps[len(swaps)-1]
	span := last - swaps[0]
	swapHz := float64(len(swaps)-1) / span
	stepHz := 1 / (8 * span)
	lowHz := max(swapHz-2/span, minHz)
	highHz := min(max(belowTicksHz, f.reportedHz+2, 1.4*swapHz), swapHz*maxBlanksPerSwap, maxHz)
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
		if strength := cmplx.Abs(sum); strength > peak {
			peak, bestHz = strength, hz
		}
	}
	return bestHz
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
	g = grid{g.time(quantile(f.values, 0.2)), g.period * (1 + slope)}
	g.origin = g.time(g.index(swaps[len(swaps)-1]))
	return g
}

// envelope returns the delay, in periods, at which the swaps begin to crowd in. The least delay will
// not do, as it may belong to a swap so late that it seems early for the next blank.
func (f *fitter) envelope(g grid, swaps []float64) float64 {
	const width = 0.2
	f.values = f.values[:0]
	for _, t := range swaps {
		f.values = append(f.values, g.delay(t))
	}
	slices.Sort(f.values)
	var crowd []float64
	steepest := math.MinInt
	for i, delay := range f.values {
		before := sort.SearchFloat64s(f.values, delay-width)
		after := sort.SearchFloat64s(f.values, delay+width)
		if rise := (after - i) - 2*(i-before); rise > steepest {
			steepest, crowd = rise, f.values[i:after]
		}
	}
	return quantile(crowd, 0.15)
}

// confirms reports whether swaps bear out a grid. There must be no more of them than blanks, and they
// must gather at the blanks more than chance would have it: loosely all, or tightly some, as on a
// computer so busy that the others wake at any time.
func (f *fitter) confirms(g grid, swaps []float64) bool {
	const (
		minGathered = 0.06 // 1 when all have the same phase
		minRayleigh = 4.6  // chance exceeds it once in a hundred times
		maxShift    = 0.2  // periods
		tight       = 0.04 // periods either side of a blank
	)
	n := float64(len(swaps))
	if blanks := (swaps[len(swaps)-1] - swaps[0]) / g.period; n > blanks+2.5 {
		return false
	}
	prompt, byChance := 0.0, 2*tight*n
	for _, t := range swaps {
		if math.Abs(g.delay(t)) < tight {
			prompt++
		}
	}
	gathered := 1 - gather(g, swaps).spread
	loosely := gathered > minGathered && n*gathered > minRayleigh
	tightly := prompt > byChance+4*math.Sqrt(byChance)+1
	return tightly || loosely && math.Abs(f.envelope(g, swaps)) < maxShift
}

// agrees reports whether a rate is the reported one. That is a whole number, at times rounded down.
func agrees(reportedHz, hz float64) bool {
	return math.Abs(hz-reportedHz) < 1+0.002*reportedHz
}

// quantile sorts values, and interpolates between the two nearest to a share of them.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	whole, part := math.Modf(share * float64(len(values)-1))
	below, above := values[int(whole)], values[min(int(whole)+1, len(values)-1)]
	return below + part*(above-below)
}
