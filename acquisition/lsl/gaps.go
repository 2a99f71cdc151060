package lsl

import "math"

// The gap finder works in seconds.
const (
	// Stamps are exact while every step of the last exactAfter was a whole number of periods.
	exactAfter     = 2.0
	exactTolerance = 0.02 // periods

	// Jitter is the most that the stamps have lately been late by and made good.
	firstJitter    = 0.01
	jitterHalfLife = 5.0
	leastGap       = 0.002

	// forgiven is the share of each period by which lateness fades, since a sender may be slower than
	// it claims. The sample clock deals with whatever is forgiven.
	forgiven = 0.03

	// patience is how long late samples wait for the stamps to catch up.
	patience   = 0.1
	maxWaiting = 1 << 15 // samples, so that a flood cannot use up the memory
)

// run is a number of consecutive samples, after some that are missing.
type run struct {
	missing, count int64
	estimated      bool // missing is only as good as the stamps
}

type waitingSample struct {
	step    float64 // from the stamp before, less one period and any gap that has been found
	arrival float64
}

// gapFinder tells from a sender's stamps where samples are missing, since the protocol has no counter.
//
// Exact stamps show a gap at once. But most senders stamp a chunk when they push it, and then a jump
// may as well be a delay. A delay is made good as soon as the backlog has been pushed, and a loss never
// is, so samples that are unusually late wait until it is clear which they follow.
type gapFinder struct {
	period  float64 // nominal
	started bool
	stamp   float64
	inexact float64 // how much longer the stamps count as such

	late    float64 // how far the last released stamp was above the floor of those before it
	fall    float64 // how much lateness has just been made good
	jitter  float64
	waiting []waitingSample
}

func newGapFinder(rateHz float64) gapFinder {
	return gapFinder{period: 1 / rateHz, jitter: firstJitter}
}

// add takes stamps that arrived together, and returns the runs that are settled, oldest first.
func (g *gapFinder) add(stamps []float64, arrival float64) (runs []run) {
	for _, stamp := range stamps {
		if !g.started {
			g.started, g.stamp = true, stamp-g.period
		}
		step := stamp - g.stamp - g.period
		g.stamp = stamp
		g.inexact -= g.period
		periods := math.Round(step / g.period)
		// A long gap also shows the error of the nominal rate.
		if periods < 0 || math.Abs(step/g.period-periods) > exactTolerance+min(periods*1e-4, 0.03) {
			g.inexact = exactAfter
		}
		if periods > 0 && g.inexact <= 0 {
			runs = append(g.settle(runs, math.Inf(1)), run{missing: wholeSamples(periods)})
			step = 0
		}
		g.waiting = append(g.waiting, waitingSample{step, arrival})
	}
	if len(g.waiting) > maxWaiting {
		arrival = math.Inf(1)
	}
	return g.settle(runs, arrival)
}

// settle releases every sample that is in time or followed by one that is, or has waited long enough.
func (g *gapFinder) settle(runs []run, now float64) []run {
	if len(g.waiting) == 0 {
		return runs
	}
	// floors[i] is the least sum of the steps up to sample i or any later one.
	floors, sum := make([]float64, len(g.waiting)), 0.0
	for i, w := range g.waiting {
		sum += w.step
		floors[i] = sum
	}
	for i := len(floors) - 2; i >= 0; i-- {
		floors[i] = min(floors[i], floors[i+1])
	}

	decay := math.Exp2(-g.period / jitterHalfLife)
	released := 0
	sum = 0
	for i, w := range g.waiting {
		step := w.step
		lasting := g.late + floors[i] - sum
		if lasting > max(0.6*g.period, leastGap)+2*g.jitter {
			if now-w.arrival < patience {
				break
			}
			missing := wholeSamples(math.Round(lasting / g.period))
			runs = append(runs, run{missing: missing, estimated: true})
			step -= lasting
		}
		sum += w.step
		// A fall far below the floor is a step of the sender's clock, and says nothing of its jitter.
		g.fall = max(g.fall+min(-step, g.late+firstJitter), 0)
		g.jitter = max(g.jitter*decay, g.fall)
		g.late = max(g.late+step-forgiven*g.period, 0)
		g.fall = max(g.fall-forgiven*g.period, 0)

		if len(runs) == 0 {
			runs = append(runs, run{})
		}
		runs[len(runs)-1].count++
		released++
	}
	g.waiting = g.waiting[:copy(g.waiting, g.waiting[released:])]
	return runs
}

// wholeSamples keeps a wild stamp from overflowing the count.
func wholeSamples(n float64) int64 { return int64(min(n, math.MaxInt32)) }
