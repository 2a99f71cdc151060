//go:build cgo && !windows

package usb

/*
#include <stdlib.h>
#include <libusb.h>

// A transfer's user_data is set for as long as it is queued.
static void LIBUSB_CALL completed(struct libusb_transfer *t) { t->user_data = NULL; }

static int submit(struct libusb_transfer *t) {
	int result = libusb_submit_transfer(t);
	t->user_data = result == 0 ? t : NULL;
	return result;
}

static struct libusb_transfer *new_read(libusb_device_handle *handle, int endpoint, int type,
		int size) {
	struct libusb_transfer *t = libusb_alloc_transfer(0);
	unsigned char *buffer = calloc(size, 1);
	if (t == NULL || buffer == NULL) {
		libusb_free_transfer(t);
		free(buffer);
		return NULL;
	}
	libusb_fill_bulk_transfer(t, handle, endpoint, buffer, size, completed, NULL, 0);
	t->type = type;
	t->flags = LIBUSB_TRANSFER_FREE_BUFFER;
	return t;
}

static int handle_events(libusb_context *library, int microseconds) {
	struct timeval timeout = {0, microseconds};
	int result = libusb_handle_events_timeout(library, &timeout);
	return result == LIBUSB_ERROR_INTERRUPTED ? 0 : result;
}
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
	"unsafe"
)

const (
	// pollInterval is how soon a waiting Read notices its context. A transfer wakes it at once.
	pollInterval = 20 * time.Millisecond
	// cancelTimeout bounds the wait for the system to hand back cancelled reads.
	cancelTimeout = 2 * time.Second
)

type stream struct {
	device *device
	reads  []*C.struct_libusb_transfer // oldest first, which is the order in which they complete
	// broken is why no more reads are queued. It is returned once the remaining ones have been.
	broken  error
	stalled *C.uchar // the endpoint, if it has halted
}

func newStream(d *device, endpoint, kind uint8, size, depth int) (Stream, error) {
	s := &stream{device: d}
	for range depth {
		err := errors.New("out of memory")
		if read := C.new_read(d.handle, C.int(endpoint), C.int(kind), C.int(size)); read != nil {
			s.reads = append(s.reads, read)
			err = failure(C.submit(read))
		}
		if err != nil {
			s.Close()
			return nil, fmt.Errorf("queueing reads on endpoint 0x%02X: %w", endpoint, err)
		}
	}
	return s, nil
}

func isQueued(read *C.struct_libusb_transfer) bool { return read.user_data != nil }

func (s *stream) queued() (count int) {
	for _, read := range s.reads {
		if isQueued(read) {
			count++
		}
	}
	return count
}

// collect takes in every read that has completed, waiting up to timeout for the first. libusb
// hands over only so many at a call.
func (s *stream) collect(timeout time.Duration) error {
	for ; ; timeout = 0 {
		before := s.queued()
		if err := failure(C.handle_events(s.device.library, C.int(timeout.Microseconds()))); err != nil {
			return err
		}
		if s.queued() == before {
			return nil
		}
	}
}

func (s *stream) Read(ctx context.Context, dst []byte) ([]byte, error) {
	if len(s.reads) == 0 {
		return dst, s.broken
	}
	read := s.reads[0]
	err := s.collect(0)
	for err == nil && isQueued(read) {
		if err = ctx.Err(); err == nil {
			err = s.collect(pollInterval)
		}
	}
	if err == nil {
		err = s.outcome(read)
	}
	if err != nil {
		return dst, err
	}
	dst = append(dst, unsafe.Slice((*byte)(read.buffer), read.actual_length)...)

	if s.broken == nil && s.queued() == 0 {
		s.broken = ErrOverflow
	}
	if s.broken == nil {
		s.broken = failure(C.submit(read))
	}
	s.reads = slices.Delete(s.reads, 0, 1)
	if s.broken == nil {
		s.reads = append(s.reads, read)
	} else {
		C.libusb_free_transfer(read)
	}
	return dst, nil
}

func (s *stream) outcome(read *C.struct_libusb_transfer) error {
	switch read.status {
	case C.LIBUSB_TRANSFER_COMPLETED:
		return nil
	case C.LIBUSB_TRANSFER_OVERFLOW:
		return ErrOverflow
	case C.LIBUSB_TRANSFER_NO_DEVICE:
		return ErrUnplugged
	case C.LIBUSB_TRANSFER_STALL:
		s.stalled = new(read.endpoint)
		return errors.New("the endpoint halted")
	}
	return errors.New("a transfer was damaged")
}

func (s *stream) Close() {
	for _, read := range slices.Backward(s.reads) {
		if isQueued(read) {
			C.libusb_cancel_transfer(read)
		}
	}
	for deadline := time.Now().Add(cancelTimeout); s.queued() > 0 && time.Now().Before(deadline); {
		if s.collect(pollInterval) != nil {
			break
		}
	}
	for _, read := range s.reads {
		if !isQueued(read) { // else the system may still write to it, and leaking it is the lesser harm
			C.libusb_free_transfer(read)
		}
	}
	s.reads = nil
	if s.stalled != nil {
		C.libusb_clear_halt(s.device.handle, *s.stalled) // if this fails, so does the next stream
	}
}
