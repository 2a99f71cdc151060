package preprocess

import "time"

const (
	minRateHz = 100
	// MaxBridge is the longest gap that the filters are carried across. After a longer one they
	// start again, and need warmUp.
	MaxBridge = 100 * time.Millisecond
	warmUp    = 100 * time.Millisecond
	// maxSpelledGap bounds the empty samples that stand for one gap. By then every rule has let go.
	maxSpelledGap = 2 * time.Second
	// FlatAfter is how long a channel may repeat one value.
	FlatAfter = 150 * time.Millisecond
)

const (
	// A fault counts at once, noise after noisyChecks, so that a blink is not taken for a loose
	// electrode. A channel is used again after recoveryChecks without either.
	CheckEvery     = 500 * time.Millisecond
	noisyChecks    = 4
	recoveryChecks = 6
)
