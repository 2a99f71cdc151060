package safety

import (
	"errors"
	"fmt"
	"sync/atomic"
)

// ErrStopped is the error of a run that a person ended.
var ErrStopped = errors.New("stopped")

// ErrClosed is the [ErrStopped] of Escape or closing the window, after which nothing more can be shown.
var ErrClosed = fmt.Errorf("%w", ErrStopped)

// ErrFinished is the [ErrStopped] of a free run that the operator ended in the ordinary way.
var ErrFinished error = finished{}

type finished struct{}

func (finished) Error() string { return "finished" }
func (finished) Unwrap() error { return ErrStopped }

// Latch is the one place that STOP passes through. The render loop reads it before every frame, and
// the gate for every command. Any goroutine may use it, and no method waits. The zero value is
// released and disarmed.
type Latch struct {
	// One word holds both facts, so that no race can leave it stopped and armed.
	state atomic.Pointer[latchState]
}

type latchState struct{ stopped error }

var armed = &latchState{}

// Stop ends the flicker and disarms, until [Latch.Release]. The cause must be an [ErrStopped]. It
// reports whether the outputs were armed.
func (l *Latch) Stop(cause error) (wasArmed bool) { return l.state.Swap(&latchState{cause}) == armed }

// Release is for the operator's order to start something, once all earlier work is over.
func (l *Latch) Release() { l.state.Store(nil) }

// Err returns the cause of the stop, or nil while the latch is released.
func (l *Latch) Err() error {
	if state := l.state.Load(); state != nil {
		return state.stopped
	}
	return nil
}

// Arm lets commands out. After a stop it returns that stop's cause.
func (l *Latch) Arm() error {
	l.state.CompareAndSwap(nil, armed)
	return l.Err()
}

// Disarm reports whether the outputs were armed.
func (l *Latch) Disarm() (wasArmed bool) { return l.state.CompareAndSwap(armed, nil) }

// IsArmed reports whether commands are let out.
func (l *Latch) IsArmed() bool { return l.state.Load() == armed }
