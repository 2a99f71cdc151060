package decode

import (
	"time"

	"fovea/paradigm"
)

const (
	// vicinityMargin of signal before and after the flicker is trained on, as rest. Leaving the remainder
	// out lets a calibration lie anywhere in a recording of days, which would not fit in memory.
	vicinityMargin = 2 * time.Minute
	// spliceTime keeps the model's lags, and the responses, from reaching across what was left out.
	spliceTime = 5 * time.Second
)

type interval struct{ from, to time.Duration }

// vicinity is the times near flicker in which it is known what was watched, in order.
type vicinity []interval

// findVicinity gives a run with no such flicker its first minutes, by which its channels are judged.
func findVicinity(frames []paradigm.Frame, start time.Duration) (v vicinity) {
	for _, f := range frames {
		switch last := len(v) - 1; {
		case f.Trial == 0 || f.Watched == "":
		case last >= 0 && f.Time-vicinityMargin <= v[last].to:
			v[last].to = f.Time + vicinityMargin
		default:
			v = append(v, interval{f.Time - vicinityMargin, f.Time + vicinityMargin})
		}
	}
	if len(v) == 0 {
		return vicinity{{start, start + vicinityMargin}}
	}
	return v
}

// from drops what is over by a time.
func (v vicinity) from(at time.Duration) vicinity {
	for len(v) > 0 && at > v[0].to {
		v = v[1:]
	}
	return v
}

// likelySamples guesses how many samples there are, for a signal that grows as it is read takes twice
// the memory. Most recordings end with their flicker, and so have no margins.
func (v vicinity) likelySamples(start time.Duration, b band) int {
	const tail = 2 * time.Second
	length := tail - vicinityMargin
	for _, i := range v {
		length += max(0, i.to-max(i.from, start))
	}
	return b.samples(max(0, length))
}
