package stopping

import (
	"cmp"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/ring"
)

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
	IsSpeller           bool // whose keys may be undone, and are at first as for [Tuning.Lasts]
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
	// Level is the confidence at which a classification passes the zero class.
	Level float64
	// Best returns the best target on the signal after a time, if there is any. Scores that add up
	// may leave it nil, and a window then takes their sum.
	Best func(after time.Duration) (target int, confidence float64, ok bool)
}

// Evidence is what the latest signal says about the targets.
type Evidence struct {
	Trusted bool // false where the signal is missing or fits no hypothesis
	// Scores has one for each target. For a [CUSUM] it is the log-likelihood ratio of a
	// response of [TestedGain], Eager is that of [EagerGain], and Null describes them at a gain of 1.
	Scores, Eager []float64
	Null          NullStatistics
	// Surrogates are as Eager, for codes that nobody is watching. Withheld keeps a decision from being
	// made.
	Surrogates []float64
	Withheld   bool
	// Scale takes the place of [Spec.Scale] in a selection, unless it is 0.
	Scale float64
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

// ruleBase is what every rule has.
type ruleBase struct {
	Config
	Spec
	decide Sink
	sums   []float64 // for each target
}

func (*ruleBase) Advance(time.Duration) {}
func (*ruleBase) Progress(int) float64  { return 0 }

// slidingWindow gives the best target over a sliding window, at fixed steps. It is never idle.
type slidingWindow struct {
	ruleBase
	due  time.Duration
	held ring.Queue[heldScores]
}

type heldScores struct {
	at     time.Duration
	scores []float64
}

func (r *slidingWindow) Start(onset time.Duration) {
	r.due = onset + r.Window
	if r.FromOnset {
		r.due = onset + r.Step
	}
	r.held.Clear()
	clear(r.sums)
}

func (r *slidingWindow) Add(at time.Duration, e *Evidence) {
	if r.Best == nil {
		slot := r.held.Push()
		slot.at, slot.scores = at, append(slot.scores[:0], e.Scores...)
		floats.Add(r.sums, e.Scores)
	}
}

func (r *slidingWindow) Advance(until time.Duration) {
	for ; r.due <= until; r.due += r.Step {
		for r.held.Len() > 0 && r.held.At(0).at <= r.due-r.Window {
			floats.Sub(r.sums, r.held.Pop().scores)
		}
		if r.Best == nil {
			target, confidence := linalg.Softmax(r.sums, r.Scale)
			r.decide(r.due, target, confidence)
		} else if target, confidence, ok := r.Best(r.due - r.Window); ok {
			r.decide(r.due, target, confidence)
		}
	}
}

func (r *slidingWindow) Stop(at time.Duration) { r.Advance(at) }

// fixedLength selects the largest sum when the trial ends, as Brunner et al. 2011 do.
type fixedLength struct{ ruleBase }

func (r *fixedLength) Start(time.Duration)              { clear(r.sums) }
func (r *fixedLength) Add(_ time.Duration, e *Evidence) { floats.Add(r.sums, e.Scores) }

func (r *fixedLength) Stop(at time.Duration) {
	target, confidence := linalg.Softmax(r.sums, r.Scale)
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

func (r *dynamicStopping) Add(at time.Duration, e *Evidence) {
	if r.hasChosen {
		return
	}
	floor := lateNats - math.Log(float64(len(r.sums)))
	for k, ratio := range e.Scores {
		r.sums[k] = max(floor, r.sums[k]+cmp.Or(e.Scale, r.Scale)*ratio)
	}
	target, share := linalg.Softmax(r.sums, 1)
	found := min(1, float64(at-r.onset)/float64(findingTime))
	nothing := firstNothingNats + found*(foundNothingNats-firstNothingNats)
	nothing -= nothingFall * max(0, (at-r.onset-findingTime).Seconds())
	confidence := 1 / (1/share + math.Exp(nothing-r.sums[target]))
	if e.Trusted && !e.Withheld && confidence >= WantedCertainty {
		r.hasChosen = true
		r.decide(at, target, confidence)
	}
}

func (r *dynamicStopping) Stop(at time.Duration) {
	if !r.hasChosen {
		target, confidence := linalg.Softmax(r.sums, 1)
		r.decide(at, target, confidence)
	}
}

// zeroClass accepts a classification that reaches a level of confidence, and is idle otherwise
// (Kapeller et al. 2014). A selection is the first that does, or else the best when the trial ends.
type zeroClass struct {
	ruleBase
	latest Evidence
	active int // the present command, or the trial's selection
}

func (r *zeroClass) Start(time.Duration) { r.latest, r.active = Evidence{}, Idle }

func (r *zeroClass) Add(at time.Duration, e *Evidence) {
	r.latest = *e
	target, confidence := e.Target, e.Confidence
	if !e.Trusted || !(confidence >= r.Level) {
		target, confidence = Idle, 1-confidence
	}
	if target != r.active && (r.Mode == Continuous || r.active == Idle) {
		r.active = target
		r.decide(at, target, confidence)
	}
}

func (r *zeroClass) Stop(at time.Duration) {
	if r.Mode == Continuous && r.active != Idle {
		_, confidence, _ := r.Best(0)
		r.decide(at, Idle, 1-confidence)
	} else if r.Mode == Select && r.active == Idle {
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
