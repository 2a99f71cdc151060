package evaluation

import (
	"fmt"
	"math"
	"slices"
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

func TestALuckyFirstGuessIsNotTheLatency(t *testing.T) {
	// Both trials are right from 0.1 to 0.3 s, and again from 1 s. A later dip changes nothing.
	score := ScoreWindows(twoTrials(), []decode.Decision{
		at(0.1, "a"), at(0.3, "b"), at(0.75, "a"), at(3, "b"), at(5.1, "b"), at(5.5, "a"), at(6, "b"),
	})
	if score.LatencySeconds == nil || *score.LatencySeconds != 1 {
		t.Errorf("got %+v", score)
	}
	score = ScoreWindows(twoTrials(), []decode.Decision{at(0.1, "a"), at(0.3, "b"), at(5.1, "b")})
	if score.LatencySeconds != nil {
		t.Errorf("a level that did not last gives %g s", *score.LatencySeconds)
	}
	// A trial that ends with its choice has no time to hold it.
	score = ScoreWindows(twoTrials(), []decode.Decision{at(3.75, "a"), at(8.75, "b")})
	if score.LatencySeconds == nil || *score.LatencySeconds != 3.75 {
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

func frame(tenths, trial int, bit float64, watched string) paradigm.Frame {
	return paradigm.Frame{Time: time.Duration(tenths) * 1e8, Trial: trial, Bit: bit, Watched: watched}
}

func TestATrialThatAStallBrokeUpIsNotScored(t *testing.T) {
	log := []paradigm.Frame{
		frame(0, 1, 0, "a"), frame(1, 1, 1, "a"), frame(9, 2, 9, "a"), frame(10, 2, 10, "a"),
		frame(11, 0, 0, ""), frame(12, 3, 0, "b"), frame(13, 3, 1, "b"), frame(14, 0, 0, ""),
	}
	if whole := Cued(log); len(whole) != 1 || whole[0].Watched != "b" || Interrupted(log) != 1 {
		t.Errorf("got %+v, and %d interrupted", whole, Interrupted(log))
	}
}

func TestATrialThatAPauseBrokeUpIsNotScored(t *testing.T) {
	log := []paradigm.Frame{
		frame(0, 1, 0, "a"), frame(1, 1, 1, "a"), frame(2, 0, 0, ""), frame(3, 0, 0, ""),
		frame(4, 2, 4, "a"), frame(5, 0, 0, ""), frame(6, 3, 0, "b"), frame(7, 0, 0, ""),
	}
	if whole := Cued(log); len(whole) != 1 || whole[0].Watched != "b" || Interrupted(log) != 1 {
		t.Errorf("got %+v, and %d interrupted", whole, Interrupted(log))
	}
}

func TestFollowCommands(t *testing.T) {
	// The first trial is right from 1 s to its end. The second is wrong from 2.525 to 3.525 s.
	c := Follow(twoTrials(), []decode.Decision{
		at(1, "a"), at(4, paradigm.Idle), at(7.525, "a"), at(8.525, paradigm.Idle),
	})
	if c.Accuracy != 0.5 || c.FalsePositives != 0.25 || c.LatencySeconds != nil || len(c.Right) != 80 {
		t.Fatalf("got %+v", c)
	}
	if c.Right[18] != 0 || c.Right[19] != 0.5 || c.Right[79] != 0.5 ||
		c.Wrong[49] != 0 || c.Wrong[50] != 0.5 {
		t.Errorf("got %v and %v", c.Right, c.Wrong)
	}
}

func TestSelectAndConfusion(t *testing.T) {
	trials := append(twoTrials(),
		paradigm.Trial{Onset: 10 * time.Second, End: 12 * time.Second, Watched: "b"})
	got := Select(trials, []decode.Decision{at(1, "b"), at(2, "a")},
		[]decode.Decision{at(3, "a"), at(6, "a"), at(9, "b")})
	want := []Selection{{"a", "b", time.Second}, {"b", "b", 4 * time.Second}, {"b", "", 2 * time.Second}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if counts := fmt.Sprint(Confusion(want, []string{"a", "b"})); counts != "[[0 1 0] [0 1 1]]" {
		t.Errorf("got %s", counts)
	}
}

func TestTransferRate(t *testing.T) {
	for _, c := range []struct {
		targets, rightOfTen int
		bits                float64
	}{
		{4, 10, 2}, {2, 9, 0.5310}, {4, 8, 0.9611}, // 1 - H(0.9), and 2 - H(0.8) - 0.2 log2(3)
		{2, 5, 0}, {4, 0, 0}, {1, 10, 0},
	} {
		selections := slices.Repeat([]Selection{{"a", "b", 2 * time.Second}}, 10)
		for i := range c.rightOfTen {
			selections[i].Chosen = "a"
		}
		got := ScoreSelections(selections, c.targets)
		if got.Seconds != 3 || !(math.Abs(got.Bits-c.bits) < 1e-4) ||
			math.Abs(got.BitsAMinute-20*c.bits) > 0.01 {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}
