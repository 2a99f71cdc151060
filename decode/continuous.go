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

// continuousRule is the mode [Continuous]: Page's test of each target against watching nothing.
type continuousRule struct {
	idle                idleStatistics // at the calibration's gain
	falseCommandsAnHour float64
	threshold, hold     float64
	band                band

	// spells makes a command last for as long as the gaze does, so that a key does not repeat.
	spells bool
	// biases holds each target's log prior against an even one.
	biases []float64
	sums   []float64
	eager  []float64 // the sums at eagerGain, or nil for a scorer that has no such evidence
	// challenges holds Page's test of each target against the active one. It keeps a target whose
	// code resembles the active one's from climbing along with it.
	challenges []float64
	active     int
	isActive   bool
}

func newContinuousRule(s idleStatistics, b band, targets int, rule Rule) *continuousRule {
	r := &continuousRule{
		idle: s, band: b, spells: rule.spells, biases: make([]float64, targets),
		sums: make([]float64, targets), challenges: make([]float64, targets),
	}
	r.allow(rule.FalseCommandsAnHour)
	return r
}

func (r *continuousRule) beEager() {
	r.eager = make([]float64, len(r.sums))
	r.allow(r.falseCommandsAnHour)
}

func (r *continuousRule) describe(s idleStatistics) {
	r.idle = s
	r.allow(r.falseCommandsAnHour)
}

func (r *continuousRule) allow(falseCommandsAnHour float64) {
	r.falseCommandsAnHour = cmp.Or(falseCommandsAnHour, 1)
	r.threshold = r.thresholdFor(r.falseCommandsAnHour)
	drift := r.idle.Drift * soughtGain * soughtGain
	if r.spells {
		r.hold = max(r.threshold, drift*holdLimit.Seconds())
		return
	}
	wanted := max(holdShare*r.threshold, drift*blinkHold.Seconds())
	r.hold = min(wanted, drift*holdLimit.Seconds(), mostHoldShare*r.threshold)
}

// thresholdFor inverts the false-alarm rate of Page's test, about drift × exp(-threshold) a target
// (Siegmund 1985, Sequential Analysis, chapters 2 and 10).
func (r *continuousRule) thresholdFor(falseCommandsAnHour float64) float64 {
	rate := r.idle.Drift * soughtGain * soughtGain
	if r.eager != nil {
		// The slower test adds a tenth to the eager one's rate. A sum that moves in steps
		// overshoots, by 0.583 deviations at each of its two bounds.
		drift := r.idle.Drift * eagerGain * eagerGain
		rate = 1.1 * drift * math.Exp(-2*0.583*math.Sqrt(2*drift/r.band.rateHz))
	}
	return math.Log(float64(len(r.sums)) * max(1, rate) * 3600 / falseCommandsAnHour)
}

func (r *continuousRule) start(time.Duration) {
	clear(r.sums)
	clear(r.eager)
}

func (r *continuousRule) add(e evidence, out *outbox) {
	r.accumulate(e)
	if leader, wins := r.winner(); wins {
		out.choose(e.known, leader, r.odds(leader)/r.totalOdds())
		clear(r.sums)
		clear(r.eager)
		clear(r.challenges)
		r.active, r.isActive, r.sums[leader] = leader, true, r.hold
	} else if r.isActive && r.sums[r.active] == 0 {
		r.isActive = false
		out.idle(e.known, 1/r.totalOdds())
	}
}

func (r *continuousRule) accumulate(e evidence) {
	for k, ratio := range e.ratios {
		if !e.trusted {
			r.sums[k] = max(0, r.sums[k]-r.blindFall())
			continue
		}
		r.sums[k] = max(0, r.sums[k]+r.idle.Exponent*ratio)
		switch {
		case r.isActive && k == r.active:
			r.sums[k] = min(r.sums[k], r.hold)
		case r.isActive:
			r.challenges[k] = max(0, r.challenges[k]+r.idle.Exponent*(ratio-e.ratios[r.active]))
			r.sums[k] = min(r.sums[k], r.challenges[k])
		}
	}
	for k, sum := range r.eager {
		switch {
		case !e.trusted:
			r.eager[k] = max(0, sum-r.blindFall())
		case r.isActive: // the active target's own challenge stays at 0
			r.eager[k] = max(0, min(sum+r.idle.Exponent*e.eager[k], r.challenges[k]))
		default:
			r.eager[k] = max(0, sum+r.idle.Exponent*e.eager[k])
		}
	}
}

func (r *continuousRule) blindFall() float64 { return r.hold / float64(r.band.samples(blindHold)) }

// nats returns the evidence for a target by the test that has more.
func (r *continuousRule) nats(k int) float64 {
	if r.eager == nil {
		return r.sums[k]
	}
	return max(r.sums[k], r.eager[k])
}

// likeliest returns the target with the most evidence, or -1 if none has any.
func (r *continuousRule) likeliest() int {
	leader, top := -1, 0.0
	for k := range r.sums {
		if nats := r.nats(k); nats > top {
			leader, top = k, nats
		}
	}
	return leader
}

// winner leaves out the active target, which the challenges have already dealt with.
func (r *continuousRule) winner() (leader int, wins bool) {
	top, second := math.Inf(-1), math.Inf(-1)
	for k := range r.sums {
		switch score := r.nats(k) + r.biases[k]; {
		case r.isActive && k == r.active:
		case score > top:
			leader, top, second = k, score, top
		default:
			second = max(second, score)
		}
	}
	return leader, top >= r.threshold && top-second >= winningNats
}

func (r *continuousRule) stop(at time.Duration, out *outbox) {
	if r.isActive {
		r.isActive = false
		out.idle(at, 1) // nothing flickers
	}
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
