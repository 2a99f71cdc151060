package output

import (
	"fmt"
	"os"
	"testing"
	"time"

	"go.uber.org/goleak"

	"fovea/paradigm"
)

// driverVariable makes the test program a stand-in for Fovea, which can be killed.
const driverVariable = "FOVEA_TEST_DRIVE"

func TestMain(m *testing.M) {
	RunGuardianIfAsked()
	if spec := os.Getenv(driverVariable); spec != "" {
		driveUntilInputEnds(spec)
	}
	goleak.VerifyTestMain(m)
}

func driveUntilInputEnds(spec string) {
	robot, err := Open(spec, around)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	go func() {
		_, _ = os.Stdin.Read(make([]byte, 1))
		panic("a fault that no deferred call sees")
	}()
	for ; ; time.Sleep(20 * time.Millisecond) {
		_ = robot.Send(doing(paradigm.Forward))
	}
}

var around = Surroundings{Now: func() time.Duration { return 7 * time.Second }}

func doing(action paradigm.Action) Command {
	return Command{Target: "to " + string(action), Confidence: 1, Action: action}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, spec string) Output {
	t.Helper()
	o, err := Open(spec, around)
	must(t, err)
	t.Cleanup(func() { o.Close() })
	return o
}

func eventually(t testing.TB, what string, isSo func() bool) {
	t.Helper()
	for deadline := time.Now().Add(10 * time.Second); !isSo(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain until " + what)
		}
	}
}

// sendUntil repeats a command, as a session does.
func sendUntil(t testing.TB, o Output, c Command, what string, isSo func(error) bool) {
	t.Helper()
	eventually(t, what, func() bool { return isSo(o.Send(c)) })
}

func fails(err error) bool { return err != nil }
func works(err error) bool { return err == nil }
