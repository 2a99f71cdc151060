package stopping

import "time"

// Mode is the kind of decision that is asked for.
type Mode string

// The modes, which package decode explains.
const (
	Window     Mode = "window"
	Select     Mode = "select"
	Continuous Mode = "continuous"
)

// Config is what the user asks for. Its fields are those of decode.Rule.
type Config struct {
	Mode                Mode
	Window, Step        time.Duration
	FromOnset           bool
	FalseCommandsAnHour float64
	IsSpeller           bool // a command then lasts as long as the gaze, so that a key does not repeat
}

// Kind is what a scorer's [Evidence] means, which settles the rules that can use it.
type Kind uint8

// The kinds of evidence.
const (
	// LikelihoodRatios add up over time, and test each target against watching none.
	LikelihoodRatios Kind = iota
	// AdditiveScores add up over time, but only compare the targets with each other.
	AdditiveScores
	// Classifications each stand alone: a target with its probability.
	Classifications
)

// Spec describes a scorer's evidence.
type Spec struct {
	Kind Kind
	// Scale is the factor on summed scores with which their softmax is a calibrated probability.
	Scale float64
	// Linger is how long a selection waits for the response to its last flash.
	Linger time.Duration
	// LikelihoodRatios come at RateHz. Null is as it is at the start, and HasEager promises Eager.
	RateHz   float64
	Null     NullStatistics
	HasEager bool
	// Level is the confidence at which one of the classifications passes the zero class.
	Level float64
	// Best returns the best target on the signal after a time, if there is any. Scores that add up
	// may leave it nil, and a window then takes their sum.
	Best func(after time.Duration) (target int, confidence float64, ok bool)
}

// Evidence is what the latest signal says about the targets.
type Evidence struct {
	Trusted bool // false where the signal is missing or fits no hypothesis
	// Scores has a score for each target. For a [CUSUM] it is the log-likelihood ratio of a
	// response of [TestedGain], eager is that of [EagerGain], and Null describes them at a gain of 1.
	Scores, Eager []float64
	Null          NullStatistics
	// Target and Confidence are one of the [Classifications].
	Target     int
	Confidence float64
}

// Idle stands in for a target's position where it is none of them.
const Idle = -1

// Sink receives each decision: a target's position in the layout, or [Idle].
type Sink func(at time.Duration, target int, confidence float64)

// Stopper turns evidence into decisions, one trial at a time.
type Stopper interface {
	Start(onset time.Duration)
	// Advance makes the decisions that are due by a time, before any later sample is scored.
	Advance(until time.Duration)
	// Add takes evidence that was complete at a time, and keeps no reference to it.
	Add(at time.Duration, e *Evidence)
	Stop(at time.Duration)
	// Progress says how far a target has come from 0 towards a command at 1.
	Progress(target int) float64
}

// New returns the rule for a mode and a kind of evidence, or nil if there is none. A
// [CUSUM] is also returned as such, since it can be tuned while it runs.
func New(c Config, spec Spec, targets int, decide Sink) (Stopper, *CUSUM) {
	b := ruleBase{c, spec, decide, make([]float64, targets)}
	switch {
	case c.Mode == Window:
		return &slidingWindow{ruleBase: b}, nil
	case spec.Kind == Classifications:
		return &zeroClass{ruleBase: b, active: Idle}, nil
	case c.Mode == Select && spec.Kind == AdditiveScores:
		return &fixedLength{b}, nil
	case c.Mode == Select:
		return &dynamicStopping{ruleBase: b}, nil
	case spec.Kind == LikelihoodRatios:
		cusum := newCUSUM(b)
		return cusum, cusum
	}
	return nil, nil
}
