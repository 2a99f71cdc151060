package main

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"fovea/internal/remote"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
)

func TestMain(m *testing.M) { xvfbtest.Main(m) }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, program string, arguments ...string) {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), program, arguments...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
}

func TestLibrary(t *testing.T) {
	slow.Test(t)
	xvfbtest.Do(t, func() {}) // skips without Xvfb
	folder := t.TempDir()
	library := filepath.Join(folder, "libfovea_overlay.so")
	run(t, "go", "build", "-buildvcs=false", "-buildmode=c-shared", "-o", library, ".")
	compile := func(t *testing.T, source string, libraries ...string) string {
		program := filepath.Join(folder, strings.TrimSuffix(filepath.Base(source), ".c"))
		run(t, "cc", append([]string{"-Wall", "-Wextra", "-Werror", "-I.", "-o", program, source,
			"-Wl,-rpath,$ORIGIN", "-lGL", "-lX11", "-ldl", "-lm"}, libraries...)...)
		return program
	}

	t.Run("brings no window system", func(t *testing.T) {
		contents, err := os.ReadFile(library)
		check(t, err)
		if bytes.Contains(contents, []byte("glfwCreateWindow")) {
			t.Error("GLFW is linked in, and would clash with a host's own")
		}
	})
	t.Run("survives misuse", func(t *testing.T) {
		run(t, compile(t, "testdata/misuse.c", library))
	})
	t.Run("flickers in the example host", func(t *testing.T) {
		driveHost(t, compile(t, "../../examples/host/host.c"))
	})
}

func driveHost(t *testing.T, program string) {
	command := exec.CommandContext(t.Context(), program, "--listen", "127.0.0.1:0", "--seconds", "60",
		"--screen-width", "40")
	command.Env, command.Stderr = append(os.Environ(), "FOVEA_OVERLAY_SECRET=secret"), os.Stderr
	output, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	line, err := bufio.NewReader(output).ReadString('\n')
	check(t, err)

	start := time.Now()
	host, err := remote.Dial(t.Context(), strings.TrimSpace(strings.TrimPrefix(line, "listening on ")),
		"secret", func() time.Duration { return time.Since(start) })
	check(t, err)
	defer host.Close()
	// The bit rate is low, since a busy computer's steady crawl can pass for a slow monitor.
	layout, err := paradigm.ParseLayout([]byte(`<layout version="1" paradigm="cvep" bit-rate="15">
		<code>1110100</code><target id="a" x="0.5" y="0.5" width="2cm" height="2cm"/></layout>`))
	check(t, err)
	check(t, host.SetLayout(t.Context(), layout, false))

	var last paradigm.Frame
	seen := map[float32]int{}
	for frame := range host.Frames() {
		host.Set(remote.State{Trial: 3, Watched: "a"})
		if frame.Time <= last.Time || frame.Time > time.Since(start) {
			t.Fatalf("%+v came after %+v, at %v", frame, last, time.Since(start))
		}
		if last = frame; frame.Trial == 3 && frame.Watched == "a" {
			seen[frame.Levels[0]]++
		}
		if seen[0] >= 10 && seen[1] >= 10 {
			break
		}
	}
	want := paradigm.Viewing{WidthCm: 40, HeightCm: 22.5, DistanceCm: 60}
	if status := host.Status(); status.Err != nil || status.Viewing != want || status.RefreshHz == 0 {
		t.Fatalf("saw the levels %v, and the status is %+v", seen, status)
	}

	check(t, command.Process.Signal(syscall.SIGTERM))
	check(t, command.Wait())
	for range host.Frames() {
		continue
	}
	if err := host.Status().Err; !strings.Contains(err.Error(), "is lost") {
		t.Errorf("after the host ended, the error is %v", err)
	}
}
