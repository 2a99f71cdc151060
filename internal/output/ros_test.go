package output

import (
	"math"
	"slices"
	"strings"
	"testing"

	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func hasTwist(bridge *emulator.Rosbridge, linear, angular float64) bool {
	l, a := bridge.Twist()
	return math.Abs(l-linear) < 1e-4 && math.Abs(a-angular) < 1e-4
}

func driveROS(t *testing.T) (Output, *emulator.Rosbridge) {
	bridge := emulator.NewRosbridge(t)
	o := open(t, "ros:"+bridge.URL())
	must(t, o.Send(goOn))
	eventually(t, "it drives", func() bool { return hasTwist(bridge, 0.025, 0) })
	return o, bridge
}

func TestTheWholeTalkWithRosbridge(t *testing.T) {
	const still = `{"linear":{"x":0,"y":0,"z":0},"angular":{"x":0,"y":0,"z":0}}`
	ahead := func(x string) string { return strings.Replace(still, "0", x, 1) }
	for options, want := range map[string][]string{
		"": {
			`{"op":"advertise","topic":"/cmd_vel","type":"geometry_msgs/Twist","queue_size":1}`,
			`{"op":"publish","topic":"/cmd_vel","msg":` + still + `}`,
			`{"op":"publish","topic":"/cmd_vel","msg":` + ahead("0.025") + `}`,
			`{"op":"publish","topic":"/cmd_vel","msg":` + still + `}`,
			`{"op":"unadvertise","topic":"/cmd_vel"}`,
		},
		",stamped,topic=/a/b,speed=4,scale=100": {
			`{"op":"advertise","topic":"/a/b","type":"geometry_msgs/TwistStamped","queue_size":1}`,
			`{"op":"publish","topic":"/a/b","msg":{"twist":` + still + `}}`,
			`{"op":"publish","topic":"/a/b","msg":{"twist":` + ahead("4") + `}}`,
			`{"op":"publish","topic":"/a/b","msg":{"twist":` + still + `}}`,
			`{"op":"unadvertise","topic":"/a/b"}`,
		},
	} {
		bridge := emulator.NewRosbridge(t)
		o := open(t, "ros:"+bridge.URL()+options)
		must(t, o.Send(goOn))
		must(t, o.Close())
		eventually(t, "all is read", func() bool { return len(bridge.Messages()) >= len(want) })
		if got := bridge.Messages(); !slices.Equal(got, want) || len(bridge.Changes()) != 2 {
			t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
	}
}

func TestActionsBecomeTwistsThatAreRepeated(t *testing.T) {
	o, bridge := driveROS(t)
	for action, want := range map[paradigm.Action][2]float64{
		paradigm.Backward: {-0.025, 0}, "": {},
		paradigm.TurnLeft: {0, 0.3054}, paradigm.TurnRight: {0, -0.3054},
	} {
		before := len(bridge.Messages())
		sendUntil(t, o, doing(action), "it does "+string(action), func(error) bool {
			return hasTwist(bridge, want[0], want[1]) && len(bridge.Messages()) > before+3
		})
	}
}

func TestRosbridgeMustBeThereAndItsPasswordIsNotShown(t *testing.T) {
	bridge := emulator.NewRosbridge(t)
	spec := "ros:" + strings.Replace(bridge.URL(), "//", "//me:a,secret@", 1) + "/ros?key=secret,turn=9"
	o := open(t, spec)
	must(t, o.Close())
	if got := o.String(); got != "ros:"+bridge.URL()+"/ros" {
		t.Errorf("it is called %s", got)
	}
	bridge.Refuse("the topic has another type")
	_, err := Open(spec, around)
	errtest.Says(t, err, "the topic has another type", "stamped")
	bridge.Stop()
	_, err = Open(spec, around)
	errtest.Says(t, err, bridge.URL(), "start rosbridge")
	if strings.Contains(err.Error(), "secret") {
		t.Errorf("the password is in %q", err)
	}
}

func TestARestartedRosbridgeGetsAStopFirst(t *testing.T) {
	t.Parallel()
	o, bridge := driveROS(t)
	bridge.Stop()
	sendUntil(t, o, goOn, "the loss is told", fails)
	bridge.Start()
	sendUntil(t, o, doing(paradigm.Backward), "it is back", works)
	must(t, o.Close())
	var got []float64
	for _, change := range bridge.Changes() {
		got = append(got, change.Linear)
	}
	if !slices.Equal(got, []float64{0.025, 0, -0.025, 0}) {
		t.Errorf("the speed went through %v", got)
	}
}

func TestAStalledRosbridgeWakesToAStop(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	o, bridge := driveROS(t)
	bridge.Stall(true)
	for _, action := range []paradigm.Action{paradigm.TurnLeft, paradigm.Backward, paradigm.TurnRight} {
		_ = o.Send(doing(action)) // whether the stall is noticed yet does not matter
	}
	sendUntil(t, o, doing(paradigm.TurnRight), "the stall is told", fails)
	errtest.Says(t, o.Close(), "stop it by hand", "no answer")
	before := len(bridge.Messages())
	bridge.Stall(false)
	eventually(t, "the backlog is read", func() bool {
		return slices.Contains(bridge.Messages(), `{"op":"unadvertise","topic":"/cmd_vel"}`)
	})
	if backlog := bridge.Messages()[before:]; !hasTwist(bridge, 0, 0) || len(backlog) > 5 {
		t.Errorf("want at most three changes, a stop and the end, got\n%s", strings.Join(backlog, "\n"))
	}
}
