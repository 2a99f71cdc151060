package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"fovea/internal/output"
	"fovea/internal/testutil/leaktest"
	"fovea/internal/testutil/slow"
)

func TestMain(m *testing.M) {
	output.RunGuardianIfAsked() // which is not started as fovea
	// No test keeps a real desktop awake. The scripts' fovea starts here too.
	for _, bus := range []string{"DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"} {
		_ = os.Setenv(bus, "unix:path="+os.DevNull)
	}
	testscript.Main(leaktest.Checked(m), map[string]func(){"fovea": func() { os.Exit(Main()) }})
}

func TestScripts(t *testing.T) {
	slow.Test(t)
	testscript.Run(t, testscript.Params{
		Dir:  filepath.Join("testdata", "scripts"),
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": expectStatus},
	})
}

// expectStatus is the script command "status N PROGRAM ARGUMENTS...".
func expectStatus(ts *testscript.TestScript, _ bool, words []string) {
	status, err := 0, ts.Exec(words[1], words[2:]...)
	if exit, isExit := errors.AsType[*exec.ExitError](err); isExit {
		status, err = exit.ExitCode(), nil
	}
	if ts.Check(err); strconv.Itoa(status) != words[0] {
		ts.Fatalf("exit status %d, want %s", status, words[0])
	}
}
