package paradigm

import (
	"math"
	"math/rand/v2"
	"slices"
)

// SineLevel returns what an SSVEP target shows so many frames into a trial. A frequency whose period
// is a whole number of frames is a square wave, as in Kapeller et al. 2013, and any other a
// sampled sine.
func (t *Target) SineLevel(frame int64, refreshHz float64) float32 {
	const tolerance = 0.002 // 59.94 Hz counts as 60
	period := refreshHz / t.Frequency
	if whole := math.Round(period); whole >= 2 && math.Abs(period/whole-1) < tolerance {
		if float64(frame%int64(whole)) < whole/2 {
			return 1
		}
		return 0
	}
	return float32(0.5 + 0.5*math.Sin(2*math.Pi*float64(frame)/period))
}

// group is a row or a column of a P300 matrix. The other of the two is 0.
type group struct{ row, column int }

func (g group) has(t *Target) bool { return t.Row == g.row || t.Column == g.column }

func (l *Layout) groups() []group {
	var groups []group
	for k := range l.Targets {
		for _, g := range []group{{row: l.Targets[k].Row}, {column: l.Targets[k].Column}} {
			if !slices.Contains(groups, g) {
				groups = append(groups, g)
			}
		}
	}
	return groups
}

// CycleBits returns the bits in a cycle: of the first target's code, of a P300 sequence, in which each
// row and column flashes once, or for SSVEP of a second. It is 0 for a layout without codes.
func (l *Layout) CycleBits() int {
	switch l.Paradigm {
	case P300:
		return len(l.groups())
	case SSVEP:
		return int(math.Round(l.BitRate))
	}
	return len(l.Targets[0].Code)
}

// flasher draws the order of a P300 matrix's flashes, one sequence at a time.
type flasher struct {
	random   *rand.Rand
	order    []group
	sequence int64 // that the order is for; -1 before the first
}

func (f *flasher) at(flash int64) group {
	n := int64(len(f.order))
	if flash/n != f.sequence {
		last := f.order[n-1]
		f.random.Shuffle(len(f.order), func(i, j int) { f.order[i], f.order[j] = f.order[j], f.order[i] })
		f.sequence = flash / n
		if f.order[0] == last { // two in a row would look like one
			f.order[0], f.order[n-1] = f.order[n-1], f.order[0]
		}
	}
	return f.order[flash%n]
}
