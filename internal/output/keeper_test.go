package output

import (
	"context"
	"errors"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

// fakeRobot is its own link, and notes all that is done to it.
type fakeRobot struct {
	mutex  sync.Mutex
	isGone bool
	owed   int
	log    []string
}

func (r *fakeRobot) note(what string, owed int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.log, r.owed = append(r.log, what), r.owed+owed
}

func (r *fakeRobot) setGone(isGone bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.isGone = isGone
}

func (r *fakeRobot) dial(context.Context) (link, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.isGone {
		return nil, errors.New("not there")
	}
	r.log, r.owed = append(r.log, "dial"), 0
	return r, nil
}

func (r *fakeRobot) tell(c Command) error { r.note(c.Target, 1); return nil }
func (r *fakeRobot) stop() error          { r.note("stop", 1); return nil }
func (r *fakeRobot) close()               { r.note("close", 0) }

func (r *fakeRobot) answers() (n int, _ error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if !r.isGone {
		n, r.owed = r.owed, 0
	}
	return n, nil
}

func withKeeper(t *testing.T, wantLog string, test func(*testing.T, Output, *fakeRobot)) {
	synctest.Test(t, func(t *testing.T) {
		robot := &fakeRobot{}
		o, err := keep("fake", robot.dial)
		must(t, err)
		test(t, o, robot)
		must(t, o.Close())
		if got := strings.Join(robot.log, " "); got != wantLog {
			t.Errorf("the robot got %q, want %q", got, wantLog)
		}
	})
}

var goOn = Command{Target: "go", Action: paradigm.Forward}

func TestRepeatsWaitForAnAnswerButAChangeDoesNot(t *testing.T) {
	withKeeper(t, "dial go go idle stop close", func(t *testing.T, o Output, robot *fakeRobot) {
		must(t, errors.Join(o.Send(goOn), o.Send(goOn)))
		robot.setGone(true)
		must(t, errors.Join(o.Send(goOn), o.Send(goOn), o.Send(Idle(0))))
		robot.setGone(false)
	})
}

func TestASilentLinkIsGivenUpAndDialledAgain(t *testing.T) {
	const want = "dial go stop close dial go stop close"
	withKeeper(t, want, func(t *testing.T, o Output, robot *fakeRobot) {
		robot.setGone(true)
		start := time.Now()
		for n := range 50 {
			if err := o.Send(goOn); (err != nil) != (n >= 3) {
				t.Errorf("after %v the error is %v", time.Since(start), err)
			}
			time.Sleep(100 * time.Millisecond)
		}
		if took := time.Since(start); took != 5*time.Second {
			t.Errorf("sending took %v", took-5*time.Second)
		}
		robot.setGone(false)
		time.Sleep(time.Second)
		must(t, o.Send(goOn))
	})
}

func TestAPauseOfTheProgramIsNotHeldAgainstTheLink(t *testing.T) {
	withKeeper(t, "dial go go stop close", func(t *testing.T, o Output, _ *fakeRobot) {
		must(t, o.Send(goOn))
		time.Sleep(time.Minute)
		must(t, o.Send(goOn))
	})
}

func TestCloseReachesARobotThatComesBackInTime(t *testing.T) {
	withKeeper(t, "dial stop stop close dial stop close", func(_ *testing.T, _ Output, robot *fakeRobot) {
		robot.setGone(true)
		time.AfterFunc(600*time.Millisecond, func() { robot.setGone(false) })
	})
}

func TestCloseGivesUpAfterASecond(t *testing.T) {
	withKeeper(t, "dial stop stop close", func(t *testing.T, o Output, robot *fakeRobot) {
		robot.setGone(true)
		start := time.Now()
		errtest.Says(t, o.Close(), "fake", "stop it by hand", "no answer")
		if took := time.Since(start); took.Round(100*time.Millisecond) != time.Second {
			t.Errorf("closing took %v", took)
		}
		errtest.Says(t, o.Send(goOn), "closed")
	})
}
