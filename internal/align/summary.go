package align

import (
	"math"
	"slices"
	"time"

	"fovea/internal/stats"
)

// minSlip is a step in the delay that is no jitter: most of a frame at 144 Hz.
const minSlip = 5 * time.Millisecond

// Summary sums up the readings of a run.
type Summary struct {
	Readings, Found int
	// Delay is the median, and Jitter the root mean square of the readings' own.
	Delay, Jitter time.Duration
	// Slips counts the steps in the delay, and Spread is from the least delay to the greatest.
	Slips  int
	Spread time.Duration
}

// Summarise sums up readings that are in order.
func Summarise(readings []Reading) Summary {
	summary := Summary{Readings: len(readings)}
	var delays []time.Duration
	var squares float64
	for _, r := range readings {
		if !r.Found {
			continue
		}
		if len(delays) > 0 && (r.Delay-delays[len(delays)-1]).Abs() > minSlip {
			summary.Slips++
		}
		delays, squares = append(delays, r.Delay), squares+float64(r.Jitter)*float64(r.Jitter)
	}
	summary.Found = len(delays)
	if summary.Found > 0 {
		summary.Delay, summary.Spread = stats.Median(delays), slices.Max(delays)-slices.Min(delays)
		summary.Jitter = time.Duration(math.Sqrt(squares / float64(len(delays))))
	}
	return summary
}

// Follow moves an estimate of the delay towards a new reading: at once after a slip, else gently.
func Follow(estimate time.Duration, r Reading) time.Duration {
	switch miss := r.Delay - estimate; {
	case !r.Found:
		return estimate
	case miss.Abs() > minSlip:
		return r.Delay
	default:
		return estimate + miss/4
	}
}

// ReadAll takes the readings that are complete at the end of a run.
func (m *Meter) ReadAll(end time.Duration) (readings []Reading) {
	for {
		waiting := len(m.marks)
		if reading, isComplete := m.Read(end); isComplete {
			readings = append(readings, reading)
		} else if len(m.marks) == waiting {
			return readings
		}
	}
}
