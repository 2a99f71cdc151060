package decode

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
)

// stopMode is the kind of decision that is asked for.
type stopMode string

// The modes, which package decode explains.
const (
	windowMode     stopMode = "window"
	selectMode     stopMode = "select"
	continuousMode stopMode = "continuous"
)

// stopConfig is what the user asks for. Its fields are those of decode.Rule.
type stopConfig struct {
	Mode                stopMode
	Window, Step        time.Duration
	FromOnset           bool
	FalseCommandsAnHour float64
	IsSpeller           bool // a command then lasts as long as the gaze, so that a key does not repeat
}

// evidenceKind is what a scorer's [evidence] means, which settles the rules that can use it.
type evidenceKind uint8

// The kinds of evidence.
const (
	// likelihoodRatios add up over time, and test each target against watching none.
	likelihoodRatios evidenceKind = iota
	// additiveScores add up over time, but only compare the targets with each other.
	additiveScores
	// classifications each stand alone: a target with its probability.
	classifications
)

// evidenceSpec describes a scorer's evidence.
type evidenceSpec struct {
	Kind evidenceKind
	// Scale is the factor on summed scores with which their softmax is a calibrated probability.
	Scale float64
	// Linger is how long a selection waits for the response to its last flash.
	Linger time.Duration
	// likelihoodRatios come at RateHz. Null is as it is at the start, and HasEager promises Eager.
	RateHz   float64
	Null     idleStatistics
	HasEager bool
	// Level is the confidence at which one of the classifications passes the zero class.
	Level float64
	// Best returns the best target on the signal after a time, if there is any. Scores that add up
	// may leave it nil, and a window then takes their sum.
	Best func(after time.Duration) (target int, confidence float64, ok bool)
}

// evidence is what the latest signal says about the targets.
type evidence struct {
	trusted bool // false where the signal is missing or fits no hypothesis
	// ratios has a score for each target. For a [continuousRule] it is the log-likelihood ratio of a
	// response of [soughtGain], eager is that of [eagerGain], and Null describes them at a gain of 1.
	ratios, eager []float64
	Null          idleStatistics
	// Target and Confidence are one of the [classifications].
	Target     int
	Confidence float64
}

// idleTarget stands in for a target's position where it is none of them.
const idleTarget = -1

// sink receives each decision: a target's position in the layout, or [idleTarget].
type sink func(at time.Duration, target int, confidence float64)

// stopper turns evidence into decisions, one trial at a time.
type stopper interface {
	Start(onset time.Duration)
	// Advance makes the decisions that are due by a time, before any later sample is scored.
	Advance(until time.Duration)
	// Add takes evidence that was complete at a time, and keeps no reference to it.
	Add(at time.Duration, e *evidence)
	Stop(at time.Duration)
	// Progress says how far a target has come from 0 towards a command at 1.
	Progress(target int) float64
}

// newStopper returns the rule for a mode and a kind of evidence, or nil if there is none. A
// [continuousRule] is also returned as such, since it can be tuned while it runs.
func newStopper(c stopConfig, spec evidenceSpec, targets int, decide sink) (stopper, *continuousRule) {
	b := ruleBase{c, spec, decide, make([]float64, targets)}
	switch {
	case c.Mode == windowMode:
		return &windowRule{ruleBase: b}, nil
	case spec.Kind == classifications:
		return &zeroClass{ruleBase: b, active: idleTarget}, nil
	case c.Mode == selectMode && spec.Kind == additiveScores:
		return &fixedLength{b}, nil
	case c.Mode == selectMode:
		return &dynamicStopping{ruleBase: b}, nil
	case spec.Kind == likelihoodRatios:
		cusum := newContinuousRule(b)
		return cusum, cusum
	}
	return nil, nil
}

// ruleBase is what every rule has.
type ruleBase struct {
	stopConfig
	evidenceSpec
	decide sink
	sums   []float64 // for each target
}

func (*ruleBase) Advance(time.Duration) {}
func (*ruleBase) Progress(int) float64  { return 0 }

// windowRule gives the best target over a sliding window, at fixed steps. It is never idle.
type windowRule struct {
	ruleBase
	due  time.Duration
	held queue[heldScores]
}

type heldScores struct {
	at     time.Duration
	scores []float64
}

func (r *windowRule) Start(onset time.Duration) {
	r.due = onset + r.Window
	if r.FromOnset {
		r.due = onset + r.Step
	}
	r.held.Clear()
	clear(r.sums)
}

func (r *windowRule) Add(at time.Duration, e *evidence) {
	if r.Best == nil {
		slot := r.held.push()
		slot.at, slot.scores = at, append(slot.scores[:0], e.ratios...)
		floats.Add(r.sums, e.ratios)
	}
}

func (r *windowRule) Advance(until time.Duration) {
	for ; r.due <= until; r.due += r.Step {
		for r.held.Len() > 0 && r.held.at(0).at <= r.due-r.Window {
			floats.Sub(r.sums, r.held.pop().scores)
		}
		if r.Best == nil {
			target, confidence := best(r.sums, r.Scale)
			r.decide(r.due, target, confidence)
		} else if target, confidence, ok := r.Best(r.due - r.Window); ok {
			r.decide(r.due, target, confidence)
		}
	}
}

func (r *windowRule) Stop(at time.Duration) { r.Advance(at) }

// fixedLength selects the largest sum when the trial ends, as Brunner et al. 2011 do.
type fixedLength struct{ ruleBase }

func (r *fixedLength) Start(time.Duration)              { clear(r.sums) }
func (r *fixedLength) Add(_ time.Duration, e *evidence) { floats.Add(r.sums, e.ratios) }

func (r *fixedLength) Stop(at time.Duration) {
	target, confidence := best(r.sums, r.Scale)
	r.decide(at, target, confidence)
}

// dynamicStopping selects as soon as a target's posterior is high enough, or else when the trial
// ends. With S_k the scaled sum of target k's ratios, and N the prior log odds of watching none,
//
//	P(k) = exp(S_k) / (exp(N) + Σ_j exp(S_j)).
type dynamicStopping struct {
	ruleBase
	onset     time.Duration
	hasChosen bool
}

func (r *dynamicStopping) Start(onset time.Duration) {
	r.onset, r.hasChosen = onset, false
	clear(r.sums)
}

func (r *dynamicStopping) Add(at time.Duration, e *evidence) {
	if r.hasChosen {
		return
	}
	for k, ratio := range e.ratios {
		r.sums[k] = max(lateNats, r.sums[k]+r.Scale*ratio)
	}
	target, share := best(r.sums, 1)
	found := min(1, float64(at-r.onset)/float64(findingTime))
	nothing := firstNothingNats + found*(lastNothingNats-firstNothingNats)
	confidence := 1 / (1/share + math.Exp(nothing-r.sums[target]))
	if e.trusted && confidence >= wantedCertainty {
		r.hasChosen = true
		r.decide(at, target, confidence)
	}
}

func (r *dynamicStopping) Stop(at time.Duration) {
	if !r.hasChosen {
		target, confidence := best(r.sums, 1)
		r.decide(at, target, confidence)
	}
}

// zeroClass accepts a classification that reaches a level of confidence, and is idle otherwise
// (Kapeller et al. 2014). A selection is the first that does, or else the best when the trial ends.
type zeroClass struct {
	ruleBase
	latest evidence
	active int // the present command, or the trial's selection
}

func (r *zeroClass) Start(time.Duration) { r.latest, r.active = evidence{}, idleTarget }

func (r *zeroClass) Add(at time.Duration, e *evidence) {
	r.latest = *e
	target, confidence := e.Target, e.Confidence
	if !e.trusted || !(confidence >= r.Level) {
		target, confidence = idleTarget, 1-confidence
	}
	if target != r.active && (r.Mode == continuousMode || r.active == idleTarget) {
		r.active = target
		r.decide(at, target, confidence)
	}
}

func (r *zeroClass) Stop(at time.Duration) {
	if r.Mode == continuousMode && r.active != idleTarget {
		_, confidence, _ := r.Best(0)
		r.decide(at, idleTarget, 1-confidence)
	} else if r.Mode == selectMode && r.active == idleTarget {
		if target, confidence, ok := r.Best(0); ok {
			r.decide(at, target, confidence)
		}
	}
}

func (r *zeroClass) Progress(target int) float64 {
	if target != r.latest.Target {
		return 0
	}
	chance := 1 / float64(len(r.sums))
	return max(0, min(1, (r.latest.Confidence-chance)/(r.Level-chance)))
}

const (
	// wantedCertainty is the posterior at which dynamic stopping selects.
	wantedCertainty = 0.99
	// The gaze may not have arrived yet, and then some target would win on noise alone. So the log odds
	// of watching nothing fall from the first to the last within the time that finding a target takes.
	// And no target's sum falls below lateNats.
	firstNothingNats, lastNothingNats = 4, -2
	findingTime                       = 900 * time.Millisecond
	lateNats                          = -7
)
