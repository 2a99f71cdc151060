package paradigm

import (
	"math"
	"math/rand/v2"
	"slices"
)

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
