package task

import (
	"testing"

	"fovea/decode"
	"fovea/internal/pipeline"
	"fovea/paradigm"
)

func TestTheStoppingRule(t *testing.T) {
	steady := func(accuracy, significance float64) func(float64) decode.Figures {
		return func(float64) decode.Figures {
			return decode.Figures{Accuracy: accuracy, Significance: significance}
		}
	}
	for name, c := range map[string]struct {
		figures  func(seconds float64) decode.Figures
		want     verdict
		from, to float64
		doubts   int
	}{
		"a strong response waits for the idle threshold": {steady(1, 40), ready, 12, 14, 0},
		"a fair one gets the usual length":               {steady(0.97, 12), ready, 18, 20, 0},
		"a poor one that stays so":                       {steady(0.7, 20), level, 45, 52, 0},
		"a marginal one is never cut short":              {steady(1, 6), goOn, 105, 130, 0},
		"none":                                           {steady(0, 0), noResponse, 60, 70, 1},
		"one that keeps improving": {func(seconds float64) decode.Figures {
			return decode.Figures{Accuracy: 0.5 + seconds/300, Significance: 20}
		}, goOn, 105, 130, 0},
	} {
		rule, got, doubts, seconds := newReadiness(paradigm.CVEP), goOn, 0, 0.0
		for got <= doubtful && seconds < 105 {
			seconds = rule.due
			if got = rule.judge(seconds,
				pipeline.Estimate{Seconds: seconds, Figures: c.figures(seconds)}); got == doubtful {
				doubts++
			}
		}
		if got != c.want || seconds < c.from || seconds > c.to || doubts != c.doubts {
			t.Errorf("%s: verdict %d after %g s and %d doubts", name, got, seconds, doubts)
		}
	}
}
