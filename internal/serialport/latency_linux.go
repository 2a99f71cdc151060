package serialport

import (
	"fmt"
	"os"
	"path/filepath"
	"unsafe"

	"golang.org/x/sys/unix"
)

// ShortenLatency sets an FTDI adapter's latency timer to 1 ms. If it cannot, it returns a warning that
// says how. A port with no such timer is left alone.
func (p *Port) ShortenLatency() (warning string) { return p.shortenLatency(ttyClass) }

func (p *Port) shortenLatency(class string) string {
	device, err := filepath.EvalSymlinks(p.name)
	if err != nil {
		device = p.name
	}
	timer := filepath.Join(class, filepath.Base(device), "device", "latency_timer")
	long := func() bool { return latencyWarning(p.name, timer) != "" }
	if long() {
		p.claim.askForLowLatency()
	}
	if long() {
		_ = os.WriteFile(timer, []byte("1"), 0) // the warning tells of a failure
	}
	return latencyWarning(p.name, timer)
}

func latencyWarning(port, timer string) string {
	ms := attribute(timer)
	if ms == "" || ms == "0" || ms == "1" {
		return ""
	}
	return fmt.Sprintf("the latency timer of %s is %s ms, so samples arrive late and in bunches: "+
		"run `echo 1 | sudo tee %s`", port, ms, timer)
}

// askForLowLatency sets the flag that the FTDI driver takes to mean 1 ms. Unlike the timer's file, it
// is open to whoever may use the port.
func (c claim) askForLowLatency() {
	const lowLatency = 1 << 13 // ASYNC_LOW_LATENCY

	// This is struct serial_struct of linux/serial.h, with room to spare after its flags.
	var settings struct {
		_     [4]int32
		flags int32
		_     [16]int64
	}
	request := func(code uintptr) bool {
		_, _, errno := unix.Syscall(unix.SYS_IOCTL, c.file.Fd(), code, uintptr(unsafe.Pointer(&settings)))
		return errno == 0
	}
	if request(unix.TIOCGSERIAL) {
		settings.flags |= lowLatency
		request(unix.TIOCSSERIAL)
	}
}
