package desk

import (
	"context"
	"errors"
	"fmt"
	"time"

	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
	"fovea/render"
)

const monitorsEvery = 5 * time.Second

// Serve carries out orders until the context ends or the operator quits. It fails only if a robot
// did not confirm its last stop.
func (d *Desk) Serve(ctx context.Context) (err error) {
	defer d.open(ctx, false)(&err)
	for d.ctx.Err() == nil {
		if d.rig == nil {
			d.awaitJob()
		} else if err := d.rig.Wait("", func() bool { return len(d.jobs) > 0 }); err != nil {
			d.lose(err)
		}
		select {
		case next := <-d.jobs:
			d.settle(next(d.ctx))
		default:
		}
	}
	return nil
}

// open returns the function that ends the sitting.
func (d *Desk) open(ctx context.Context, isScripted bool) (end func(*error)) {
	d.change(func(*State) {
		d.ctx, d.quit = context.WithCancelCause(ctx)
		d.isScripted = isScripted
	})
	return func(err *error) {
		d.quit(safety.ErrStopped)
		if d.disconnect(); *err == nil && d.closeErr != nil {
			*err = errors.New("an output did not close cleanly")
		}
	}
}

// awaitJob also looks for monitors, which can be done only here and only while there is no window.
func (d *Desk) awaitJob() {
	monitors, _ := render.Monitors() // with no display there are none
	d.mutex.Lock()
	d.monitors = monitors
	d.mutex.Unlock()
	select {
	case next := <-d.jobs:
		d.settle(next(d.ctx))
	case <-d.ctx.Done():
	case <-time.After(monitorsEvery):
	}
}

// settle ends a job. Being stopped is no failure.
func (d *Desk) settle(err error) {
	failure := ""
	if err != nil && !errors.Is(err, safety.ErrStopped) {
		failure = Sentence(err)
		if !d.isScripted {
			d.observer().Alarm(failure)
		}
	}
	d.change(func(s *State) {
		if d.rig != nil && !d.isScripted {
			d.rig.Pause(false)
		}
		if s.Activity, s.Failure = Ready, failure; d.rig == nil {
			s.Activity = Disconnected
		}
	})
}

// lose gives up a session that can show nothing more.
func (d *Desk) lose(err error) {
	if d.disconnect(); d.ctx.Err() != nil {
		return
	}
	failure := Sentence(err)
	if errors.Is(err, safety.ErrClosed) {
		failure = "The participant's window was closed. Connect again to go on."
	}
	d.observer().Alarm(failure)
	d.change(func(s *State) {
		if s.Failure = failure; s.Activity == Ready {
			s.Activity = Disconnected
		}
	})
}

// KeyboardRun stands, in a protocol, for the track driven by keyboard.
const KeyboardRun = "keyboard"

// Follow connects and goes through runs by itself, with the outputs armed in a free run. Stopping a
// free run is its usual end; stopping any other is an error.
func (d *Desk) Follow(ctx context.Context, runs []string, free time.Duration, beforeFree func() error,
) (err error) {
	defer d.open(ctx, true)(&err)
	do := func(activity Activity, work func(context.Context) error) error {
		if err := d.latch.Err(); err != nil { // a protocol is one start, so nothing releases the latch
			return fmt.Errorf("the protocol was %w before its end", err)
		}
		d.change(func(*State) { d.start(activity) })
		err := work(d.ctx)
		d.settle(err)
		return err
	}
	err = do(Connecting, func(context.Context) error { return d.connect(d.options.Setup, runs[0]) })
	for i := 0; err == nil && i < len(runs); i++ {
		if err := d.needModel(runs[i]); err != nil {
			return err
		}
		switch timing := d.options.Timing(d.rig.Layout, ""); runs[i] {
		case paradigm.Calibrate, string(Tune):
			err = do(Calibrating, func(ctx context.Context) error {
				return d.calibrate(ctx, timing, runs[i] == string(Tune))
			})
		case paradigm.Evaluate:
			err = do(Evaluating, func(ctx context.Context) error { return d.evaluate(ctx, timing) })
		case KeyboardRun:
			err = do(InUse, func(ctx context.Context) error { return d.drive(ctx, timing, true, free) })
		case paradigm.Free, session.TrackRun:
			err = do(InUse, func(ctx context.Context) error {
				if err := beforeFree(); err != nil {
					return err
				}
				if err := d.rig.Arm(); err != nil && len(d.rig.Outputs) > 0 {
					d.observer().Alarm("The outputs stay idle: " + err.Error())
				}
				if runs[i] == session.TrackRun {
					return d.drive(ctx, timing, false, free)
				}
				return d.use(ctx, timing, free)
			})
			if runs[i] == paradigm.Free && errors.Is(err, safety.ErrStopped) && d.task == InUse {
				return nil
			}
		}
	}
	return err
}
