package amplifier

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync/atomic"
	"time"

	"fovea/acquisition"
)

const retryEvery = 500 * time.Millisecond

// Opener connects to a device.
type Opener func(context.Context) (acquisition.Source, error)

// reconnecting is a source that opens its device again whenever it fails.
type reconnecting struct {
	open    Opener
	alarm   func(text string)
	info    acquisition.Info
	current acquisition.Source // nil while there is no connection

	last    time.Duration // of the last sample passed on
	hasAny  bool
	isFresh bool // until the present connection has given a sample
	told    string
	fault   atomic.Pointer[error]
}

// KeepConnected opens a device. When it fails later, Read raises an alarm and waits until it is back
// with the same channels. The time without it is a marked gap.
func KeepConnected(
	ctx context.Context, open Opener, alarm func(text string),
) (acquisition.Source, error) {
	source, err := open(ctx)
	if err != nil {
		return nil, err
	}
	return &reconnecting{open: open, alarm: alarm, info: source.Info(), current: source}, nil
}

func (r *reconnecting) Info() acquisition.Info { return r.info }

func (r *reconnecting) Read(ctx context.Context) (acquisition.Block, error) {
	for {
		if r.current == nil {
			if err := r.reconnect(ctx); err != nil {
				return acquisition.Block{}, err
			}
		}
		block, err := r.current.Read(ctx)
		switch {
		case err == nil:
			block = r.continuing(block)
			if len(block.Times) > 0 {
				return block, nil
			}
		case ctx.Err() != nil || err == io.EOF: //nolint:errorlint // a wrapped EOF is a cut connection
			return block, err
		default:
			r.tell(err)
			_ = r.Close() // a device that is gone cannot be stopped
		}
	}
}

func (r *reconnecting) reconnect(ctx context.Context) error {
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(retryEvery):
		}
		source, err := r.open(ctx)
		if err == nil {
			info := source.Info()
			if info.RateHz == r.info.RateHz && slices.Equal(info.Channels, r.info.Channels) {
				r.current, r.isFresh = source, true
				return nil
			}
			err = errors.Join(fmt.Errorf("it is back with other channels or another rate (%d at %g Hz): "+
				"set it up as before", len(info.Channels), info.RateHz), source.Close())
		}
		if ctx.Err() == nil {
			r.tell(err)
		}
	}
}

// Fault returns why a source from [KeepConnected] last failed, or nil if it has given a sample since.
// Any goroutine may call it.
func Fault(source acquisition.Source) error {
	if r, isKept := source.(*reconnecting); isKept {
		if fault := r.fault.Load(); fault != nil {
			return *fault
		}
	}
	return nil
}

func (r *reconnecting) tell(err error) {
	r.fault.Store(&err)
	if err.Error() != r.told {
		r.told = err.Error()
		r.alarm(fmt.Sprintf("The amplifier is gone, and Fovea keeps trying to reach it: %v.", err))
	}
}

// continuing makes the first block of a new connection follow on from the old one's last.
func (r *reconnecting) continuing(block acquisition.Block) acquisition.Block {
	if r.isFresh && r.hasAny {
		old, _ := slices.BinarySearch(block.Times, r.last+1)
		block.Times, block.Samples = block.Times[old:], block.Samples[old*len(r.info.Channels):]
		if len(block.Times) == 0 {
			return block
		}
		gap := block.Times[0] - r.last
		block.Lost += max(0, int(math.Round(gap.Seconds()*r.info.RateHz))-1)
		r.alarm(fmt.Sprintf("The amplifier is back, after a gap of %.1f s.", gap.Seconds()))
	}
	r.fault.Store(nil)
	r.last, r.hasAny, r.isFresh, r.told = block.Times[len(block.Times)-1], true, false, ""
	return block
}

func (r *reconnecting) Close() error {
	if r.current == nil {
		return nil
	}
	source := r.current
	r.current = nil
	return source.Close()
}
