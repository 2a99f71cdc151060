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

func TestATrialThatAStallBrokeUpIsNotScored(t *testing.T) {
	frame := func(tenths, trial int, bit float64, watched string) paradigm.Frame {
		return paradigm.Frame{Time: time.Duration(tenths) * 1e8, Trial: trial, Bit: bit, Watched: watched}
	}
	log := []paradigm.Frame{
		frame(0, 1, 0, "a"), frame(1, 1, 1, "a"), frame(9, 2, 9, "a"), frame(10, 2, 10, "a"),
		frame(11, 0, 0, ""), frame(12, 3, 0, "b"), frame(13, 3, 1, "b"), frame(14, 0, 0, ""),
	}
	if whole := Cued(log); len(whole) != 1 || whole[0].Watched != "b" || Interrupted(log) != 1 {
		t.Errorf("got %+v, and %d interrupted", whole, Interrupted(log))
	}
}
