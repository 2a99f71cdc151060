//go:build unix

package voice

import (
	"os"

	"golang.org/x/sys/unix"
)

// yield lets the frames go before a synthesiser, which takes every core. If it fails, only they suffer.
func yield(process *os.Process) { _ = unix.Setpriority(unix.PRIO_PROCESS, process.Pid, 5) }
