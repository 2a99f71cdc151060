package evaluation

import (
	"sort"
	"time"

	"fovea/decode"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// The measures of Kapeller et al. 2014.
const (
	settledSpan   = 2 * time.Second
	latencyLevel  = 0.8
	longestBuffer = 3150 * time.Millisecond
)

// latencyHold outlasts the time that a gaze takes to arrive, in which a guess can only be lucky.
const latencyHold = 500 * time.Millisecond

// Step is the time between the moments of a trial that are scored.
const Step = 50 * time.Millisecond

// Rule returns the rule whose decisions [ScoreWindows] takes.
func Rule() decode.Rule {
	return decode.Rule{Mode: decode.Window, Window: longestBuffer, Step: Step, FromOnset: true}
}

// Windows says how well the best target followed the cue, with idle not allowed.
type Windows struct {
	// Accuracy is the share of right decisions in the last 2 s of the trials.
	Accuracy float64 `json:"accuracy"`
	// LatencySeconds is how long after the onset 80 % of trials were first right and stayed so for half
	// a second, if they ever did.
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
		if isCued(t) && !resumes(trials, i) && !breaksOff(trials, i) {
			whole = append(whole, t)
		}
	}
	return whole
}

// Interrupted counts the cued trials that a stalled display or a pause broke up, which are not scored.
func Interrupted(log []paradigm.Frame) (count int) {
	trials := paradigm.Trials(log)
	for i, t := range trials {
		if isCued(t) && !resumes(trials, i) && breaksOff(trials, i) {
			count++
		}
	}
	return count
}

func isCued(t paradigm.Trial) bool { return t.Watched != "" && t.Watched != paradigm.Idle }

// breaksOff reports whether no frame followed a trial's last in time, or the next trial is its rest.
func breaksOff(trials []paradigm.Trial, i int) bool {
	t := trials[i]
	return t.End == t.Frames[len(t.Frames)-1].Time || resumes(trials, i+1)
}

// resumes reports whether a trial goes on in the code from where the one before stopped.
func resumes(trials []paradigm.Trial, i int) bool {
	if i == 0 || i == len(trials) {
		return false
	}
	before := trials[i-1].Frames
	return trials[i].Frames[0].Bit > before[len(before)-1].Bit
}

// ScoreWindows scores decisions of the mode window. A moment with none counts as wrong.
func ScoreWindows(trials []paradigm.Trial, decisions []decode.Decision) Windows {
	return Follow(trials, decisions).Windows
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
	score.Reached, score.MedianSeconds = len(delays), median(delays)
	return score
}

// median returns nil for no values.
func median(values []float64) *float64 {
	if len(values) == 0 {
		return nil
	}
	return new(stats.Median(values))
}

func during(trial paradigm.Trial, decisions []decode.Decision) []decode.Decision {
	after := func(at time.Duration) int {
		return sort.Search(len(decisions), func(i int) bool { return decisions[i].Time > at })
	}
	return decisions[after(trial.Onset):after(trial.End)]
}
