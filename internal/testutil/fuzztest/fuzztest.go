package fuzztest

import (
	"bytes"
	"net"
	"runtime/metrics"
	"slices"
	"sync"
	"testing"
	"time"

	"fovea/acquisition"
)

// Peer is a connection in memory whose other end sends some bytes and hangs up.
type Peer struct {
	net.Conn // nil: it has no addresses
	sends    *bytes.Reader
	piece    int

	mutex sync.Mutex
	heard []byte
}

// NewPeer returns a peer that sends at most so many bytes at a time.
func NewPeer(data []byte, piece int) *Peer { return &Peer{sends: bytes.NewReader(data), piece: piece} }

func (p *Peer) Read(into []byte) (int, error) { return p.sends.Read(into[:min(len(into), p.piece)]) }

func (p *Peer) Write(data []byte) (int, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.heard = append(p.heard, data...)
	return len(data), nil
}

// Heard returns all that was written to the peer.
func (p *Peer) Heard() []byte {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return slices.Clone(p.heard)
}

// Close does nothing, as no call ever waits.
func (*Peer) Close() error { return nil }

// SetDeadline does nothing.
func (*Peer) SetDeadline(time.Time) error { return nil }

// SetReadDeadline does nothing.
func (*Peer) SetReadDeadline(time.Time) error { return nil }

// SetWriteDeadline does nothing.
func (*Peer) SetWriteDeadline(time.Time) error { return nil }

// Allocated returns the bytes that the program has allocated so far.
func Allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// LimitMemory fails a test that allocates more than so many MiB from now to its end.
func LimitMemory(t *testing.T, mib uint64) {
	before := Allocated()
	t.Cleanup(func() {
		if used := (Allocated() - before) >> 20; used > mib {
			t.Errorf("%d MiB were allocated, and %d are allowed", used, mib)
		}
	})
}

// Signal joins an amplifier's blocks.
type Signal struct {
	Times   []time.Duration
	Samples []float32
}

// Add fails the test unless the block keeps the promises of [acquisition.Block].
func (s *Signal) Add(t *testing.T, block acquisition.Block, channels int) {
	t.Helper()
	if len(block.Samples) != channels*len(block.Times) || block.Lost < 0 {
		t.Fatalf("%d values for %d samples, with %d lost", len(block.Samples), len(block.Times), block.Lost)
	}
	for _, at := range block.Times {
		if n := len(s.Times); n > 0 && at <= s.Times[n-1] || at > block.Arrival+time.Millisecond {
			t.Fatalf("sample %d, which arrived at %v, is stamped %v after %v",
				n, block.Arrival, at, s.Times[max(0, n-1):])
		}
		s.Times = append(s.Times, at)
	}
	s.Samples = append(s.Samples, block.Samples...)
}
