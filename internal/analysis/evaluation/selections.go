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

// LateChoice is how long after a trial its choice may come: a matrix waits for the response to its last
// flash.
const LateChoice = time.Second

// Select takes from each trial its first command or choice or, if none came, the last of its windows.
func Select(trials []paradigm.Trial, commands, windows []decode.Decision) []Selection {
	selections := make([]Selection, len(trials))
	isCommand := func(d decode.Decision) bool { return d.Target != paradigm.Idle }
	for i, trial := range trials {
		s := Selection{Watched: trial.Watched, Taken: trial.End - trial.Onset}
		waited := trial
		waited.End += LateChoice
		if i+1 < len(trials) {
			waited.End = min(waited.End, max(trial.End, trials[i+1].Onset))
		}
		made, best := during(waited, commands), during(trial, windows)
		if first := slices.IndexFunc(made, isCommand); first >= 0 {
			s.Chosen, s.Taken = made[first].Target, made[first].Time-trial.Onset
		} else if len(best) > 0 {
			s.Chosen = best[len(best)-1].Target
		}
		selections[i] = s
	}
	return selections
}

// CountChoices scores selections as [ScoreCommands] does commands.
func CountChoices(selections []Selection) Commands {
	score := Commands{Trials: len(selections)}
	var delays []float64
	for _, s := range selections {
		if s.Chosen == s.Watched {
			delays = append(delays, s.Taken.Seconds())
		} else if s.Chosen != "" {
			score.Wrong++
		}
	}
	score.Reached, score.MedianSeconds = len(delays), median(delays)
	return score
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
		t.Bits = math.Log2(n) + p*math.Log2(p)
		if p < 1 {
			t.Bits += (1 - p) * math.Log2((1-p)/(n-1))
		}
	}
	t.BitsAMinute = t.Bits * 60 / t.Seconds
	return t
}

// WithPause returns the rate with another time between selections in place of the [GazeShift].
func (t Transfer) WithPause(seconds float64) Transfer {
	t.Seconds += seconds - GazeShift.Seconds()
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
