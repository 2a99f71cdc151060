package systemtest

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/display"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/slow"
	"fovea/internal/video"
	"fovea/paradigm"
)

const stopWithin = 300 * time.Millisecond

// accident is a free run with the gaze on "forward", in which any one part can be made to fail.
type accident struct {
	*system
	fault atomic.Value // the name of the part that is failing
}

func startAccident(t *testing.T, model *decode.Model, outputs ...output.Output) *accident {
	a := &accident{}
	failing := func(part string) bool { return a.fault.Load() == part }
	stallWhile := func(part string) {
		for failing(part) {
			time.Sleep(5 * time.Millisecond)
		}
	}
	config, _ := virtualConfig(t, goodParticipant(0))
	config.Clock = monotonic.RealTime()
	person := newOutsider(config.Clock, "forward")
	config.Outputs, config.Triggers = outputs, []output.Trigger{person}
	config.Source = session.Source{Open: func(context.Context) (acquisition.Source, error) {
		person.Poll(config.Clock.Now())
		return cable{person.Source(config.Clock.Now), func() bool { return failing("amplifier") }}, nil
	}}
	attachMonitor(&config, 60).wait = func(time.Duration) bool {
		stallWhile("window")
		return false
	}
	a.system = start(t, config)

	feed := &video.Feed{}
	a.Gate.Video = feed
	a.beside(t, func(ctx context.Context) {
		person.watch(ctx, func() {
			if feed.Canvas(1, 1); !failing("video") {
				feed.Publish(a.Clock.Now())
			}
		})
	})
	run := session.Run{Run: display.Run{Run: paradigm.FreeRun(brief(), 0)}, Model: model, IsFree: true}
	run.Follower.Item = func(*analysis.Item) { stallWhile("decoder") }
	var running sync.WaitGroup
	running.Go(func() {
		armErr := a.Arm()
		if _, err := a.Record(
			run,
		); armErr != nil || !errors.Is(err, safety.ErrStopped) && t.Context().Err() == nil {
			t.Error(armErr, err)
		}
	})
	t.Cleanup(func() {
		a.fault.Store("")
		a.Latch.Stop(safety.ErrStopped)
		running.Wait()
	})
	return a
}

// timeStop makes a part fail once the robot is moving, and returns how soon it stands.
func (a *accident) timeStop(t *testing.T, part string, isMoving, isStanding func() bool) time.Duration {
	await := func(holds func() bool) time.Duration {
		began := time.Now()
		for ; !holds(); time.Sleep(time.Millisecond) {
			if time.Since(began) > 20*time.Second {
				t.Fatalf("%s: the robot never did what was expected", part)
			}
		}
		return time.Since(began)
	}
	for isSteady := false; !isSteady; isSteady = isMoving() { // not a twitch as the last fault cleared
		await(isMoving)
		time.Sleep(100 * time.Millisecond)
	}
	defer a.fault.Store("")
	if a.fault.Store(part); part == "STOP" {
		a.Latch.Stop(safety.ErrStopped)
	}
	return await(isStanding)
}

// wheels is an output that is moving while its last command has an action.
type wheels struct {
	listener
	isMoving atomic.Bool
}

func (w *wheels) Send(c output.Command) error {
	w.isMoving.Store(c.Action == paradigm.Forward)
	return nil
}

// On a fake clock the bound is exact.
func TestEachFaultMeansIdleWithin300ms(t *testing.T) {
	model := strongModel(t)
	synctest.Test(t, func(t *testing.T) {
		robot := &wheels{}
		a, isStanding := startAccident(t, model, robot), func() bool { return !robot.isMoving.Load() }
		for _, part := range []string{"amplifier", "video", "window", "decoder", "STOP"} {
			if taken := a.timeStop(t, part, robot.isMoving.Load, isStanding); taken > stopWithin {
				t.Errorf("%s: the robot stood after %v", part, taken)
			}
		}
	})
}

func TestEmulatedRobotsStopAfterEachFault(t *testing.T) {
	slow.Test(t)
	puck, bridge := emulator.NewEPuck(t), emulator.NewRosbridge(t)
	var outputs []output.Output
	for _, spec := range []string{"epuck:" + puck.Port(), "ros:" + bridge.URL()} {
		opened := must(output.Open(spec, output.Surroundings{}))
		t.Cleanup(func() { _ = opened.Close() })
		outputs = append(outputs, opened)
	}
	moving := func(want bool) func() bool {
		return func() bool {
			left, right := puck.Speeds()
			linear, _ := bridge.Twist()
			return (left != 0 || right != 0) == want && (linear != 0) == want
		}
	}
	a := startAccident(t, strongModel(t), outputs...)
	for _, part := range []string{"amplifier", "video", "window", "decoder", "STOP"} {
		taken := a.timeStop(t, part, moving(true), moving(false))
		// A busy computer may spoil one try, but a wrong time-out spoils all.
		for try := 0; taken > stopWithin && part != "STOP" && try < 3; try++ {
			taken = a.timeStop(t, part, moving(true), moving(false))
		}
		if t.Logf("%s: both stood after %v", part, taken.Round(time.Millisecond)); taken > stopWithin {
			t.Errorf("%s: too late", part)
		}
	}
}
