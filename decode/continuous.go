package decode

import (
	"cmp"
	"math"
	"time"
)

const (
	// soughtGain is the size of the response that is tested for, against the calibration's. Testing for
	// all of it would see nothing at all once attention has halved it; this costs 6 % at full size.
	soughtGain = 0.75
	// eagerGain is that of a second test, which only starts commands. The response to a code is largest
	// just after the gaze lands, before the cortex has got used to it.
	eagerGain = 1.15
	// holdShare of the threshold, and at most holdLimit's worth of evidence, keeps a command going.
	holdShare     = 0.45
	mostHoldShare = 0.9
	holdLimit     = 1200 * time.Millisecond
	// blinkHold's worth is kept however strong the response, or each blink would end a command.
	blinkHold = 550 * time.Millisecond
	// blindHold is how long a command outlasts a signal that cannot be trusted.
	blindHold = 250 * time.Millisecond
	// winningNats is the lead that a new command needs over every other target: odds of 100 to 1.
	winningNats = 4.6
)

// continuousRule gives commands by the test of Page 1954, of each target k against watching nothing:
//
//	S_k(t) = max(0, S_k(t-1) + θ l_k(t))
//
// where l is the log-likelihood ratio and θ the [idleStatistics] exponent. A command starts when S_k
// reaches the threshold. Its sum is then capped at hold, and it ends when that has fallen to 0.
type continuousRule struct {
	ruleBase
	threshold, hold float64
	biases          []float64 // each target's log prior against an even one
	eager           []float64 // the sums at eagerGain, or nil for a scorer that has no such evidence
	// challenges holds Page's test of each target against the active one. It keeps a target whose
	// code resembles the active one's from climbing along with it.
	challenges []float64
	active     int
}

func newContinuousRule(b ruleBase) *continuousRule {
	r := &continuousRule{ruleBase: b, challenges: make([]float64, len(b.sums)), active: idleTarget}
	if b.HasEager {
		r.eager = make([]float64, len(b.sums))
	}
	r.Tune(b.FalseCommandsAnHour, make([]float64, len(b.sums)))
	return r
}

// Tune sets the rate of false commands, where 0 means 1, and each target's log prior.
func (r *continuousRule) Tune(falseCommandsAnHour float64, biases []float64) {
	r.FalseCommandsAnHour, r.biases = cmp.Or(falseCommandsAnHour, 1), biases
	r.threshold = r.thresholdFor(r.FalseCommandsAnHour)
	drift := r.Null.Drift * soughtGain * soughtGain
	if r.IsSpeller {
		r.hold = max(r.threshold, drift*holdLimit.Seconds())
		return
	}
	wanted := max(holdShare*r.threshold, drift*blinkHold.Seconds())
	r.hold = min(wanted, drift*holdLimit.Seconds(), mostHoldShare*r.threshold)
}

// thresholdFor inverts the false-alarm rate of Page's test, about drift × exp(-threshold) a target
// (Siegmund 1985, Sequential Analysis, chapters 2 and 10).
func (r *continuousRule) thresholdFor(falseCommandsAnHour float64) float64 {
	rate := r.Null.Drift * soughtGain * soughtGain
	if r.eager != nil {
		// The slower test adds a tenth to the eager one's rate. A sum that moves in steps
		// overshoots, by 0.583 deviations at each of its two bounds.
		drift := r.Null.Drift * eagerGain * eagerGain
		rate = 1.1 * drift * math.Exp(-2*0.583*math.Sqrt(2*drift/r.RateHz))
	}
	return math.Log(float64(len(r.sums)) * max(1, rate) * 3600 / falseCommandsAnHour)
}

// Follow takes over another's tuning.
func (r *continuousRule) Follow(other *continuousRule) {
	r.biases = other.biases
	if r.FalseCommandsAnHour != other.FalseCommandsAnHour {
		r.Tune(other.FalseCommandsAnHour, r.biases)
	}
}

// Threshold returns the evidence that a command for a target needs.
func (r *continuousRule) Threshold(target int) float64 { return r.threshold - r.biases[target] }

// IsRising reports whether the eager test has any evidence for a target.
func (r *continuousRule) IsRising(target int) bool { return r.eager[target] != 0 }

// ruleState is the present command, and the target with the most evidence. Each may be [idleTarget].
type ruleState struct{ Active, Leader int }

// State may be asked of a nil test, which is always idle.
func (r *continuousRule) State() ruleState {
	if r == nil {
		return ruleState{idleTarget, idleTarget}
	}
	state, top := ruleState{r.active, idleTarget}, 0.0
	for k := range r.sums {
		if nats := r.nats(k); nats > top {
			state.Leader, top = k, nats
		}
	}
	return state
}

// Start implements [stopper].
func (r *continuousRule) Start(time.Duration) {
	r.active = idleTarget
	clear(r.sums)
	clear(r.eager)
}

// Add implements [stopper].
func (r *continuousRule) Add(at time.Duration, e *evidence) {
	if e.Null != r.Null {
		r.Null = e.Null
		r.Tune(r.FalseCommandsAnHour, r.biases)
	}
	r.accumulate(e)
	if leader, wins := r.winner(); wins {
		r.decide(at, leader, r.odds(leader)/r.totalOdds())
		r.Start(at)
		clear(r.challenges)
		r.active, r.sums[leader] = leader, r.hold
	} else if r.active != idleTarget && r.sums[r.active] == 0 {
		r.active = idleTarget
		r.decide(at, idleTarget, 1/r.totalOdds())
	}
}

func (r *continuousRule) accumulate(e *evidence) {
	for k, ratio := range e.ratios {
		if !e.trusted {
			r.sums[k] = max(0, r.sums[k]-r.blindFall())
			continue
		}
		r.sums[k] = max(0, r.sums[k]+r.Null.Exponent*ratio)
		switch {
		case k == r.active:
			r.sums[k] = min(r.sums[k], r.hold)
		case r.active != idleTarget:
			r.challenges[k] = max(0, r.challenges[k]+r.Null.Exponent*(ratio-e.ratios[r.active]))
			r.sums[k] = min(r.sums[k], r.challenges[k])
		}
	}
	for k, sum := range r.eager {
		switch {
		case !e.trusted:
			r.eager[k] = max(0, sum-r.blindFall())
		case r.active != idleTarget: // the active target's own challenge stays at 0
			r.eager[k] = max(0, min(sum+r.Null.Exponent*e.eager[k], r.challenges[k]))
		default:
			r.eager[k] = max(0, sum+r.Null.Exponent*e.eager[k])
		}
	}
}

func (r *continuousRule) blindFall() float64 {
	return r.hold / math.Round(blindHold.Seconds()*r.RateHz)
}

// nats returns the evidence for a target by the test that has more.
func (r *continuousRule) nats(k int) float64 {
	if r.eager == nil {
		return r.sums[k]
	}
	return max(r.sums[k], r.eager[k])
}

// winner leaves out the active target, which the challenges have already dealt with.
func (r *continuousRule) winner() (leader int, wins bool) {
	top, second := math.Inf(-1), math.Inf(-1)
	for k := range r.sums {
		switch score := r.nats(k) + r.biases[k]; {
		case k == r.active:
		case score > top:
			leader, top, second = k, score, top
		default:
			second = max(second, score)
		}
	}
	return leader, top >= r.threshold && top-second >= winningNats
}

// Stop implements [stopper].
func (r *continuousRule) Stop(at time.Duration) {
	if r.active != idleTarget {
		r.decide(at, idleTarget, 1) // nothing flickers
	}
}

// Progress implements [stopper]. For the present command it says how firmly that is held.
func (r *continuousRule) Progress(target int) float64 {
	if target == r.active {
		return min(1, r.nats(target)/r.hold)
	}
	return min(1, r.nats(target)/max(1, r.Threshold(target)))
}

// odds are those of a target against idle.
func (r *continuousRule) odds(k int) float64 {
	// About the chance that the gaze moved in the moment from which Page's sum counts.
	const prior = 0.03
	return math.Expm1(min(r.nats(k), 100)) * prior * math.Exp(r.biases[k]) / float64(len(r.sums))
}

func (r *continuousRule) totalOdds() float64 {
	total := 1.0
	for k := range r.sums {
		total += r.odds(k)
	}
	return total
}
