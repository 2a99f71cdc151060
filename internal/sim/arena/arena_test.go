package arena

import (
	"math"
	"testing"
	"time"

	"fovea/paradigm"
)

// At the paper's speed the robot turns by 17.5° a second.
const quarterTurn = 90 / 17.5

type step struct {
	action  paradigm.Action
	seconds float64
}

func forward(cm float64) step { return step{paradigm.Forward, cm / PaperSpeedCmPerS} }

var (
	left  = step{paradigm.TurnLeft, quarterTurn}
	right = step{paradigm.TurnRight, quarterTurn}
)

// follow drives an arena at the paper's speed from a time on, and returns the time at the end.
func follow(a *Arena, now time.Duration, steps ...step) time.Duration {
	for _, s := range steps {
		a.Advance(now, s.action)
		now += seconds(s.seconds)
	}
	a.Advance(now, "")
	return now
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-3 }

func TestTrackIsThePapers(t *testing.T) {
	a := New(PaperSpeedCmPerS)
	now := follow(a, 0, forward(30), left, forward(35), right, forward(40), right, forward(35), left,
		forward(20))
	if s := a.Status(); !near(s.ProgressCm, 160) || s.LengthCm != 170 || !near(s.DeviationCm, 0) ||
		s.Finished {
		t.Errorf("10 cm from the end of a perfect drive: %+v", s)
	}
	// One long step passes over the finish, and what follows it does not count.
	follow(a, now, forward(30), left, forward(20))
	if s := a.Status(); !s.Finished || s.ProgressCm != 170 || !near(s.DeviationCm, 0) {
		t.Errorf("after a perfect drive: %+v", s)
	}
}

func TestMoves(t *testing.T) {
	const nearest = 1.5 + 3.7 // the wall's thickness and the robot's radius
	halfRight := step{paradigm.TurnRight, quarterTurn / 2}
	for name, c := range map[string]struct {
		steps []step
		want  point
	}{
		"idle stands still":       {[]step{{"", 9}}, point{30, 63}},
		"backward":                {[]step{{paradigm.Backward, 4}}, point{20, 63}},
		"left is up the picture":  {[]step{left, forward(10)}, point{30, 53}},
		"a wall stops it":         {[]step{{paradigm.Backward, 99}}, point{nearest, 63}},
		"it does not slide":       {[]step{halfRight, forward(99)}, point{57 - nearest, 90 - nearest}},
		"it backs away from it":   {[]step{forward(500), {paradigm.Backward, 4}}, point{150 - nearest, 63}},
		"it turns against a wall": {[]step{forward(500), left, forward(10)}, point{160 - nearest, 53}},
	} {
		a := New(PaperSpeedCmPerS)
		if got := a.look(follow(a, time.Hour, c.steps...)).pose.point; !near(got.distance(c.want), 0) {
			t.Errorf("%s: the robot is at %v, want %v", name, got, c.want)
		}
	}
}

func TestDeviationIsAMeanOverTheWayDriven(t *testing.T) {
	// 10 cm on the track, then 10 cm straight away from it, at a mean of 5 cm.
	a := New(PaperSpeedCmPerS)
	follow(a, 0, forward(10), right, forward(10), step{"", 100})
	if s := a.Status(); !near(s.DeviationCm, 2.5) || !near(s.ProgressCm, 10) {
		t.Errorf("%+v, want a deviation of 2.5 cm and a progress of 10 cm", s)
	}
}

func TestEarlierTimeIsNotDrivenTwice(t *testing.T) {
	a := New(PaperSpeedCmPerS)
	for _, now := range []float64{0, 4, 1, 6} {
		a.Advance(seconds(now), paradigm.Forward)
	}
	if got := a.Status().ProgressCm; !near(got, 15) {
		t.Errorf("%g cm in 6 s, want 15", got)
	}
}

func TestResetStopsTheRobotAtTheStart(t *testing.T) {
	a := New(PaperSpeedCmPerS)
	now := follow(a, 0, forward(100))
	a.Advance(now, paradigm.Forward)
	a.Reset()
	a.Advance(now+time.Minute, "")
	if s := a.Status(); s != (Status{LengthCm: 170, Pose: Corners()[0]}) {
		t.Errorf("after a reset: %+v", s)
	}
}
