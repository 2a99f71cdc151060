package decode

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
)

// evidence is what one sample of a trial says about the targets.
type evidence struct {
	known time.Duration
	// ratios holds the log-likelihood ratio of watching each target against watching none.
	ratios []float64
	// trusted is false where the signal is missing or fits no hypothesis.
	trusted bool
	// eager holds the ratios for a response of eagerGain, if the rule has that test.
	eager []float64
}

// evidenceRule decides from any scorer's evidence, one trial at a time.
type evidenceRule interface {
	start(onset time.Duration)
	add(e evidence, out *outbox)
	stop(at time.Duration, out *outbox)
}

// newEvidenceRule returns the rule of a mode. If it gives commands it is also returned as such, and
// then the scorer should test for a response of soughtGain times the calibrated one.
func newEvidenceRule(rule Rule, scale float64, idle idleStatistics, b band, targets int,
) (evidenceRule, *continuousRule) {
	switch rule.Mode {
	case Window:
		return &windowRule{Rule: rule, scale: scale, sums: make([]float64, targets)}, nil
	case Select:
		return &selectRule{scale: scale, nats: make([]float64, targets)}, nil
	}
	commands := newContinuousRule(idle, b, targets, rule)
	return commands, commands
}

// windowRule is the mode [Window].
type windowRule struct {
	Rule
	scale float64
	due   time.Duration
	held  queue[evidence]
	sums  []float64
}

func (r *windowRule) start(onset time.Duration) {
	r.due, r.held.size = r.firstDue(onset), 0
	clear(r.sums)
}

func (r *windowRule) add(e evidence, out *outbox) {
	r.decideUntil(e.known-1, out)
	slot := r.held.push()
	slot.known, slot.ratios = e.known, append(slot.ratios[:0], e.ratios...)
	floats.Add(r.sums, e.ratios)
}

func (r *windowRule) stop(at time.Duration, out *outbox) {
	r.decideUntil(at, out)
}

func (r *windowRule) decideUntil(until time.Duration, out *outbox) {
	for ; r.due <= until; r.due += r.Step {
		for r.held.size > 0 && r.held.at(0).known <= r.due-r.Window {
			floats.Sub(r.sums, r.held.pop().ratios)
		}
		target, confidence := best(r.sums, r.scale)
		out.choose(r.due, target, confidence)
	}
}

const (
	// wantedCertainty is the probability at which the mode [Select] stops.
	wantedCertainty = 0.99
	// The gaze may not have arrived yet, and then some target would win on noise alone. So watching
	// nothing is a rival, whose log odds fall from the first to the last within the time that finding
	// a target takes. And a target that has fallen to lateNats starts afresh.
	firstNothingNats, lastNothingNats = 4, -2
	findingTime                       = 900 * time.Millisecond
	lateNats                          = -7
)

// selectRule is the mode [Select].
type selectRule struct {
	scale  float64
	nats   []float64
	onset  time.Duration
	chosen bool
}

func (r *selectRule) start(onset time.Duration) {
	r.onset, r.chosen = onset, false
	clear(r.nats)
}

func (r *selectRule) add(e evidence, out *outbox) {
	if r.chosen {
		return
	}
	for k, ratio := range e.ratios {
		r.nats[k] = max(lateNats, r.nats[k]+r.scale*ratio)
	}
	target, share := best(r.nats, 1)
	found := min(1, float64(e.known-r.onset)/float64(findingTime))
	nothing := firstNothingNats + found*(lastNothingNats-firstNothingNats)
	confidence := 1 / (1/share + math.Exp(nothing-r.nats[target]))
	if r.chosen = e.trusted && confidence >= wantedCertainty; r.chosen {
		out.choose(e.known, target, confidence)
	}
}

func (r *selectRule) stop(at time.Duration, out *outbox) {
	if !r.chosen {
		target, confidence := best(r.nats, 1)
		out.choose(at, target, confidence)
		r.chosen = true
	}
}
