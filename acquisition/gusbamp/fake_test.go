package gusbamp

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"fovea/internal/usb"
)

// transcript is a wire that keeps a line for each request.
type transcript []string

func (w *transcript) Send(request uint8, value uint16, payload []byte) {
	*w = append(*w, fmt.Sprintf("%02X(%d)%X", request, value, payload))
}

func (w *transcript) Receive(request uint8, value uint16, size int, _ []byte) {
	*w = append(*w, fmt.Sprintf("%02X(%d) read %d", request, value, size))
}

func (w *transcript) SetAlternate(setting uint16) { *w = append(*w, fmt.Sprint("setting ", setting)) }

// rack is a host with units on one synchronisation cable. It runs on synctest's clock. Scans are
// numbered by the time at which they are taken, so a test can tell what was lost.
type rack struct {
	t     *testing.T
	units []*fakeUnit
	born  time.Time
}

func newRack(t *testing.T, units int) *rack {
	r := &rack{t: t, born: time.Now()}
	for i := range units {
		r.units = append(r.units, &fakeUnit{rack: r, serial: fmt.Sprintf("UB-2009.10.%02d", i+1),
			electrodes: numbered(i)})
	}
	t.Cleanup(func() {
		for _, u := range r.units {
			if u.claimed || u.listening || (u.running && u.failure == nil) {
				t.Errorf("%s was left claimed or running", u.serial)
			}
		}
	})
	return r
}

func (r *rack) now() time.Duration { return time.Since(r.born) }

func (r *rack) serials() (serials []string) {
	for _, u := range r.units {
		serials = append(serials, u.serial)
	}
	return serials
}

// Find puts the units on the bus in reverse, so that their order there is of no use.
func (r *rack) Find(...usb.ID) (found []usb.Position, _ error) {
	for i := range r.units {
		found = append(found, usb.Position(fmt.Sprint("1-", i+1)))
	}
	return found, nil
}

func (r *rack) Open(at usb.Position) (usb.Device, error) {
	found, _ := r.Find()
	u := r.units[len(found)-1-slices.Index(found, at)]
	if u.failure != nil {
		return nil, u.failure
	}
	if u.claimed {
		return nil, usb.ErrBusy
	}
	u.claimed = true
	return u, nil
}

type fakeUnit struct {
	rack                  *rack
	serial                string
	electrodes, generator signal

	failure  error                        // of every call
	refused  string                       // a request that times out
	uncabled bool                         // a slave that gets no clock
	chunk    int                          // bytes in a transfer, if not whole blocks
	damage   func([]byte) ([]byte, error) // sees each transfer
	requests transcript

	claimed, listening, running, sampling, slave bool
	mode, rateHz, block, next                    int
	stopped                                      time.Time
	buffered                                     []byte // outlasts a stop, as in a device's own buffer
}

func (u *fakeUnit) scanAt(at time.Duration) int { return int(at.Seconds() * float64(u.rateHz)) }

func (u *fakeUnit) Send(request uint8, value uint16, payload []byte) error {
	u.requests.Send(request, value, payload)
	if u.failure != nil {
		return u.failure
	}
	if u.requests[len(u.requests)-1] == u.refused {
		return usb.ErrTimeout
	}
	time.Sleep(2 * time.Millisecond)
	switch request {
	case 0xB5:
		u.block = int(value)
	case 0xB6:
		u.rateHz = int(value)
	case 0xCD:
		u.slave = value == 1
	case 0xC2:
		if u.mode = int(value); u.running {
			u.rack.t.Errorf("%s changed mode while running", u.serial)
		}
	case 0xB8:
		u.running, u.sampling, u.stopped = false, false, time.Now()
	case 0xF7:
		u.running = true
		// A slave that starts after its master has missed the first scans.
		master := slices.IndexFunc(u.rack.units, func(m *fakeUnit) bool { return m.running && !m.slave })
		for _, other := range u.rack.units {
			if master >= 0 && other.running && !other.sampling && !other.uncabled {
				other.sampling, other.next = true, u.scanAt(u.rack.now())+1
			}
		}
	}
	return nil
}

func (u *fakeUnit) Receive(request uint8, value uint16, size int) ([]byte, error) {
	u.requests.Receive(request, value, size, nil)
	return description(u.serial)[:size], u.failure
}

func (u *fakeUnit) SetAlternate(setting int) error {
	u.requests.SetAlternate(uint16(setting))
	return u.failure
}

func (u *fakeUnit) Close() { u.claimed = false }

func (u *fakeUnit) Listen(uint8, int, int) (usb.Stream, error) {
	if u.failure != nil {
		return nil, u.failure
	}
	u.listening = true
	return fakeStream{u, time.Now()}, nil
}

type fakeStream struct {
	*fakeUnit
	since time.Time
}

func (s fakeStream) Close() {
	s.listening = false
	if !s.running && time.Since(s.since) > 0 && time.Since(s.stopped) > 20*time.Millisecond {
		s.buffered = nil // the reads have emptied the unit
	}
}

func (s fakeStream) Read(ctx context.Context, dst []byte) ([]byte, error) {
	if s.failure != nil {
		return dst, s.failure
	}
	size := s.chunk
	if size == 0 {
		size = 68 * s.block
	}
	for len(s.buffered) < size {
		wait := time.Hour
		if s.sampling {
			wait = time.Duration(s.next)*time.Second/time.Duration(s.rateHz) - s.rack.now()
		}
		if wait > 0 {
			select {
			case <-ctx.Done():
				return dst, ctx.Err()
			case <-time.After(wait):
			}
		}
		source := s.electrodes
		if s.mode == 2 {
			source = s.generator
		}
		s.buffered = append(s.buffered, source.bytes(s.next, 1)...)
		s.next++
	}
	transfer := slices.Clone(s.buffered[:size])
	s.buffered = s.buffered[size:]
	var err error
	if s.damage != nil {
		transfer, err = s.damage(transfer)
	}
	return append(dst, transfer...), err
}

// atTransfer damages only the n-th transfer.
func atTransfer(n int, damage func([]byte) ([]byte, error)) func([]byte) ([]byte, error) {
	return func(data []byte) ([]byte, error) {
		if n--; n == 0 {
			return damage(data)
		}
		return data, nil
	}
}

func overflow([]byte) ([]byte, error) { return nil, usb.ErrOverflow }
