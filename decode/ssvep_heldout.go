package decode

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/internal/stats"
)

const (
	secondTicks = int(ticksASecond)
	// tollShare of a watched target's usual evidence is taken off every target's in the mode
	// [Continuous]. A tracker that has lost its response says little, and a command would linger.
	tollShare = 0.25
)

// steadyHeldOut collects the evidence of stretches that the fit did not see.
type steadyHeldOut struct {
	windows []heldOutGaze // of a second, each tracked afresh
	seconds []heldOutGaze // of the evidence for commands, tracked through the stretch
}

func (h *steadyHeldOut) add(bank *lineBank, rows [][]float64, class int) {
	ticks := make([][]lineTick, len(rows)/tickSamples)
	for t := range ticks {
		ticks[t] = make([]lineTick, len(bank.filters))
		for i := t * tickSamples; i < (t+1)*tickSamples; i++ {
			bank.add(ticks[t], rows[i], float64(i)/steadyBand().rateHz)
		}
	}
	sumSecond := func(from int, isWary bool) []float64 {
		sums := make([]float64, len(bank.ratios))
		for _, tick := range ticks[from:][:secondTicks] {
			floats.Add(sums, bank.step(tick, isWary))
		}
		return sums
	}
	seconds, windows := heldOutGaze{class: class}, heldOutGaze{class: class}
	for from := 0; from+secondTicks <= len(ticks); from += secondTicks {
		seconds.scores = append(seconds.scores, sumSecond(from, true))
	}
	if h.seconds = append(h.seconds, seconds); class == noFrequency {
		return
	}
	for from := 0; from+secondTicks <= len(ticks); from += secondTicks / 4 {
		bank.start()
		windows.scores = append(windows.scores, sumSecond(from, false))
	}
	h.windows = append(h.windows, windows)
}

// largestFactor returns the largest, from 0.05 to 1, for which a test holds.
func largestFactor(holds func(factor float64) bool) float64 {
	factor := 1.0
	for factor > 0.05 && !holds(factor) {
		factor *= 0.95
	}
	return factor
}

// scale returns the factor on the evidence with which a softmax best predicts the watched target.
func (h *steadyHeldOut) scale() float64 {
	return largestFactor(func(scale float64) bool {
		slope := 0.0 // of the log-likelihood, which is concave
		for _, g := range h.windows {
			for _, scores := range g.scores {
				top, share := best(scores, scale)
				for _, score := range scores {
					slope += share * math.Exp(scale*(score-scores[top])) * (scores[g.class] - score)
				}
			}
		}
		return slope >= 0
	})
}

func (h *steadyHeldOut) tolls(classes int) []float64 {
	rises, tolls := make([][]float64, classes), make([]float64, classes)
	for _, g := range h.seconds {
		if g.class != noFrequency {
			for _, scores := range g.scores {
				rises[g.class] = append(rises[g.class], scores[g.class])
			}
		}
	}
	const leastToll = 0.5
	for class := range tolls {
		tolls[class] = max(leastToll, tollShare*stats.LowerMedian(rises[class]))
	}
	return tolls
}

// idle describes the evidence for frequencies that were not watched, in rest and in others' trials.
// It is far from Gaussian, so the exponent is the root of E exp(exponent × evidence) = 1 (Wald 1947).
func (h *steadyHeldOut) idle(tolls []float64) idleStatistics {
	var sums []float64
	for _, g := range h.seconds {
		for _, scores := range g.scores {
			for class, score := range scores {
				if class != g.class {
					sums = append(sums, score-tolls[class])
				}
			}
		}
	}
	exponent := largestFactor(func(exponent float64) bool {
		total := 0.0
		for _, sum := range sums {
			total += math.Exp(exponent * sum)
		}
		return total <= float64(len(sums))
	})
	// The rule expects the drift of a test for the whole response, and this one has its toll already.
	drift := -exponent * stat.Mean(sums, nil) / (soughtGain * soughtGain)
	return idleStatistics{Exponent: exponent, Drift: max(0.1, drift)}
}
