package remote

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"

	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

// maxFrameAge is far beyond any queue, and keeps sums of times from overflowing.
const maxFrameAge = 24 * time.Hour

// receive handles one message. Onsets are passed over, since they follow from the frames.
func (h *Host) receive() (kind string, err error) {
	kind, err = h.wire.Read(wire.MaxBytes)
	switch {
	case errors.Is(err, io.EOF):
		err = errors.New("it closed the connection")
	case err != nil:
	case kind == wire.TypeError:
		err = h.readError()
	case kind == wire.TypeProbe:
		err = h.readProbe()
	case kind == wire.TypeStatus:
		err = h.readStatus()
	case kind == wire.TypeLoaded:
		err = h.readLoaded()
	case kind == wire.TypeFrame:
		err = h.readFrame()
	}
	return kind, err
}

func (h *Host) readError() error {
	var refusal wire.Error
	if err := h.wire.Decode(&refusal); err != nil {
		return err
	}
	return errors.New(printable(refusal.Message))
}

func (h *Host) readProbe() error {
	returned := h.now()
	var probe wire.Probe
	if err := h.wire.Decode(&probe); err != nil {
		return err
	}
	h.offset.add(probe.Sent, probe.Time, returned)
	return nil
}

func (h *Host) readStatus() error {
	var s wire.Status
	if err := h.wire.Decode(&s); err != nil {
		return err
	}
	viewing := paradigm.Viewing{WidthCm: s.WidthCm, HeightCm: s.HeightCm, DistanceCm: s.DistanceCm}
	if err := wire.CheckViewing(viewing); err != nil {
		return err
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.status.Viewing, h.status.RefreshHz = viewing, max(0, s.RefreshHz)
	h.status.Warning = printable(s.Warning)
	h.status.Problem, h.status.Refusal = hostError(s.Problem), hostError(s.Refusal)
	return nil
}

func (h *Host) readLoaded() error {
	var reply wire.Loaded
	if err := h.wire.Decode(&reply); err != nil {
		return err
	}
	if reply.Error == "" {
		h.targets = len(reply.Targets)
		for discard(h.frames) {
			continue
		}
	}
	discard(h.loaded)
	h.loaded <- reply
	return nil
}

func (h *Host) readFrame() error {
	var f wire.Frame
	if err := h.wire.Decode(&f); err != nil {
		return err
	}
	if err := f.Check(h.targets); err != nil {
		return err
	}
	// A better offset must not date a frame before the last one, or in the future.
	at := min(f.Time+h.offset.value, h.now())
	if at < h.now()-maxFrameAge {
		return fmt.Errorf("it sent a frame that is over %v old", maxFrameAge)
	}
	if h.Status().Frames > 0 {
		at = max(at, h.lastTime+1)
	}
	h.lastTime = at
	if len(h.frames) == cap(h.frames) && discard(h.frames) {
		f.Dropped++
	}
	h.mutex.Lock()
	h.status.Frames++
	h.status.Dropped += f.Dropped
	if f.Late {
		h.status.Late++
	}
	h.mutex.Unlock()
	h.frames <- paradigm.Frame{
		Time: at, Blank: f.Blank, Trial: f.Trial, Bit: f.Bit, Levels: f.Levels, Watched: f.Watched,
	}
	return nil
}

// discard takes the oldest item off a queue, if there is one.
func discard[T any](queue chan T) bool {
	select {
	case <-queue:
		return true
	default:
		return false
	}
}

// hostError returns nil for no text.
func hostError(text string) error {
	if text == "" {
		return nil
	}
	return errors.New(printable(text))
}

// printable keeps a peer's text from flooding or steering a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, fmt.Sprintf("%.1000s", text))
}
