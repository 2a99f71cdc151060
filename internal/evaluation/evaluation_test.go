package evaluation

import (
	"testing"
	"time"

	"fovea/decode"
	"fovea/paradigm"
)

func at(seconds float64, target string) decode.Decision {
	return decode.Decision{Time: time.Duration(seconds*1000) * time.Millisecond, Target: target}
}

func twoTrials() []paradigm.Trial {
	return []paradigm.Trial{
		{Onset: 0, End: 4 * time.Second, Watched: "a"},
		{Onset: 5 * time.Second, End: 9 * time.Second, Watched: "b"},
	}
}

func TestScoreWindows(t *testing.T) {
	// Both trials are right from 1.5 s, and the second is wrong again for half of its last 2 s.
	decisions := []decode.Decision{at(0.5, "a"), at(5.25, "a"), at(6.5, "b"), at(8.025, "a")}
	score := ScoreWindows(twoTrials(), decisions)
	if score.Accuracy != 0.75 || score.LatencySeconds == nil || *score.LatencySeconds != 1.5 {
		t.Errorf("got %+v", score)
	}
	// The first trial's last decision does not count in the second.
	score = ScoreWindows(twoTrials(), []decode.Decision{at(3.5, "b")})
	if score.Accuracy != 0 || score.LatencySeconds != nil {
		t.Errorf("got %+v", score)
	}
}

func TestScoreCommands(t *testing.T) {
	score := ScoreCommands(twoTrials(), []decode.Decision{
		at(1, "a"), at(2, paradigm.Idle), at(3, "a"), at(6, "a"), at(7, "b"),
	})
	if score.Trials != 2 || score.Reached != 2 || score.Wrong != 1 || *score.MedianSeconds != 1.5 {
		t.Errorf("got %+v", score)
	}
}
