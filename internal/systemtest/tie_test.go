package systemtest

import (
	"math"
	"slices"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// accuracies are in per cent: of windows of 0.5 and 1.05 s, and of the mode select.
type accuracies struct{ halfSecond, oneSecond, selected float64 }

// meanAccuracies scores some people as the real recordings are scored. Each has a seed of their own.
func meanAccuracies(t testing.TB, strength participant.Strength, people int, layout *paradigm.Layout,
	timing paradigm.Timing,
) (mean accuracies) {
	// In the real recordings the gaze is on the target before the flicker starts.
	timing.Settle, timing.Rest, timing.Selects = time.Second, time.Second, true
	for person := range people {
		p := participant.Profile{Strength: strength, Person: person, Seed: uint64(person)}
		s := newStudy(t, p, layout, timing)
		model := train(t, s.calibration, decode.Whitened)
		trials := evaluation.Cued(s.evaluation.Frames)
		decide := func(rule decode.Rule) []decode.Decision {
			return must(analysis.Decisions(t.Context(), s.evaluation, model, rule))
		}
		inWindows := func(window time.Duration) float64 {
			rule := decode.Rule{Mode: decode.Window, Window: window, Step: 100 * time.Millisecond}
			return percentRight(trials, decide(rule), 300*time.Millisecond+window)
		}
		mean.halfSecond += inWindows(500*time.Millisecond) / float64(people)
		mean.oneSecond += inWindows(cycle) / float64(people)
		choices := evaluation.Select(trials, decide(decode.Rule{Mode: decode.Select}), nil)
		mean.selected += 100 * evaluation.ScoreSelections(choices, len(layout.Targets)).Accuracy /
			float64(people)
	}
	return mean
}

// percentRight scores the decisions of each trial from some time after its onset.
func percentRight(trials []paradigm.Trial, decisions []decode.Decision, after time.Duration) float64 {
	var right, all float64
	for _, d := range decisions {
		holds := func(t paradigm.Trial) bool { return t.Onset+after <= d.Time && d.Time <= t.End }
		if k := slices.IndexFunc(trials, holds); k >= 0 {
			all++
			if d.Target == trials[k].Watched {
				right++
			}
		}
	}
	return 100 * right / all
}

// onTwentyTargets follows the recordings of Thielen et al. 2021, doi 10.34973/9txv-z787, with 21 s of
// calibration.
func onTwentyTargets(t testing.TB, strength participant.Strength, people int) accuracies {
	timing := paradigm.Timing{Cycles: 10, Trials: 20, Flicker: 10500 * time.Millisecond}
	return meanAccuracies(t, strength, people, goldGrid(5, 4), timing)
}

// onNineTargets follows MindAffect's recordings of a weak responder, with 42 s of calibration.
func onNineTargets(t testing.TB, strength participant.Strength, people int) accuracies {
	timing := paradigm.Timing{Cycles: 20, Trials: 18, Flicker: 4200 * time.Millisecond}
	return meanAccuracies(t, strength, people, goldGrid(3, 3), timing)
}

// tiePoints is how far a simulated accuracy may lie from the real one. The real ones are the default
// method's, so a change to it that moves both needs them measured again.
const tiePoints = 5

func TestTheTypicalParticipantScoresAsRealPeopleDo(t *testing.T) {
	slow.Test(t)
	got, want := onTwentyTargets(t, participant.Typical, 10), accuracies{48, 70, 92}
	t.Logf("simulated %.1f, real %.0f", got, want)
	// The mode select is right about as often at any strength, since it waits until it is sure.
	if math.Abs(got.halfSecond-want.halfSecond) > tiePoints ||
		math.Abs(got.oneSecond-want.oneSecond) > tiePoints || got.selected < want.selected-tiePoints {
		t.Error("the typical participant is no longer tied to real people")
	}
}

func TestTheWeakParticipantScoresAsARealWeakResponderDoes(t *testing.T) {
	slow.Test(t)
	const want = 60
	if got := onNineTargets(t, participant.Weak, 10).oneSecond; math.Abs(got-want) > tiePoints {
		t.Errorf("simulated %.1f %%, real %d %%", got, want)
	}
}

func BenchmarkFiguresTies(b *testing.B) {
	const people = 30
	for b.Loop() {
		typical := onTwentyTargets(b, participant.Typical, people)
		b.ReportMetric(typical.halfSecond, "typical-0.5s-%")
		b.ReportMetric(typical.oneSecond, "typical-1.05s-%")
		b.ReportMetric(typical.selected, "typical-select-%")
		b.ReportMetric(onNineTargets(b, participant.Weak, people).oneSecond, "weak-1.05s-%")
	}
}
