package guardian

import (
	"os"
	"os/exec"
	"syscall"
)

func again() (*exec.Cmd, error) {
	return &exec.Cmd{
		Path: "/proc/self/exe", // still this program after its file has been replaced
		// Ctrl+Z, and whatever else is sent to the group, must not reach it.
		SysProcAttr: &syscall.SysProcAttr{Setsid: true},
	}, nil
}

// rename sets the name by which pkill and killall know a process. It is "exe" if this fails.
func rename() { _ = os.WriteFile("/proc/self/comm", []byte("guardian"), 0) }
