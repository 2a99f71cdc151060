package output

import (
	"context"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"fovea/internal/serialport"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

func hasWheels(robot *emulator.EPuck, left, right int) bool {
	l, r := robot.Speeds()
	return l == left && r == right
}

func drive(t *testing.T, o Output, robot *emulator.EPuck) {
	t.Helper()
	sendUntil(t, o, goOn, "it drives", func(err error) bool {
		return err == nil && hasWheels(robot, 194, 194)
	})
}

func leftWheel(robot *emulator.EPuck) (speeds []int) {
	for _, change := range robot.Changes() {
		speeds = append(speeds, change.Left)
	}
	return speeds
}

// By the maker's figures a centimetre is 77.6 steps, and a turn on the spot 1293 steps of each wheel.
func TestActionsBecomeWheelSpeeds(t *testing.T) {
	t.Parallel()
	for options, want := range map[string]struct{ ahead, turn int }{
		"":                  {194, 63},
		",speed=10,turn=90": {776, 323},
		", Wheel = 40":      {199, 64},
	} {
		robot := emulator.NewEPuck(t)
		o := open(t, "epuck:"+robot.Port()+options)
		for _, step := range []struct {
			action      paradigm.Action
			left, right int
		}{
			{paradigm.Forward, want.ahead, want.ahead},
			{"", 0, 0},
			{paradigm.Backward, -want.ahead, -want.ahead},
			{"fly", 0, 0},
			{paradigm.TurnLeft, -want.turn, want.turn},
			{paradigm.TurnRight, want.turn, -want.turn},
		} {
			must(t, o.Send(doing(step.action)))
			eventually(t, string(step.action)+options, func() bool {
				return hasWheels(robot, step.left, step.right)
			})
		}
		must(t, o.Close())
		sent := robot.Received()
		if !hasWheels(robot, 0, 0) || !regexp.MustCompile(`^S\r(S\r|D,-?\d+,-?\d+\r)+S\r$`).Match(sent) {
			t.Errorf("want whole commands between two stops, got %q", sent)
		}
	}
}

func TestOpeningStopsARobotThatWasLeftInMidCommand(t *testing.T) {
	t.Parallel()
	robot := emulator.NewEPuck(t)
	earlier, err := serialport.Open(robot.Port())
	must(t, err)
	_, err = earlier.Write([]byte("S\rD,300,300\rD,"))
	must(t, err)
	eventually(t, "it drives", func() bool { return hasWheels(robot, 300, 300) })
	earlier.Close()
	open(t, "epuck:"+robot.Port())
	if !hasWheels(robot, 0, 0) {
		t.Errorf("it still drives after %q", robot.Received())
	}
}

func TestAnEPuckMustBeThereAtTheStart(t *testing.T) {
	t.Parallel()
	_, err := Open("epuck:"+filepath.Join(t.TempDir(), "none"), around)
	errtest.Says(t, err, "no serial port", "pair it")

	robot := emulator.NewEPuck(t)
	o := open(t, "epuck:"+robot.Port())
	_, err = Open("epuck:"+robot.Port(), around)
	errtest.Says(t, err, "busy")
	must(t, o.Close())

	robot.Mute(true)
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	_, err = o.(*keeper).dial(ctx)
	errtest.Says(t, err, "no e-puck answers", "selector")
	robot.Mute(false)
	open(t, "epuck:"+robot.Port())
}

func TestAnEPuckThatComesBackIsStoppedFirst(t *testing.T) {
	t.Parallel()
	for name, setGone := range map[string]func(*emulator.EPuck, bool){
		"out of range": (*emulator.EPuck).Mute,
		"stalled":      (*emulator.EPuck).Stall,
		"unplugged": func(robot *emulator.EPuck, isGone bool) {
			if isGone {
				robot.Unplug()
			} else {
				robot.Plug()
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			robot := emulator.NewEPuck(t)
			o := open(t, "epuck:"+robot.Port())
			drive(t, o, robot)
			setGone(robot, true)
			sendUntil(t, o, goOn, "the loss is told", fails)
			if o.Send(doing(paradigm.TurnLeft)) == nil {
				t.Error("a command was taken while the robot was gone")
			}
			setGone(robot, false)
			sendUntil(t, o, doing(paradigm.Backward), "it is back", works)
			must(t, o.Close())
			if got := leftWheel(robot); !slices.Equal(got, []int{194, 0, -194, 0}) {
				t.Errorf("the left wheel went through %v", got)
			}
		})
	}
}

func TestClosingAnEPuckOutOfRangeCallsForAHand(t *testing.T) {
	t.Parallel()
	robot := emulator.NewEPuck(t)
	o := open(t, "epuck:"+robot.Port())
	drive(t, o, robot)
	robot.Mute(true)
	errtest.Says(t, o.Close(), robot.Port(), "stop it by hand")
}

func TestAnEPuckLeftInBinaryModeIsStopped(t *testing.T) {
	t.Parallel()
	robot := emulator.NewEPuck(t)
	robot.LeaveInBinaryMode(300, 300)
	open(t, "epuck:"+robot.Port())
	if !hasWheels(robot, 0, 0) {
		t.Error("it drives on")
	}
}
