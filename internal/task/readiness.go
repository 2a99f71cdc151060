package task

import (
	"math"
	"slices"

	"fovea/internal/pipeline"
	"fovea/paradigm"
)

const (
	// readyAccuracy, in about a second, is enough to drive by. Where there is a range to expect in use,
	// its lower end must reach readyLow instead.
	readyAccuracy, readyLow = 0.9, 0.8
	// Accuracy levels off long before commands stop getting quicker, which in simulation they do at about
	// ampleSignificance. Once the calibration has its usual length, enoughSignificance will do. Both are
	// far above what a model needs, so that repeated estimates cannot pick out noise.
	ampleSignificance, enoughSignificance = 15, 11
	// A calibration no longer improves when its last levelShare has added less than leastGain.
	levelShare, leastGain = 0.4, 0.02
	// intervalGrowth spaces the later estimates, which cost more and tell less.
	intervalGrowth = 1.15
)

type verdict int

const (
	goOn verdict = iota
	// doubtful also goes on. It is given once.
	doubtful
	ready
	level
	noResponse
)

// readiness decides when a calibration has gone on for long enough. Its lengths are seconds of flicker
// for c-VEP, and else whole rounds.
type readiness struct {
	due, step float64
	// The idle threshold is learnt from the calibration too, so no accuracy ends it before least.
	least, usual, leastToLevel float64
	doubtAt, giveUpAt          float64

	estimates  []pipeline.Estimate
	hasDoubted bool
}

func newReadiness(kind string) readiness {
	switch kind {
	case paradigm.SSVEP:
		return readiness{due: 2, step: 1, least: 2, usual: 3, leastToLevel: 4, doubtAt: 2, giveUpAt: 4}
	case paradigm.P300:
		return readiness{due: 2, step: 1, least: 4, usual: 6, leastToLevel: 8, doubtAt: 4, giveUpAt: 8}
	}
	return readiness{due: 7, step: 3, least: 12, usual: 19, leastToLevel: 45, doubtAt: 15, giveUpAt: 60}
}

// judge takes the estimate at a length, and sets when the next is due.
func (r *readiness) judge(length float64, estimate pipeline.Estimate) verdict {
	for r.due <= length {
		r.due += r.step * max(1, math.Round(r.due*(intervalGrowth-1)/r.step))
	}
	earlier := r.estimates
	r.estimates = append(slices.Clip(earlier), estimate)
	isSure := estimate.Figures.Significance >= ampleSignificance ||
		estimate.Figures.Significance >= enoughSignificance && length >= r.usual
	isAccurate := estimate.Figures.Accuracy >= readyAccuracy
	if estimate.Figures.AccuracyHigh > 0 {
		isAccurate = estimate.Figures.AccuracyLow >= readyLow
	}
	switch {
	case isSure && length >= r.least && isAccurate:
		return ready
	case isSure && length >= r.leastToLevel && isLevel(earlier, estimate):
		return level
	case estimate.HasResponse():
	case length >= r.giveUpAt && (len(earlier) == 0 || !earlier[len(earlier)-1].HasResponse()):
		return noResponse
	case length >= r.doubtAt && !r.hasDoubted:
		r.hasDoubted = true
		return doubtful
	}
	return goOn
}

// progress guesses the share that is done. Significance grows with the root of the length.
func (*readiness) progress(estimate pipeline.Estimate) float64 {
	const most = 0.9 // until it has really ended
	share := estimate.Figures.Significance / ampleSignificance
	return most * min(1, share*share)
}

// isLevel compares with the latest estimate that is old enough, which must have found a response.
func isLevel(earlier []pipeline.Estimate, now pipeline.Estimate) bool {
	for _, then := range slices.Backward(earlier) {
		if then.Seconds <= (1-levelShare)*now.Seconds {
			return then.HasResponse() && now.Figures.Accuracy < then.Figures.Accuracy+leastGain
		}
	}
	return false
}
