package stopping

import "math"

// tail measures how often Page's sum climbs how high for this person, on surrogates. Real backgrounds
// have heavier tails than Gaussian noise. The peaks above tailNats are taken to come at a rate λ for each
// surrogate, and to exceed it by an exponential of mean σ (peaks over a threshold, Pickands 1975), so that
//
//	rate of peaks above h = λ exp(-(h - tailNats) / σ).
//
// Both start from what theory gives, made cautious, as if priorPeaks had been seen.
type tail struct {
	sums, peaks []float64
	// These fade over tailMemory: surrogates times seconds, and the peaks with their total excess.
	exposure, count, excess float64
}

func (t *tail) add(e *Evidence, rateHz, blindFall float64) {
	if t.sums == nil {
		t.sums, t.peaks = make([]float64, len(e.Surrogates)), make([]float64, len(e.Surrogates))
	}
	if e.Trusted {
		kept := 1 - 1/(tailMemory.Seconds()*rateHz)
		t.count, t.excess = kept*t.count, kept*t.excess
		t.exposure = kept*t.exposure + float64(len(t.sums))/rateHz
	}
	for j, ratio := range e.Surrogates {
		change := -blindFall
		if e.Trusted {
			change = e.Null.Exponent * ratio
		}
		t.sums[j] = max(0, t.sums[j]+change)
		if above := t.sums[j] - max(t.peaks[j], tailNats); above > 0 {
			if t.peaks[j] == 0 {
				t.count++
			}
			t.peaks[j], t.excess = t.sums[j], t.excess+above
		}
		if t.sums[j] == 0 {
			t.peaks[j] = 0
		}
	}
}

// spread returns σ.
func (t *tail) spread() float64 {
	return max(leastSpread, (priorPeaks*priorSpread+t.excess)/(priorPeaks+t.count))
}

// level returns the height that one sum reaches so many times a second. In theory it reaches h at the
// rate theory · exp(-h), and a calm spell is no reason to go below that.
func (t *tail) level(aSecond, theory float64) float64 {
	priorExposure := priorPeaks / (theory * math.Exp(-tailNats/priorSpread))
	rate := (priorPeaks + t.count) / (priorExposure + t.exposure)
	return max(math.Log(theory/aSecond), tailNats+t.spread()*math.Log(rate/aSecond)+tailMargin)
}
