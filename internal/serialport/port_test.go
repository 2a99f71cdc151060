package serialport

import (
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/errtest"
)

// openQuiet returns a port with a stopped board at its other end.
func openQuiet(t *testing.T) (*Port, *emulator.Board) {
	t.Helper()
	board := emulator.NewUnicorn(t, emulator.UnicornOptions{})
	port, err := Open(board.Port())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { port.Close() })
	return port, board
}

func TestEveryByteCrossesUnchanged(t *testing.T) {
	port, board := openQuiet(t)
	all := make([]byte, 256)
	for i := range all {
		all[i] = byte(i)
	}
	board.Inject(all)
	var got []byte
	err := port.Await(t.Context(), 5*time.Second, func(data []byte) bool {
		got = append(got, data...)
		return len(got) >= len(all)
	})
	if err != nil || !bytes.Equal(got, all) {
		t.Errorf("read % X, %v", got, err)
	}
	if _, err := port.Write(all); err != nil || !bytes.Equal(board.Received(), all) {
		t.Errorf("wrote % X, %v", board.Received(), err)
	}
}

func TestWaitingEnds(t *testing.T) {
	port, _ := openQuiet(t)
	if n, err := port.Read(make([]byte, 1), time.Millisecond); n != 0 || err != nil {
		t.Errorf("a silent port gave %d bytes and %v", n, err)
	}
	never := func([]byte) bool { return false }
	if err := port.Await(t.Context(), time.Millisecond, never); !errors.Is(err, ErrTimeout) {
		t.Errorf("past the limit: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	err := port.Await(ctx, time.Hour, func([]byte) bool { cancel(); return false })
	if !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: %v", err)
	}
}

func TestAPortHasOneUser(t *testing.T) {
	port, board := openQuiet(t)
	_, err := Open(board.Port())
	errtest.Says(t, err, board.Port(), "busy", "close the other program")
	if err := errors.Join(port.Close(), port.Close()); err != nil {
		t.Fatal(err)
	}
	again, err := Open(board.Port())
	if err != nil {
		t.Fatal(err)
	}
	again.Close()
}

func TestAnUnpluggedPortSaysSo(t *testing.T) {
	port, board := openQuiet(t)
	board.Unplug()
	_, err := port.Read(make([]byte, 1), time.Second)
	errtest.Says(t, err, board.Port(), "is gone")
	_, err = port.Write([]byte{1})
	errtest.Says(t, err, board.Port(), "is gone")
	_, err = Open(board.Port())
	errtest.Says(t, err, "no serial port "+board.Port(), "fovea list")
}

func TestOpenExplainsItsRefusal(t *testing.T) {
	_, err := Open("")
	errtest.Says(t, err, "no serial port is named")
	// Root may open anything, so the system's refusal is handed in.
	errtest.Says(t, explain("/dev/ttyUSB0", &fs.PathError{Err: fs.ErrPermission}),
		"/dev/ttyUSB0", "dialout")

	file := filepath.Join(t.TempDir(), "notes.txt")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err = Open(file)
	errtest.Says(t, err, file, "not a serial port")
}
