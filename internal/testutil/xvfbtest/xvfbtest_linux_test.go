package xvfbtest

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

const childVariable = "XVFBTEST_CHILD"

func TestMain(m *testing.M) { Main(m) }

func TestDoRunsOnTheMainThreadWithADisplay(t *testing.T) {
	Do(t, func() {
		if syscall.Gettid() != os.Getpid() {
			t.Error("not on the main thread")
		}
		number := strings.TrimPrefix(os.Getenv("DISPLAY"), ":")
		if _, err := os.Stat("/tmp/.X11-unix/X" + number); err != nil {
			t.Error(err)
		}
		// The server is the main thread's only child.
		children, _ := os.ReadFile("/proc/self/task/" + strconv.Itoa(os.Getpid()) + "/children")
		t.Logf("server %s", children)
	})
}

// child runs some of these tests in a process of their own.
func child(t *testing.T, pattern string, environment ...string) string {
	t.Helper()
	command := exec.Command(os.Args[0], "-test.v", "-test.run", pattern)
	command.Env = append(append(os.Environ(), environment...), childVariable+"=1")
	output, err := command.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return string(output)
}

func TestEndingATestInsideDoSparesTheNext(t *testing.T) {
	if os.Getenv(childVariable) != "" {
		t.Run("fatal", func(t *testing.T) { Do(t, t.FailNow) })
		t.Run("panic", func(t *testing.T) { Do(t, func() { panic("on purpose") }) })
		t.Run("skip", func(t *testing.T) { Do(t, t.SkipNow) })
		t.Run("next", TestDoRunsOnTheMainThreadWithADisplay)
		return
	}
	Do(t, func() {}) // skips without Xvfb
	output := child(t, t.Name())
	for _, want := range []string{"FAIL: .*/fatal", "FAIL: .*/panic", "SKIP: .*/skip", "PASS: .*/next"} {
		if !regexp.MustCompile(want).MatchString(output) {
			t.Errorf("no %q in:\n%s", want, output)
		}
	}
	if server := regexp.MustCompile(`server (\d+)`).FindStringSubmatch(output); server != nil {
		if _, err := os.Stat("/proc/" + server[1]); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("the server outlived the tests: %v", err)
		}
	}
}

func TestDoSkipsWithoutXvfb(t *testing.T) {
	output := child(t, "MainThread", "PATH="+t.TempDir())
	if !strings.Contains(output, "SKIP") || !strings.Contains(output, "Xvfb is not installed") {
		t.Errorf("got:\n%s", output)
	}
}
