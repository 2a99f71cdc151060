package remote

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"

	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

const frameQueue = 1024

// ErrClosed is the status's error after [Host.Close].
var ErrClosed = errors.New("the connection to the overlay host is closed")

// State is what the host is to show.
type State struct {
	// Trial is 0 for still targets. A new number starts the code at bit 0.
	Trial int
	// Watched comes back in the trial's frames. The others are as in [paradigm.Scene].
	Watched, Alone, Cue, Feedback, Text, Caption string
}

// Status is what is known about the host.
type Status struct {
	Viewing   paradigm.Viewing
	RefreshHz float64 // 0 until measured, and no trial starts before then
	Problem   error   // there is no vsync, so a timer paces the frames
	Warning   string  // what else the operator should know about the display
	// Refusal is why the loaded layout does not flicker: the monitor is too slow for it, or the view
	// has changed so that it is above the flash thresholds.
	Refusal error
	// Frames counts those received since [Dial], Late those that missed their blank, and Dropped
	// those that were lost to a full queue on either side.
	Frames, Late, Dropped int
	Err                   error // the connection has ended
}

// Host is a program that draws the overlay. Any goroutine may call its methods.
type Host struct {
	address string
	conn    net.Conn
	wire    *wire.Conn
	now     func() time.Duration
	running sync.WaitGroup

	frames  chan paradigm.Frame
	wake    chan struct{} // there is a state to send
	layouts chan wire.Layout
	loaded  chan wire.Loaded
	ended   chan struct{}

	loading  sync.Mutex // one layout at a time
	layoutID int

	mutex  sync.Mutex // held only to copy
	state  State
	status Status

	// These belong to the goroutine that receives.
	offset   offset
	targets  int
	lastTime time.Duration
}

// SetLayout returns once the host draws the layout. From then on [Host.Frames] has only frames of that
// layout. It is refused, and the old one stays, if it is above the flash thresholds in the host's view
// and the operator has not accepted that.
func (h *Host) SetLayout(ctx context.Context, layout *paradigm.Layout, acceptFlicker bool) error {
	h.loading.Lock()
	defer h.loading.Unlock()
	h.layoutID++
	request := wire.Layout{ID: h.layoutID, XML: string(layout.XML()), AcceptFlicker: acceptFlicker}
	ctx, cancel := context.WithTimeoutCause(ctx, wire.Patience,
		fmt.Errorf("the overlay host at %s is not drawing: uncover its window", h.address))
	defer cancel()
	for unsent := h.layouts; ; {
		select {
		case unsent <- request:
			unsent = nil
		case reply := <-h.loaded:
			if reply.ID != request.ID {
				continue // the answer to a call that gave up
			}
			if reply.Error != "" {
				return fmt.Errorf("the overlay host refused the layout: %w", hostError(reply.Error))
			}
			return nil
		case <-h.ended:
			return h.Status().Err
		case <-ctx.Done():
			return context.Cause(ctx)
		}
	}
}

// Set says what to show, and neither waits nor allocates. It is also the heartbeat: 300 ms after the
// last call the flicker stops. If the calls then resume, or the host has stalled, the trial starts
// again at bit 0 under the same number, after at least one frame of trial 0.
func (h *Host) Set(state State) {
	h.mutex.Lock()
	h.state = state
	h.mutex.Unlock()
	select {
	case h.wake <- struct{}{}:
	default:
	}
}

// Frames yields each frame that the host shows while it has a layout, and is closed when the connection
// ends. The levels are the receiver's to keep. If too many frames wait, the oldest are dropped.
func (h *Host) Frames() <-chan paradigm.Frame { return h.frames }

// Status returns the latest status. It is never older than a frame already received.
func (h *Host) Status() Status {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.status
}

// Close gives up control, and so takes the overlay off the host's picture.
func (h *Host) Close() error {
	h.end(ErrClosed)
	h.running.Wait()
	return nil
}

// end keeps the first cause.
func (h *Host) end(cause error) {
	if !errors.Is(cause, ErrClosed) {
		cause = fmt.Errorf("the overlay host at %s is lost (%w): check that its program still runs, and "+
			"connect again", h.address, cause)
	}
	h.mutex.Lock()
	isFirst := h.status.Err == nil
	if isFirst {
		h.status.Err = cause
	}
	h.mutex.Unlock()
	if isFirst {
		close(h.ended)
		h.conn.Close()
	}
}

func (h *Host) send() (err error) {
	probes := time.NewTicker(probeEvery)
	defer probes.Stop()
	for err == nil {
		select {
		case <-h.wake:
			h.mutex.Lock()
			state := h.state
			h.mutex.Unlock()
			err = h.wire.Write(wire.TypeState, wire.State(state))
		case layout := <-h.layouts:
			err = h.wire.Write(wire.TypeLayout, layout)
		case <-probes.C:
			err = h.probe()
		case <-h.ended:
			return ErrClosed
		}
	}
	return err
}

func (h *Host) probe() error {
	return h.wire.Write(wire.TypeProbe, wire.Probe{Sent: h.now()})
}
