package decode

import (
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
}

// evidenceRule decides from any scorer's evidence, one trial at a time.
type evidenceRule interface {
	start(onset time.Duration)
	add(e evidence, out *outbox)
	stop(at time.Duration, out *outbox)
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

// wantedCertainty is the probability at which the mode [Select] stops.
const wantedCertainty = 0.99

// selectRule is the mode [Select].
type selectRule struct {
	scale  float64
	sums   []float64
	chosen bool
}

func (r *selectRule) start(time.Duration) {
	r.chosen = false
	clear(r.sums)
}

func (r *selectRule) add(e evidence, out *outbox) {
	if r.chosen {
		return
	}
	floats.Add(r.sums, e.ratios)
	if _, confidence := best(r.sums, r.scale); e.trusted && confidence >= wantedCertainty {
		r.stop(e.known, out)
	}
}

func (r *selectRule) stop(at time.Duration, out *outbox) {
	if !r.chosen {
		target, confidence := best(r.sums, r.scale)
		out.choose(at, target, confidence)
		r.chosen = true
	}
}
