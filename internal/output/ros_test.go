package output

import (
	"context"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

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
			`{"op":"subscribe","topic":"/cmd_vel","type":"geometry_msgs/Twist"}`,
			`{"op":"publish","topic":"/cmd_vel","msg":` + still + `}`,
			`{"op":"publish","topic":"/cmd_vel","msg":` + ahead("0.025") + `}`,
			`{"op":"publish","topic":"/cmd_vel","msg":` + still + `}`,
		},
		",stamped,topic=/a/b,speed=4,scale=100": {
			`{"op":"advertise","topic":"/a/b","type":"geometry_msgs/TwistStamped","queue_size":1}`,
			`{"op":"subscribe","topic":"/a/b","type":"geometry_msgs/TwistStamped"}`,
			`{"op":"publish","topic":"/a/b","msg":{"header":{},"twist":` + still + `}}`,
			`{"op":"publish","topic":"/a/b","msg":{"header":{},"twist":` + ahead("4") + `}}`,
			`{"op":"publish","topic":"/a/b","msg":{"header":{},"twist":` + still + `}}`,
		},
	} {
		bridge := emulator.NewRosbridge(t)
		o := open(t, "ros:"+bridge.URL()+options)
		must(t, o.Send(goOn))
		must(t, o.Close())
		// The first stop may be repeated, and closing may clear the last word from the server's queue.
		got := slices.DeleteFunc(slices.Compact(bridge.Messages()), func(message string) bool {
			return strings.HasPrefix(message, `{"op":"unadvertise"`)
		})
		if !slices.Equal(got, want) || len(bridge.Changes()) != 2 {
			t.Fatalf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
		}
		if stamp := bridge.Changes()[0].Stamp; stamp.IsZero() != (options == "") {
			t.Errorf("with the options %q the stamp is %v", options, stamp)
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
	before := len(bridge.Messages())
	bridge.Stall(false)
	must(t, o.Close())
	moves := slices.DeleteFunc(bridge.Messages()[before:], func(message string) bool {
		return !strings.Contains(message, "0.")
	})
	if !hasTwist(bridge, 0, 0) || len(moves) > 4 {
		t.Errorf("want no repeats piled up, and then a stop, got\n%s", strings.Join(moves, "\n"))
	}
}

func TestASlowRosbridgeKeepsItsConnectionUntilTheStopIsThrough(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	bridge := emulator.NewRosbridge(t)
	o := open(t, "ros:"+bridge.URL())
	bridge.Slow(600 * time.Millisecond)
	must(t, o.Send(goOn))
	must(t, o.Close())
	if changes := bridge.Changes(); len(changes) != 2 || !hasTwist(bridge, 0, 0) {
		t.Errorf("when Close returned, the robot had been through %v", changes)
	}
}

func TestAStopThatDoesNotComeBackIsAnAlarmAndAnError(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	o, bridge := driveROS(t)
	bridge.Slow(drainLimit + 1500*time.Millisecond)
	must(t, o.Send(doing(paradigm.Backward)))
	// Another node's zeros must not pass for Fovea's, which wait behind a move.
	emulator.Repeat(t, 20*time.Millisecond, func() { bridge.PublishStop("/cmd_vel") })
	var failure error
	sendUntil(t, o, Idle(0), "the delay is told", func(err error) bool {
		failure = err
		return err != nil
	})
	errtest.Says(t, failure, "no answer", "may still be moving")
	errtest.Says(t, o.Close(), "stop it by hand", "no answer")
}

func TestEachLossOfAMovingRobotIsAnAlarm(t *testing.T) {
	alarms := 0
	relay := Relay{Now: around.Now, Alarm: func(string) { alarms++ }}
	complain := relay.complainer("output", time.Second)
	for _, err := range []error{errUnanswered, errUnanswered, nil, errMayMove, errUnanswered} {
		complain(err)
	}
	if alarms != 2 {
		t.Errorf("%d alarms", alarms)
	}
}

func TestTheGreetingOutlastsALateSubscriptionButNotAnotherType(t *testing.T) {
	t.Parallel()
	bridge := emulator.NewRosbridge(t)
	bridge.ConnectSlowly(300 * time.Millisecond)
	bridge.Establish("/cmd_vel", "geometry_msgs/TwistStamped")
	must(t, open(t, "ros:"+bridge.URL()+",stamped").Close())

	settings, err := readROS(bridge.URL())
	must(t, err)
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	_, err = settings.dial(ctx)
	errtest.Says(t, err, "did not come back through /cmd_vel", "stamped")
}

func TestEchoesConfirmOnlyWhatHasPassed(t *testing.T) {
	twists := map[rune]twist{'f': {Linear: vector{X: 0.025}}, 'l': {Angular: vector{Z: 0.3}}, 's': {}}
	// Small letters are sent and capitals heard. A dot is a long while.
	for story, want := range map[string]int{
		"fs": 0, "fsF": 1, "fsFS": 2, "fssFS": 3, "sfsS": 1, "fsL": 0,
		"fsS": 2, "sfF": 2, // the topic's queue dropped the first
		"SfsS": 0, "SfsSFS": 2, "S.fsS": 2, // another node publishes
	} {
		var e echoes
		now := time.Now()
		for _, step := range story {
			switch {
			case step == '.':
				now = now.Add(time.Minute)
			case unicode.IsLower(step):
				e.expect(twists[step])
			default:
				e.hear(twists[unicode.ToLower(step)], now)
			}
		}
		if got := e.take(); got != want {
			t.Errorf("%s confirms %d commands, want %d", story, got, want)
		}
	}
}

func TestAStoredOutputKeepsItsOptionsAndNoPassword(t *testing.T) {
	for spec, want := range map[string]string{
		"ros:ws://me:a,b@c@robot:9090,speed=3":        "ros:ws://me@robot:9090,speed=3",
		"ros:wss://robot/a?token=b,topic=/key,turn=9": "ros:wss://robot/a?token=,topic=/key,turn=9",
		"ros:ws://robot:9090":                         "ros:ws://robot:9090",
		"epuck:/dev/key=1":                            "epuck:/dev/key=1",
	} {
		given := []string{spec}
		if got := WithoutPasswords(given); got[0] != want || given[0] != spec {
			t.Errorf("%s is stored as %s", spec, got[0])
		}
	}
}

func TestARefusedPasswordIsNamedAsTheCause(t *testing.T) {
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(http.StatusUnauthorized)
	}))
	defer proxy.Close()
	_, err := Open("ros:ws://me@"+proxy.Listener.Addr().String(), around)
	errtest.Says(t, err, "keeps no password")
}
