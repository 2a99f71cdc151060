package evaluation

import (
	"math"
	"slices"
	"time"

	"fovea/decode"
	"fovea/paradigm"
)

// GazeShift is added to the time of each selection, for the move to the next target.
const GazeShift = time.Second

// Selection is the one choice of a trial.
type Selection struct {
	Watched string
	Chosen  string // "" if there was no signal to choose by
	Taken   time.Duration
}

// Select pairs some of a log's trials with their decisions of the mode select.
func Select(log []paradigm.Frame, scored []paradigm.Trial, decisions []decode.Decision) []Selection {
	// A choice at a trial's end is dated a little after it, by the screen's delay.
	const grace = 250 * time.Millisecond
	var selections []Selection
	for _, trial := range paradigm.Trials(log) {
		for len(decisions) > 0 && decisions[0].Time <= trial.Onset {
			decisions = decisions[1:]
		}
		s := Selection{Watched: trial.Watched, Taken: trial.End - trial.Onset}
		if len(decisions) > 0 && decisions[0].Time <= trial.End+grace {
			s.Chosen, s.Taken, decisions = decisions[0].Target, decisions[0].Time-trial.Onset, decisions[1:]
		}
		if slices.ContainsFunc(scored, func(t paradigm.Trial) bool { return t.Onset == trial.Onset }) {
			selections = append(selections, s)
		}
	}
	return selections
}

// Transfer is an information transfer rate, with the values that it came from.
type Transfer struct {
	Targets  int     `json:"targets"`
	Accuracy float64 `json:"accuracy"`
	// Seconds is the mean time of a selection, with the [GazeShift].
	Seconds     float64 `json:"seconds"`
	Bits        float64 `json:"bits"` // of one selection
	BitsAMinute float64 `json:"bits_a_minute"`
}

// ScoreSelections applies Wolpaw's formula to one or more selections. At or below chance it gives 0.
func ScoreSelections(selections []Selection, targets int) Transfer {
	var count tally
	var taken time.Duration
	for _, s := range selections {
		count.add(s.Chosen, s.Watched)
		taken += s.Taken + GazeShift
	}
	n, p := float64(targets), count.right/count.all
	t := Transfer{Targets: targets, Accuracy: p, Seconds: taken.Seconds() / count.all}
	if p > 1/n {
		if t.Bits = math.Log2(n) + p*math.Log2(p); p < 1 {
			t.Bits += (1 - p) * math.Log2((1-p)/(n-1))
		}
	}
	t.BitsAMinute = t.Bits * 60 / t.Seconds
	return t
}

// Confusion counts the selections with a row for each target watched and a column for each chosen. A
// last column counts those with no choice.
func Confusion(selections []Selection, targets []string) [][]int {
	counts := make([][]int, len(targets))
	for row := range counts {
		counts[row] = make([]int, len(targets)+1)
	}
	for _, s := range selections {
		column := slices.Index(targets, s.Chosen)
		if column < 0 {
			column = len(targets)
		}
		if row := slices.Index(targets, s.Watched); row >= 0 {
			counts[row][column]++
		}
	}
	return counts
}
