package ssvep

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stopping"
	"fovea/internal/stats"
)

// heldOut collects the evidence of trials that the fit did not see.
type heldOut struct {
	window   time.Duration
	windows  []HeldOutTrial // each tracked afresh
	glances  []HeldOutTrial // the same, of shortestWindow
	commands []HeldOutTrial // windows of the evidence for commands, tracked through the trial
}

// trialEvidence returns each class's evidence in a span of a trial. The spans for commands come
// first, and follow on from each other.
type trialEvidence func(s linalg.Span, isForCommands bool) []float64

func (h *heldOut) add(class, samples int, sum trialEvidence) {
	b, whole := band(), Trial{Span: linalg.Over(0, samples)}
	each := func(length, stride time.Duration, isForCommands bool) HeldOutTrial {
		spans := whole.Windows(b.Samples(length), b.Samples(stride))
		return HeldOutTrial{class, linalg.Map(spans, func(s linalg.Span) []float64 {
			return sum(s, isForCommands)
		})}
	}
	h.commands = append(h.commands, each(h.window, h.window, true))
	if class != NoFrequency {
		h.windows = append(h.windows, each(h.window, spectrumStride, false))
		h.glances = append(h.glances, each(shortestWindow, spectrumStride, false))
	}
}

// loss returns the mean of -log P(watched target) after a glance, at the scale that suits it best.
func (h *heldOut) loss() float64 {
	scale, sum, count := bestScale(h.glances), 0.0, 0.0
	for _, tr := range h.glances {
		for _, scores := range tr.Scores {
			top, share := linalg.Softmax(scores, scale)
			sum, count = sum+scale*(scores[top]-scores[tr.Class])-math.Log(share), count+1
		}
	}
	return sum / count
}

// largestFactor returns the largest, from 0.05 to 1, for which a test holds.
func largestFactor(holds func(factor float64) bool) float64 {
	factor := 1.0
	for factor > 0.05 && !holds(factor) {
		factor *= 0.95
	}
	return factor
}

// bestScale returns the factor on the evidence with which a softmax best predicts the watched target.
func bestScale(trials []HeldOutTrial) float64 {
	return largestFactor(func(scale float64) bool {
		slope := 0.0 // of the log-likelihood, which is concave
		for _, tr := range trials {
			for _, scores := range tr.Scores {
				top, share := linalg.Softmax(scores, scale)
				for _, score := range scores {
					slope += share * math.Exp(scale*(score-scores[top])) * (scores[tr.Class] - score)
				}
			}
		}
		return slope >= 0
	})
}

func (h *heldOut) allowances(classes int) []float64 {
	rises := make([][]float64, classes)
	for _, tr := range h.commands {
		if tr.Class != NoFrequency {
			for _, scores := range tr.Scores {
				rises[tr.Class] = append(rises[tr.Class], scores[tr.Class]/h.window.Seconds())
			}
		}
	}
	return linalg.Map(rises, func(nats []float64) float64 {
		return max(leastAllowance, allowanceShare*stats.LowerMedian(nats))
	})
}

// idle describes the evidence for frequencies that were not watched, in rest and in others' trials.
// It is far from Gaussian, so the exponent is the root of E exp(exponent × evidence) = 1 (Wald 1947).
func (h *heldOut) idle(allowances []float64) stopping.NullStatistics {
	var sums []float64
	for _, tr := range h.commands {
		for _, scores := range tr.Scores {
			for class, score := range scores {
				if class != tr.Class {
					sums = append(sums, score-allowances[class]*h.window.Seconds())
				}
			}
		}
	}
	exponent := largestFactor(func(exponent float64) bool {
		odds := linalg.Map(sums, func(sum float64) float64 { return math.Exp(exponent * sum) })
		return floats.Sum(odds) <= float64(len(sums))
	})
	// The rule expects the drift of a test for the whole response, and this one is less its allowance.
	drift := -exponent * stat.Mean(sums, nil) / h.window.Seconds() /
		(stopping.TestedGain * stopping.TestedGain)
	return stopping.NullStatistics{Exponent: exponent, Drift: max(0.1, drift)}
}
