package xvfbtest

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

const startTimeout = 30 * time.Second

// start runs Xvfb on a free display, and points DISPLAY at it once it is ready.
func start() (stop func(), err error) {
	// DISPLAY is cleared first so that no test, whatever happens, flickers on a real screen.
	if err := os.Unsetenv("DISPLAY"); err != nil {
		return nil, err
	}
	// Nor does a test keep a real desktop awake.
	for _, bus := range []string{"DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"} {
		if err := os.Setenv(bus, "unix:path="+os.DevNull); err != nil {
			return nil, err
		}
	}
	return startServer(os.Setenv, "Xvfb", "-screen", "0", "1280x720x24")
}

func startServer(setenv func(key, value string) error, program string, arguments ...string,
) (stop func(), err error) {
	server := exec.Command(program,
		append(arguments, "-displayfd", "1", "-nolisten", "tcp", "-noreset")...)
	var complaints bytes.Buffer
	server.Stderr, server.SysProcAttr = &complaints, endWithParent()
	output, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting %s: %w", program, err)
	}
	// Errors in stopping say only that the server has already gone, or was signalled.
	stop = func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	}
	timeout := time.AfterFunc(startTimeout, func() { _ = server.Process.Kill() })
	number, err := bufio.NewReader(output).ReadString('\n')
	timeout.Stop()
	if err == nil {
		err = setenv("DISPLAY", ":"+strings.TrimSpace(number))
	}
	if err != nil {
		stop()
		return nil, fmt.Errorf("waiting for %s to name its display: %w\n%s", program, err, &complaints)
	}
	return stop, nil
}
