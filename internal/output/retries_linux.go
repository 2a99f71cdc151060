package output

import (
	"cmp"
	"syscall"

	"golang.org/x/sys/unix"
)

// limitRetries makes the system give a connection up, with what is queued on it, when the other
// computer takes nothing for half a second. By default it may deliver old commands minutes later.
func limitRetries(_, _ string, socket syscall.RawConn) error {
	const limitMs = 500
	var setting error
	err := socket.Control(func(fd uintptr) {
		setting = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_USER_TIMEOUT, limitMs)
	})
	return cmp.Or(err, setting)
}
