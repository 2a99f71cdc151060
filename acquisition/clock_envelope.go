package acquisition

import (
	"math"
	"slices"

	"fovea/internal/stats"
)

const (
	// Only the promptest arrival of each slot is kept. A slot goes by arrival time, so that it
	// holds the prompt end of a backlog along with its late beginning.
	slotSeconds = 0.5
	keptSlots   = 128
	fitSlots    = 4  // are needed to measure the rate
	lateSlots   = 4  // in a row are a step, and no longer a delay
	settleSlots = 16 // are needed to know the jitter

	// largeStep, in seconds, is a step whatever the jitter; smallStep is the least that counts.
	largeStep = 0.025
	smallStep = 0.001

	maxRateError = 0.03
)

// arrivalPoint says that the sample with this index had arrived by this time, in seconds.
type arrivalPoint struct{ index, time float64 }

// envelope is the line that runs just below the last minute of arrivals.
type envelope struct {
	nominal, period float64
	anchor          arrivalPoint // a point on the line

	slots     []arrivalPoint // oldest first
	best      arrivalPoint   // of the open slot
	opened    float64
	tolerance float64 // how far the arrivals must leave the line to count as a step
}

// restart forgets everything but the rate.
func (e *envelope) restart(index, time float64) {
	e.anchor = arrivalPoint{index, time}
	e.slots, e.best, e.opened, e.tolerance = e.slots[:0], e.anchor, time, largeStep
}

// at returns the earliest time at which a sample could arrive.
func (e *envelope) at(index float64) float64 {
	return e.anchor.time + (index-e.anchor.index)*e.period
}

func (e *envelope) delay(p arrivalPoint) float64 { return p.time - e.at(p.index) }

// add takes in an arrival. It returns the seconds by which the line had to step forward, if any.
func (e *envelope) add(index, time float64) (step float64) {
	p := arrivalPoint{index, time}
	e.opened = min(e.opened, time)
	if time-e.opened >= slotSeconds {
		step = e.closeSlot()
		e.best, e.opened = p, time
	}
	if e.delay(p) <= e.delay(e.best) {
		e.best = p
	}
	if delay := e.delay(p); delay < 0 {
		if delay < -e.tolerance {
			shift(e.slots, delay)
		}
		e.anchor = p
		step += delay
	}
	return max(step, 0)
}

func (e *envelope) closeSlot() (step float64) {
	if len(e.slots) == keptSlots {
		e.slots = slices.Delete(e.slots, 0, 1)
	}
	e.slots = append(e.slots, e.best)

	if before := len(e.slots) - lateSlots; before > 0 {
		if late := e.delay(e.promptest(e.slots[before:])); late > e.tolerance {
			step = late
			shift(e.slots[:before], step)
		}
	}
	if len(e.slots) >= fitSlots {
		if period := floorSlope(e.slots); math.Abs(period/e.nominal-1) <= maxRateError {
			e.period = period
		}
	}
	e.anchor = e.promptest(e.slots)
	if len(e.slots) >= settleSlots {
		e.tolerance = min(smallStep+5*e.medianDelay(), 4*largeStep)
	}
	return step
}

// shift moves the points from before a step in line with those after it, so that they still tell
// the rate.
func shift(points []arrivalPoint, seconds float64) {
	for i := range points {
		points[i].time += seconds
	}
}

func (e *envelope) promptest(points []arrivalPoint) arrivalPoint {
	best := points[0]
	for _, p := range points[1:] {
		if e.delay(p) < e.delay(best) {
			best = p
		}
	}
	return best
}

func (e *envelope) medianDelay() float64 {
	delays := make([]float64, len(e.slots), keptSlots)
	for i, p := range e.slots {
		delays[i] = e.delay(p)
	}
	return stats.Median(delays)
}

// floorSlope returns the slope of the line below all points that is nearest to them in sum. That
// line is the edge of their lower convex hull that spans their mean index.
func floorSlope(points []arrivalPoint) float64 {
	slope := func(a, b arrivalPoint) float64 { return (b.time - a.time) / (b.index - a.index) }
	hull, mean := make([]arrivalPoint, 0, keptSlots), 0.0
	for _, p := range points {
		mean += p.index / float64(len(points))
		for n := len(hull); n >= 2 && slope(hull[n-2], hull[n-1]) >= slope(hull[n-1], p); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, p)
	}
	for len(hull) > 2 && hull[1].index < mean {
		hull = hull[1:]
	}
	return slope(hull[0], hull[1])
}
