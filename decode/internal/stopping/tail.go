package stopping

import "math"

// tail measures how often Page's sum climbs how high for this person, on surrogates. Real backgrounds
// have heavier tails than Gaussian noise. The peaks above tailNats are taken to come at a rate λ for
// each surrogate, and to exceed it by an exponential of mean σ (peaks over a threshold, Pickands 1975),
// so that
//
//	rate of peaks above h = λ exp(-(h - tailNats) / σ).
//
// Both start from what theory gives, made cautious, as if priorPeaks had been seen.
//
// A watched target's response raises the surrogates too, so what is seen waits a while before it
// counts, and is dropped if the gaze turns out to have been moving.
type tail struct {
	sums, tops []float64
	peaks                       // they fade over tailMemory
	waiting    [tailWaits]peaks // the latest first
	samples    int
}

// peaks are those in some exposure, of surrogates times seconds, with their total excess.
type peaks struct{ exposure, count, excess float64 }

func (t *tail) add(e *Evidence, rateHz, blindFall float64) {
	if t.sums == nil {
		t.sums, t.tops = make([]float64, len(e.Surrogates)), make([]float64, len(e.Surrogates))
	}
	now := &t.waiting[0]
	if e.Trusted {
		now.exposure += float64(len(t.sums)) / rateHz
	}
	for j, ratio := range e.Surrogates {
		change := -blindFall
		if e.Trusted {
			change = e.Null.Exponent * ratio
		}
		t.sums[j] = max(0, t.sums[j]+change)
		if above := t.sums[j] - max(t.tops[j], tailNats); above > 0 {
			if t.tops[j] == 0 {
				now.count++
			}
			t.tops[j], now.excess = t.sums[j], now.excess+above
		}
		if t.sums[j] == 0 {
			t.tops[j] = 0
		}
	}
	t.samples++
	if float64(t.samples) >= tailWait.Seconds()*rateHz {
		t.countOldest()
	}
}

func (t *tail) countOldest() {
	oldest := t.waiting[tailWaits-1]
	kept := 1 - oldest.exposure/float64(max(1, len(t.sums)))/tailMemory.Seconds()
	t.peaks = peaks{
		kept*t.exposure + oldest.exposure, kept*t.count + oldest.count, kept*t.excess + oldest.excess,
	}
	copy(t.waiting[1:], t.waiting[:])
	t.waiting[0], t.samples = peaks{}, 0
}

// drop forgets the last so many seconds.
func (t *tail) drop(seconds float64) {
	clear(t.waiting[:min(tailWaits, 1+int(math.Ceil(seconds/tailWait.Seconds())))])
	clear(t.sums)
	clear(t.tops)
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
