package stopping

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

// CUSUM gives commands by the test of Page 1954, of each target k against watching nothing:
//
//	S_k(t) = max(0, S_k(t-1) + θ l_k(t))
//
// where l is the log-likelihood ratio and θ the [NullStatistics] exponent. A command starts when S_k
// reaches the threshold. Its sum is then capped at hold, and it ends when that has fallen to 0.
type CUSUM struct {
	ruleBase
	tuning          Tuning
	open            int // how many targets can be chosen
	carry           *carryOver
	threshold, hold float64
	eager           []float64 // the sums at EagerGain, or nil for a scorer that has no such evidence
	// challenges holds Page's test of each target against the active one. It keeps a target whose
	// code resembles the active one's from climbing along with it.
	challenges []float64
	active     int

	// These serve only a scorer with eager evidence and surrogates.
	tail       tail
	engagement engagement
	rising     []int // for how many samples each eager sum has stood above 0
	bonus      float64
}

// Tuning is what may change while a [CUSUM] runs.
type Tuning struct {
	FalseCommandsAnHour float64
	// Biases has each target's log prior against an even one, or -Inf if it cannot be chosen.
	Biases []float64
	// Lasts keeps a command for as long as the gaze, so that a key does not repeat.
	Lasts bool
	// IsResting keeps one command from making the next any easier.
	IsResting bool
}

func newCUSUM(b ruleBase) *CUSUM {
	r := &CUSUM{ruleBase: b, challenges: make([]float64, len(b.sums)), active: Idle}
	if b.HasEager {
		r.eager, r.rising = make([]float64, len(b.sums)), make([]int, len(b.sums))
		r.engagement.credit = engagedShare * firstCredit.Hours()
	}
	r.carry = &carryOver{r, make([]float64, len(b.sums))}
	r.Tune(Tuning{
		FalseCommandsAnHour: cmp.Or(b.FalseCommandsAnHour, 1), Biases: make([]float64, len(b.sums)),
		Lasts: b.IsSpeller,
	})
	return r
}

// Tune keeps the biases, which must not be altered.
func (r *CUSUM) Tune(t Tuning) {
	r.tuning, r.open = t, floats.Count(func(bias float64) bool { return !math.IsInf(bias, -1) }, t.Biases)
	r.setThresholds()
}

func (r *CUSUM) setThresholds() {
	r.threshold = r.ThresholdFor(r.tuning.FalseCommandsAnHour)
	if r.eager != nil {
		r.threshold = r.ThresholdFor((1 - engagedShare) * r.tuning.FalseCommandsAnHour)
		r.bonus = r.tail.spread() * math.Log1p(r.engagement.boost()/(1-engagedShare))
	}
	if r.tuning.IsResting {
		r.bonus = 0
	}
	if r.tuning.Lasts {
		r.hold = r.lastingHold()
		return
	}
	wanted := max(holdShare*r.threshold, r.drift()*blinkHold.Seconds())
	r.hold = min(wanted, r.drift()*holdLimit.Seconds(), mostHoldShare*r.threshold)
}

func (r *CUSUM) drift() float64 { return r.Null.Drift * TestedGain * TestedGain }

func (r *CUSUM) lastingHold() float64 { return max(r.threshold, r.drift()*holdLimit.Seconds()) }

// ThresholdFor inverts the false-alarm rate of Page's test, about drift × exp(-threshold) a target
// (Siegmund 1985, Sequential Analysis, chapters 2 and 10). With surrogates that is only where it
// starts.
func (r *CUSUM) ThresholdFor(falseCommandsAnHour float64) float64 {
	rate := r.drift()
	if r.eager != nil {
		// The slower test adds a tenth to the eager one's rate. A sum that moves in steps
		// overshoots, by 0.583 deviations at each of its two bounds.
		drift := r.Null.Drift * EagerGain * EagerGain
		rate = 1.1 * drift * math.Exp(-2*0.583*math.Sqrt(2*drift/r.RateHz))
		return r.tail.level(falseCommandsAnHour/3600/float64(r.open), max(1, rate))
	}
	return math.Log(float64(r.open) * max(1, rate) * 3600 / falseCommandsAnHour)
}

// Follow takes over another's tuning, and the targets that it holds back.
func (r *CUSUM) Follow(other *CUSUM) {
	r.carry = other.carry
	if &r.tuning.Biases[0] != &other.tuning.Biases[0] { // each tuning has its own
		r.Tune(other.tuning)
	}
}

// TakeHistory takes over what another has measured and spent, and its sums too if both give the same
// command. Either may be nil.
func (r *CUSUM) TakeHistory(other *CUSUM) {
	if r == nil || other == nil {
		return
	}
	r.tail, r.engagement = other.tail, other.engagement
	r.tail.sums, r.tail.tops = slices.Clone(r.tail.sums), slices.Clone(r.tail.tops)
	if r.active == other.active {
		copy(r.sums, other.sums)
		copy(r.eager, other.eager)
		copy(r.challenges, other.challenges)
		copy(r.rising, other.rising)
	}
}

// Threshold returns the evidence that a command for a target needs.
func (r *CUSUM) Threshold(target int) float64 { return r.threshold - r.bonus - r.tuning.Biases[target] }

// IsRising reports whether the eager test has any evidence for a target.
func (r *CUSUM) IsRising(target int) bool { return r.eager[target] != 0 }

// State is the present command, and the target with the most evidence. Each may be [Idle].
type State struct{ Active, Leader int }

// State may be asked of a nil test, which is always idle.
func (r *CUSUM) State() State {
	if r == nil {
		return State{Idle, Idle}
	}
	state, top := State{r.active, Idle}, 0.0
	for k := range r.sums {
		if nats := r.nats(k); nats > top {
			state.Leader, top = k, nats
		}
	}
	return state
}

// Start implements [Stopper].
func (r *CUSUM) Start(time.Duration) {
	r.active = Idle
	clear(r.sums)
	clear(r.eager)
}

// Add implements [Stopper].
func (r *CUSUM) Add(at time.Duration, e *Evidence) {
	if r.eager != nil {
		r.tail.add(e, r.RateHz, r.blindFall())
		r.engagement.pass(1/r.RateHz, r.active != Idle, e.Trusted)
	}
	if e.Null != r.Null || r.eager != nil {
		r.Null = e.Null
		r.setThresholds()
	}
	r.accumulate(e)
	r.followCarryOver(e)
	if leader, wins := r.winner(); wins && !e.Withheld && r.hasLasted(leader) {
		if r.eager != nil {
			rise := float64(r.rising[leader]) / r.RateHz
			r.engagement.refund(rise)
			r.tail.drop(rise + gazeLead.Seconds())
		}
		r.decide(at, leader, r.odds(leader)/r.totalOdds())
		r.Start(at)
		clear(r.challenges)
		if r.carry.owner == r {
			r.HoldBack(nil)
		}
		r.active, r.sums[leader] = leader, r.hold
	} else if r.active != Idle && r.sums[r.active] == 0 {
		r.active = Idle
		r.tail.drop(holdLimit.Seconds())
		r.decide(at, Idle, 1/r.totalOdds())
	}
}

func (r *CUSUM) accumulate(e *Evidence) {
	for k, ratio := range e.Scores {
		if math.IsInf(r.tuning.Biases[k], -1) {
			r.sums[k] = 0
			continue
		}
		if !e.Trusted {
			r.sums[k] = max(0, r.sums[k]-r.blindFall())
			continue
		}
		r.sums[k] = max(0, r.sums[k]+r.Null.Exponent*ratio)
		switch {
		case k == r.active:
			r.sums[k] = min(r.sums[k], r.hold)
		case r.active != Idle:
			r.challenges[k] = max(0, r.challenges[k]+r.Null.Exponent*(ratio-e.Scores[r.active]))
			r.sums[k] = min(r.sums[k], r.challenges[k])
		}
	}
	for k, sum := range r.eager {
		r.rising[k]++
		if sum == 0 {
			r.rising[k] = 0
		}
		switch {
		case math.IsInf(r.tuning.Biases[k], -1):
			r.eager[k] = 0
		case !e.Trusted:
			r.eager[k] = max(0, sum-r.blindFall())
		case r.active != Idle: // the active target's own challenge stays at 0
			r.eager[k] = max(0, min(sum+r.Null.Exponent*e.Eager[k], r.challenges[k]))
		default:
			r.eager[k] = max(0, sum+r.Null.Exponent*e.Eager[k])
		}
	}
}

// hasLasted keeps one wave of an artefact, which brings evidence faster than any look, from a command.
func (r *CUSUM) hasLasted(k int) bool {
	return r.eager == nil || r.eager[k] < r.sums[k] ||
		float64(r.rising[k])/r.RateHz >= min(leastRise.Seconds(), r.threshold/(fastestRise*r.Null.Drift))
}

func (r *CUSUM) blindFall() float64 { return r.hold / math.Round(blindHold.Seconds()*r.RateHz) }

// nats returns the evidence for a target by the test that has more.
func (r *CUSUM) nats(k int) float64 {
	if r.eager == nil {
		return r.sums[k]
	}
	return max(r.sums[k], r.eager[k])
}

// winner leaves out the active target, which the challenges have already dealt with.
func (r *CUSUM) winner() (leader int, wins bool) {
	top, second := math.Inf(-1), math.Inf(-1)
	for k := range r.sums {
		switch score := r.nats(k) + r.tuning.Biases[k]; {
		case k == r.active, r.IsHeldBack(k):
		case score > top:
			leader, top, second = k, score, top
		default:
			second = max(second, score)
		}
	}
	return leader, top >= r.threshold-r.bonus && top-second >= winningNats
}

// Stop implements [Stopper].
func (r *CUSUM) Stop(at time.Duration) {
	if r.active != Idle {
		r.decide(at, Idle, 1) // nothing flickers
	}
}

// Progress implements [Stopper]. For the present command it says how firmly that is held.
func (r *CUSUM) Progress(target int) float64 {
	if r.IsHeldBack(target) {
		return 0
	}
	if target == r.active {
		return min(1, r.nats(target)/r.hold)
	}
	return min(1, r.nats(target)/max(1, r.Threshold(target)))
}

// odds are those of a target against idle.
func (r *CUSUM) odds(k int) float64 {
	// About the chance that the gaze moved in the moment from which Page's sum counts.
	const prior = 0.03
	return math.Expm1(min(r.nats(k), 100)) * prior * math.Exp(r.tuning.Biases[k]) / float64(r.open)
}

func (r *CUSUM) totalOdds() float64 {
	total := 1.0
	for k := range r.sums {
		total += r.odds(k)
	}
	return total
}

// NullStatistics describes the evidence for a target that is not being watched.
type NullStatistics struct {
	// Exponent turns it into nats: its sum passes h with a probability of about exp(-Exponent h).
	Exponent float64 `json:"exponent"`
	// Drift is how many nats it falls in a second.
	Drift float64 `json:"drift"`
}
