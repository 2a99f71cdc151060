package serialport

import (
	"errors"
	"os"
	"strconv"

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

// keepFromChildren marks the serial library's handle to be closed in child processes, which the library
// neglects. A child that held it would keep an unplugged device's name taken.
func (c claim) keepFromChildren() {
	var device, other unix.Stat_t
	if unix.Fstat(int(c.file.Fd()), &device) != nil {
		return
	}
	handles, _ := os.ReadDir("/proc/self/fd")
	for _, handle := range handles {
		fd, err := strconv.Atoi(handle.Name())
		if err == nil && unix.Fstat(fd, &other) == nil &&
			other.Dev == device.Dev && other.Ino == device.Ino {
			unix.CloseOnExec(fd)
		}
	}
}

// File lends a handle on the port, to be passed to a child process. The port stays locked until the
// child has closed it too.
func (p *Port) File() *os.File { return p.claim.file }
