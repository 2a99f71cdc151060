package emulator

import (
	"fmt"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

// terminal is the board's end of a pseudo-terminal. It never blocks.
type terminal struct {
	board int
	host  int // kept open, so that the terminal outlasts each program that uses it
}

func skipWithoutTerminals(t testing.TB) {
	if _, err := os.Stat("/dev/ptmx"); err != nil {
		t.Skip("emulating a board needs a pseudo-terminal:", err)
	}
}

// openTerminal makes a terminal, and a link to the host's end.
func openTerminal(link string) (*terminal, error) {
	const flags = unix.O_RDWR | unix.O_NOCTTY | unix.O_NONBLOCK | unix.O_CLOEXEC
	board, err := unix.Open("/dev/ptmx", flags, 0)
	if err != nil {
		return nil, err
	}
	t := &terminal{board: board, host: -1}
	if err := t.openHost(link, flags); err != nil {
		t.close()
		return nil, err
	}
	return t, nil
}

func (t *terminal) openHost(link string, flags int) error {
	if err := unix.IoctlSetPointerInt(t.board, unix.TIOCSPTLCK, 0); err != nil {
		return err
	}
	number, err := unix.IoctlGetUint32(t.board, unix.TIOCGPTN)
	if err != nil {
		return err
	}
	path := fmt.Sprint("/dev/pts/", number)
	if t.host, err = unix.Open(path, flags, 0); err != nil {
		return err
	}
	settings, err := unix.IoctlGetTermios(t.host, unix.TCGETS)
	if err != nil {
		return err
	}
	// A real port that is closed echoes nothing. The rest of raw mode is left to the driver.
	settings.Lflag &^= unix.ECHO
	if err := unix.IoctlSetTermios(t.host, unix.TCSETS, settings); err != nil {
		return err
	}
	return os.Symlink(path, link)
}

func (t *terminal) read() (data []byte) {
	var buffer [256]byte
	for {
		n, _ := unix.Read(t.board, buffer[:])
		if n <= 0 {
			return data
		}
		data = append(data, buffer[:n]...)
	}
}

// write returns how many bytes there was room for.
func (t *terminal) write(data []byte) int {
	n, _ := unix.Write(t.board, data)
	return max(n, 0)
}

func (t *terminal) close() {
	_, _ = unix.Close(t.host), unix.Close(t.board)
}
