package emulator

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"
)

// firmware is what differs between boards.
type firmware interface {
	// obey takes one byte from the host, and returns any reply.
	obey(command byte) []byte
	// sample returns a sample's packets and advances the counter.
	sample(microvolts []float32, aux []int) []byte
	isStreaming() bool
	isDriving() bool
}

// Board is an emulated amplifier. Any goroutine may call its methods.
type Board struct {
	t    testing.TB
	port string

	mutex    sync.Mutex
	firmware firmware
	terminal *terminal // nil while unplugged
	muted    bool
	received []byte
	unsent   []byte // what the terminal has had no room for
}

func newBoard(t testing.TB, f firmware) *Board {
	t.Helper()
	skipWithoutTerminals(t)
	b := &Board{t: t, port: filepath.Join(t.TempDir(), "tty"), firmware: f}
	b.Plug()
	var serving sync.WaitGroup
	done := make(chan struct{})
	serving.Go(func() {
		for tick := time.Tick(time.Millisecond); ; {
			select {
			case <-tick:
				b.do(func() {})
			case <-done:
				return
			}
		}
	})
	t.Cleanup(func() {
		close(done)
		serving.Wait()
		b.Unplug()
	})
	return b
}

// do obeys whatever the host has written so far, then acts, then sends what it can.
func (b *Board) do(action func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.terminal != nil {
		for _, command := range b.terminal.read() {
			b.received = append(b.received, command)
			if !b.muted {
				b.emit(b.firmware.obey(command))
			}
		}
	}
	action()
	if b.terminal != nil && len(b.unsent) > 0 {
		b.unsent = b.unsent[b.terminal.write(b.unsent):]
	}
}

func (b *Board) emit(data []byte) {
	if b.terminal != nil && !b.muted {
		b.unsent = append(b.unsent, data...)
	}
}

// Port returns the path to open, which is the same after Unplug and Plug.
func (b *Board) Port() string { return b.port }

// Send emits one sample if the board is streaming. Missing channels are zero. The aux values are a
// Cyton's D11, D12 and D13. It never waits: what the host has not read is queued.
func (b *Board) Send(microvolts []float32, aux ...int) {
	b.do(func() {
		if b.firmware.isStreaming() {
			b.emit(b.firmware.sample(microvolts, aux))
		}
	})
}

// Drop loses n samples, so that only the counter advances. With a Daisy each is two packets.
func (b *Board) Drop(n int) {
	b.do(func() {
		for i := 0; i < n && b.firmware.isStreaming(); i++ {
			b.firmware.sample(nil, nil)
		}
	})
}

// Inject sends any bytes, streaming or not.
func (b *Board) Inject(data []byte) { b.do(func() { b.emit(data) }) }

// Mute makes the board neither hear nor send, as when it is out of range, or ends that.
func (b *Board) Mute(muted bool) { b.do(func() { b.muted = muted }) }

// Received returns every byte that the host has written.
func (b *Board) Received() (data []byte) {
	b.do(func() { data = slices.Clone(b.received) })
	return data
}

// Streaming says whether the board has been started and not stopped.
func (b *Board) Streaming() (streaming bool) {
	b.do(func() { streaming = b.firmware.isStreaming() })
	return streaming
}

// Driving says whether a test current is flowing through any electrode.
func (b *Board) Driving() (driving bool) {
	b.do(func() { driving = b.firmware.isDriving() })
	return driving
}

// Unplug takes the port away. The board has a battery, and goes on as it was.
func (b *Board) Unplug() {
	b.do(func() {
		if b.terminal == nil {
			return
		}
		if err := os.Remove(b.port); err != nil {
			b.t.Errorf("unplugging the emulated board: %v", err)
		}
		b.terminal.close()
		b.terminal, b.unsent = nil, nil
	})
}

// Plug brings the port back.
func (b *Board) Plug() {
	b.do(func() {
		if b.terminal != nil {
			return
		}
		var err error
		if b.terminal, err = openTerminal(b.port); err != nil {
			b.t.Errorf("plugging the emulated board in: %v", err)
		}
	})
}

// appendCounts appends a converter's reading, which clips, as 24 big-endian bits.
func appendCounts(packet []byte, counts float64) []byte {
	n := int32(math.Round(min(max(counts, -0x800000), 0x7FFFFF)))
	return append(packet, byte(n>>16), byte(n>>8), byte(n))
}

// at returns an element, or zero past the end.
func at[T any](values []T, i int) (value T) {
	if i < len(values) {
		return values[i]
	}
	return value
}
