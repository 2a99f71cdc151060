package guardian

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

func again() (*exec.Cmd, error) {
	path, err := os.Executable()
	// With no console, it gets no Ctrl+C and outlives the closing of ours.
	const apart = windows.DETACHED_PROCESS | windows.CREATE_NEW_PROCESS_GROUP
	return &exec.Cmd{Path: path, SysProcAttr: &syscall.SysProcAttr{CreationFlags: apart}}, err
}

// rename does nothing: a process has the name of its file.
func rename() {}
