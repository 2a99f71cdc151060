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
	short := func() bool {
		ms := attribute(timer)
		return ms == "" || ms == "1"
	}
	if short() || p.claim.askForLowLatency() && short() || os.WriteFile(timer, []byte("1"), 0) == nil {
		return ""
	}
	return fmt.Sprintf("the latency timer of %s is %s ms, so samples arrive late and in bunches: "+
		"run `echo 1 | sudo tee %s`", p.name, attribute(timer), timer)
}

// askForLowLatency sets the flag that the FTDI driver takes to mean 1 ms. Unlike the timer's file, it
// is open to whoever may use the port.
func (c claim) askForLowLatency() (accepted bool) {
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
	if !request(unix.TIOCGSERIAL) {
		return false
	}
	settings.flags |= lowLatency
	return request(unix.TIOCSSERIAL)
}
