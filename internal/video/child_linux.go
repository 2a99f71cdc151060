package video

import "syscall"

// childAttributes keeps the terminal's Ctrl-C from ffmpeg, where it would look like a fault, and
// has the kernel end ffmpeg if this program is killed.
func childAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
