package dataset

import "time"

const (
	// restMargin of signal before and after the flicker is trained on, as rest. Leaving the remainder
	// out lets a calibration lie anywhere in a recording of days, which would not fit in memory.
	restMargin = 2 * time.Minute
	// SpliceTime keeps the model's lags, and the responses, from reaching across what was left out.
	SpliceTime = 5 * time.Second
)

const FoldCount = 5

// FigureSequences make the window of a matrix's cross-validated accuracy. Brunner et al. 2011 spelt
// fastest with three.
const FigureSequences = 3

// MinWatchedSeconds is the shortest calibration, set by hand.
const MinWatchedSeconds = 4
