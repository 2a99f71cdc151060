package evaluation

import (
	"slices"
	"sort"
	"time"

	"fovea/decode"
	"fovea/paradigm"
)

// The measures of Kapeller et al. 2014.
const (
	settledSpan   = 2 * time.Second
	latencyLevel  = 0.8
	longestBuffer = 3150 * time.Millisecond
)

const step = 50 * time.Millisecond

// Rule returns the rule whose decisions [ScoreWindows] takes.
func Rule() decode.Rule {
	return decode.Rule{Mode: decode.Window, Window: longestBuffer, Step: step, FromOnset: true}
}

// Windows says how well the best target followed the cue, with idle not allowed.
type Windows struct {
	// Accuracy is the share of right decisions in the last 2 s of the trials.
	Accuracy float64 `json:"accuracy"`
	// LatencySeconds is how long after the onset 80 % of trials were first right, if they ever were.
	LatencySeconds *float64 `json:"seconds_to_80_percent"`
}

// Commands says what a machine would have been told.
type Commands struct {
	Trials int `json:"trials"`
	// Reached counts the trials in which the cued command came, after MedianSeconds.
	Reached       int      `json:"reached"`
	MedianSeconds *float64 `json:"median_seconds"`
	Wrong         int      `json:"wrong"`
}

// Cued returns the whole trials of a log in which a target was cued.
func Cued(log []paradigm.Frame) []paradigm.Trial {
	trials := paradigm.Trials(log)
	var whole []paradigm.Trial
	for i, t := range trials {
		if isCued(t) && !hasStalled(t) && (i == 0 || !resumes(t, trials[i-1])) {
			whole = append(whole, t)
		}
	}
	return whole
}

// Interrupted counts the cued trials that a stalled display broke up, which are not scored.
func Interrupted(log []paradigm.Frame) (count int) {
	trials := paradigm.Trials(log)
	for i, t := range trials {
		if isCued(t) && hasStalled(t) && (i == 0 || !resumes(t, trials[i-1])) {
			count++
		}
	}
	return count
}

func isCued(t paradigm.Trial) bool { return t.Watched != "" && t.Watched != paradigm.Idle }

// hasStalled reports whether no frame followed the trial's last in time.
func hasStalled(t paradigm.Trial) bool { return t.End == t.Frames[len(t.Frames)-1].Time }

func resumes(t, before paradigm.Trial) bool {
	return hasStalled(before) && t.Frames[0].Bit > before.Frames[len(before.Frames)-1].Bit
}

// ScoreWindows scores decisions of the mode window. A moment with none counts as wrong.
func ScoreWindows(trials []paradigm.Trial, decisions []decode.Decision) Windows {
	var rightAt []int
	var settled, settledRight int
	for _, trial := range trials {
		made := during(trial, decisions)
		for i, at := 0, trial.Onset+step; at <= trial.End; i, at = i+1, at+step {
			for len(made) > 1 && made[1].Time <= at {
				made = made[1:]
			}
			right := 0
			if len(made) > 0 && made[0].Time <= at && made[0].Target == trial.Watched {
				right = 1
			}
			if i == len(rightAt) {
				rightAt = append(rightAt, 0)
			}
			rightAt[i] += right
			if trial.End-at < settledSpan {
				settled, settledRight = settled+1, settledRight+right
			}
		}
	}
	score := Windows{Accuracy: float64(settledRight) / float64(max(1, settled))}
	isEnough := func(right int) bool { return float64(right) >= latencyLevel*float64(len(trials)) }
	if i := slices.IndexFunc(rightAt, isEnough); i >= 0 {
		score.LatencySeconds = new((time.Duration(i+1) * step).Seconds())
	}
	return score
}

// ScoreCommands scores decisions of the mode continuous.
func ScoreCommands(trials []paradigm.Trial, decisions []decode.Decision) Commands {
	score := Commands{Trials: len(trials)}
	var delays []float64
	for _, trial := range trials {
		reached := false
		for _, d := range during(trial, decisions) {
			switch {
			case d.Target == paradigm.Idle:
			case d.Target != trial.Watched:
				score.Wrong++
			case !reached:
				reached, delays = true, append(delays, (d.Time-trial.Onset).Seconds())
			}
		}
	}
	if score.Reached = len(delays); score.Reached > 0 {
		slices.Sort(delays)
		score.MedianSeconds = new((delays[(len(delays)-1)/2] + delays[len(delays)/2]) / 2)
	}
	return score
}

func during(trial paradigm.Trial, decisions []decode.Decision) []decode.Decision {
	after := func(at time.Duration) int {
		return sort.Search(len(decisions), func(i int) bool { return decisions[i].Time > at })
	}
	return decisions[after(trial.Onset):after(trial.End)]
}
