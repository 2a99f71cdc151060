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
	server := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset",
		"-screen", "0", "1280x720x24")
	var complaints bytes.Buffer
	server.Stderr, server.SysProcAttr = &complaints, endWithParent()
	output, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting Xvfb: %w", err)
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
		err = os.Setenv("DISPLAY", ":"+strings.TrimSpace(number))
	}
	if err != nil {
		stop()
		return nil, fmt.Errorf("waiting for Xvfb to name its display: %w\n%s", err, &complaints)
	}
	return stop, nil
}
