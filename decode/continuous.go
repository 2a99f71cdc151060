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

// idleStatistics describes the evidence for a target that is not being watched.
type idleStatistics struct {
	// Exponent turns it into nats: its sum passes h with a probability of about exp(-Exponent h).
	Exponent float64 `json:"exponent"`
	// Drift is how many nats it falls in a second.
	Drift float64 `json:"drift"`
}

// threshold inverts the false-alarm rate of Page's test, about drift × exp(-threshold) a target
// (Siegmund 1985, Sequential Analysis, chapter 2).
func (s idleStatistics) threshold(targets int, falseCommandsAnHour float64) float64 {
	return math.Log(float64(targets) * max(1, s.Drift) * 3600 / falseCommandsAnHour)
}

// continuousRule is the mode [Continuous]: Page's test of each target against watching nothing.
type continuousRule struct {
	idle            idleStatistics
	threshold, hold float64
	blindSamples    int

	// spells makes a command last for as long as the gaze does, so that a key does not repeat.
	spells bool
	// biases holds each target's log prior against an even one.
	biases []float64
	sums   []float64
	// challenges holds Page's test of each target against the active one. It keeps a target whose
	// code resembles the active one's from climbing along with it.
	challenges []float64
	active     int
	isActive   bool
}

func newContinuousRule(s idleStatistics, b band, targets int, rule Rule) *continuousRule {
	s.Drift *= soughtGain * soughtGain
	r := &continuousRule{
		idle: s, blindSamples: b.samples(blindHold), spells: rule.spells,
		biases: make([]float64, targets),
		sums:   make([]float64, targets), challenges: make([]float64, targets),
	}
	r.allow(rule.FalseCommandsAnHour)
	return r
}

func (r *continuousRule) allow(falseCommandsAnHour float64) {
	r.threshold = r.idle.threshold(len(r.sums), cmp.Or(falseCommandsAnHour, 1))
	if r.spells {
		r.hold = max(r.threshold, r.idle.Drift*holdLimit.Seconds())
		return
	}
	wanted := max(holdShare*r.threshold, r.idle.Drift*blinkHold.Seconds())
	r.hold = min(wanted, r.idle.Drift*holdLimit.Seconds(), mostHoldShare*r.threshold)
}

func (r *continuousRule) start(time.Duration) {
	clear(r.sums)
}

func (r *continuousRule) add(e evidence, out *outbox) {
	r.accumulate(e)
	if leader, wins := r.winner(); wins {
		out.choose(e.known, leader, r.odds(leader)/r.totalOdds())
		clear(r.sums)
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
			r.sums[k] = max(0, r.sums[k]-r.hold/float64(r.blindSamples))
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
}

// winner leaves out the active target, which the challenges have already dealt with.
func (r *continuousRule) winner() (leader int, wins bool) {
	top, second := math.Inf(-1), math.Inf(-1)
	for k, sum := range r.sums {
		switch score := sum + r.biases[k]; {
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
	return math.Expm1(min(r.sums[k], 100)) * prior * math.Exp(r.biases[k]) / float64(len(r.sums))
}

func (r *continuousRule) totalOdds() float64 {
	total := 1.0
	for k := range r.sums {
		total += r.odds(k)
	}
	return total
}
