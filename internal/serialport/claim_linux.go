package serialport

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// claim is a second handle on the port, which holds a lock. The terminal's own exclusive mode does
// not keep root out, and the serial library does not lend its handle for other requests.
type claim struct{ file *os.File }

func newClaim(name string) (claim, error) {
	file, err := os.OpenFile(name, os.O_RDWR|unix.O_NOCTTY|unix.O_NONBLOCK, 0)
	if err == nil {
		if err = unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB); err != nil {
			file.Close()
		}
	}
	if errors.Is(err, unix.EBUSY) || errors.Is(err, unix.EWOULDBLOCK) {
		err = errBusy
	}
	return claim{file}, err
}

func (c claim) release() { c.file.Close() }
