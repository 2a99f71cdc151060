package decode

import (
	"time"
)

// Fit says whether a decoder's model still describes the signal.
type Fit int

// The states of a model's fit.
const (
	// Fits is the state until something speaks against it.
	Fits Fit = iota
	// Silent follows a first minute of flicker without a command. The participant may only be resting.
	Silent
	// Relearning is when the background has changed and commands have stopped, and a new model is being
	// sought without labels.
	Relearning
	// Relearnt is when that model has taken over.
	Relearnt
	// Unfit is when the background has changed and commands have stopped, and relearning has failed or
	// cannot be done.
	Unfit
)

// Health is what a decoder has found out about its model during a run.
type Health struct {
	// Fit changes only in the mode [Continuous] of a [Whitened] model for c-VEP.
	Fit Fit
	// Delay is how much later than in the calibration the response comes, and Gain how many times as
	// large the signal is. Both are allowed for.
	Delay time.Duration
	Gain  float64
	// Commands counts the decisions for a target, and Undos the calls of [Decoder.Undo].
	Commands, Undos int
	// LacksChannels is true while so many of a [Whitened] model's are bad that no command can come.
	LacksChannels bool
}

// All are set by hand, and count flicker only.
const (
	// With no command for quietTime, a changed background starts a search for a new model. It has failed
	// after relearnTime, though it goes on. Where there can be none, the model is unfit after unfitTime.
	quietTime, relearnTime, unfitTime = 12 * time.Second, 90 * time.Second, 30 * time.Second
	// A run with no command yet is silent after silentTime, and is searched until firstSearchTime
	// whatever its background.
	silentTime, firstSearchTime = time.Minute, 3 * time.Minute
	// In rest no command is expected, so only restingUnfitTime of changed background counts.
	restingUnfitTime = 10 * time.Minute
)

// fitMonitor judges a model by two signs that need no labels: the background's shape, and whether
// commands come. Neither will do alone, for muscles change the background and people rest.
type fitMonitor struct {
	fit          Fit
	quiet        time.Duration // since the last command
	mismatched   time.Duration // of that, how long the background has been unlike the model's
	hasCommanded bool
	relearnt     bool
}

// step takes so much more flicker, and reports whether a new model is to be sought.
func (m *fitMonitor) step(passed time.Duration, isCommanding, isMismatched, canRelearn bool) bool {
	m.quiet, m.mismatched = m.quiet+passed, m.mismatched+passed
	if isCommanding {
		m.quiet, m.hasCommanded = 0, true
	}
	if isCommanding || !isMismatched {
		m.mismatched = 0
	}
	isSuspect := isMismatched && m.quiet >= quietTime
	switch {
	case m.mismatched >= relearnTime, m.mismatched >= unfitTime && !canRelearn:
		m.fit = Unfit
	case isSuspect && canRelearn:
		m.fit = Relearning
	case m.relearnt:
		m.fit = Relearnt
	case !m.hasCommanded && m.quiet >= silentTime:
		m.fit = Silent
	default:
		m.fit = Fits
	}
	isUnproven := !m.hasCommanded && m.quiet >= quietTime && m.quiet < firstSearchTime
	return canRelearn && (isSuspect || isUnproven)
}

// rest is step for a page of rest, whose one target is too little to learn from.
func (m *fitMonitor) rest(passed time.Duration, isCommanding, isMismatched bool) {
	m.mismatched += passed
	if isCommanding || !isMismatched {
		m.quiet, m.mismatched, m.hasCommanded = 0, 0, m.hasCommanded || isCommanding
	}
	switch {
	case m.mismatched >= restingUnfitTime, m.fit == Unfit && m.mismatched > 0:
		m.fit = Unfit
	case m.relearnt:
		m.fit = Relearnt
	default:
		m.fit = Fits
	}
}

// Health returns the present state.
func (d *Decoder) Health() Health {
	h := Health{Fit: d.fit.fit, Gain: 1, Commands: d.commands, Undos: d.undos}
	if d.runner != nil && d.runner.Drift != nil {
		h.Delay, h.Gain = d.runner.Drift.Delay, d.runner.Drift.Gain
		h.LacksChannels = d.runner.Drift.LacksChannels
	}
	return h
}
