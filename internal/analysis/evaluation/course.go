package evaluation

import (
	"slices"
	"time"

	"fovea/decode"
	"fovea/paradigm"
)

// Course says how the latest decision compared with the cue as the trials went on.
type Course struct {
	Windows
	// FalsePositives is the share of the trials' last 2 s in which another target was chosen.
	FalsePositives float64 `json:"false_positives"`
	// Right and Wrong hold the share of trials with the cued target and with another, at every [Step]
	// from one after the onset, for as long as half of the trials last. The rest were idle or undecided.
	Right []float64 `json:"right"`
	Wrong []float64 `json:"wrong"`
}

type tally struct{ all, right, wrong float64 }

func (t *tally) add(chosen, watched string) {
	t.all++
	switch chosen {
	case watched:
		t.right++
	case paradigm.Idle:
	default:
		t.wrong++
	}
}

// Follow scores decisions of the mode window or continuous. Each holds until the next in its trial.
func Follow(trials []paradigm.Trial, decisions []decode.Decision) Course {
	var moments []tally
	var settled tally
	for _, trial := range trials {
		made, chosen := during(trial, decisions), paradigm.Idle
		for i, at := 0, trial.Onset+Step; at <= trial.End; i, at = i+1, at+Step {
			// The idle that closes a trial says only that the flicker is over.
			for ; len(made) > 0 && made[0].Time <= at; made = made[1:] {
				if made[0].Time < trial.End || made[0].Target != paradigm.Idle {
					chosen = made[0].Target
				}
			}
			if i == len(moments) {
				moments = append(moments, tally{})
			}
			moments[i].add(chosen, trial.Watched)
			if trial.End-at < settledSpan {
				settled.add(chosen, trial.Watched)
			}
		}
	}
	var c Course
	c.Accuracy, c.FalsePositives = settled.right/max(1, settled.all), settled.wrong/max(1, settled.all)
	c.LatencySeconds = latency(moments, len(trials))
	for _, m := range moments {
		if 2*m.all >= float64(len(trials)) {
			c.Right, c.Wrong = append(c.Right, m.right/m.all), append(c.Wrong, m.wrong/m.all)
		}
	}
	return c
}

// latency returns the first moment from which enough trials stay right for latencyHold, or for as long
// as enough of them last. The first guesses rest on no signal, and in a few trials all may be lucky.
func latency(moments []tally, trials int) *float64 {
	enough := latencyLevel * float64(trials)
	dips := func(m tally) bool { return m.all >= enough && m.right < enough }
	for i, m := range moments {
		held := moments[i:min(len(moments), i+1+int(latencyHold/Step))]
		if m.right >= enough && !slices.ContainsFunc(held, dips) {
			return new((time.Duration(i+1) * Step).Seconds())
		}
	}
	return nil
}
