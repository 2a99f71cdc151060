package output

import (
	"syscall"

	"golang.org/x/sys/windows"
)

// limitRetries makes the system give a connection up, with what is queued on it, when the other
// computer does not answer for a second. That is the least that every Windows can be told.
func limitRetries(_, _ string, socket syscall.RawConn) error {
	const limitSeconds = 1
	return socket.Control(func(fd uintptr) {
		// Wine lacks the option, and a link without it is still of use.
		_ = windows.SetsockoptInt(windows.Handle(fd), windows.IPPROTO_TCP, windows.TCP_MAXRT, limitSeconds)
	})
}
