package control

import (
	"context"
	"errors"
	"runtime"
	"time"

	"fovea/internal/analysis"
	"fovea/internal/freeuse"
	"fovea/internal/safety"
	"fovea/internal/version"
	"fovea/render"
)

const monitorsEvery = 5 * time.Second

// Serve carries out orders, on the main goroutine, until the context ends or the operator quits. It
// fails only if a robot did not confirm its last stop.
func (c *Controller) Serve(ctx context.Context) (err error) {
	defer c.open(ctx, false)(&err)
	for c.ctx.Err() == nil {
		if c.session == nil {
			c.awaitJob()
		} else if err := c.wait(c.idleText(), func() bool { return len(c.jobs) > 0 }); err != nil {
			c.lose(err)
		}
		select {
		case next := <-c.jobs:
			c.settle(next())
		default:
		}
	}
	return nil
}

// open returns the function that closes what is open.
func (c *Controller) open(ctx context.Context, isScripted bool) (end func(*error)) {
	c.change(func(*State) {
		c.ctx, c.quit = context.WithCancelCause(ctx)
		c.isScripted = isScripted
	})
	c.options.Log.Info("start", "version", version.Commit(), "system", runtime.GOOS, "scripted",
		isScripted)
	context.AfterFunc(c.ctx, func() { c.latch.Stop(safety.ErrStopped) }) // as by a signal
	c.sounding.Go(c.soundCalls)
	return func(err *error) {
		defer c.sounding.Wait()
		defer func() { c.options.Log.Info("end", "error", *err) }()
		c.quit(safety.ErrStopped)
		c.disconnect()
		if *err == nil && c.closeErr != nil {
			*err = errors.New("an output did not close cleanly")
		}
	}
}

// idleText tells a participant who was using Fovea why nothing flickers.
func (c *Controller) idleText() string {
	if view := c.session.Display.View(); view.State != nil && view.State.Still != nil {
		return freeuse.Stopped
	}
	return ""
}

// awaitJob also looks for monitors, which can be done only here and only while there is no window.
func (c *Controller) awaitJob() {
	monitors, _ := render.Monitors() // with no display there are none
	c.mutex.Lock()
	c.monitors = monitors
	c.mutex.Unlock()
	select {
	case next := <-c.jobs:
		c.settle(next())
	case <-c.ctx.Done():
	case <-time.After(monitorsEvery):
	}
}

// settle ends a job. Being stopped is no failure.
func (c *Controller) settle(err error) {
	failure := ""
	if err != nil && !errors.Is(err, safety.ErrStopped) {
		failure = analysis.Sentence(err)
		c.alarmOf(err, failure)
	}
	c.change(func(s *State) {
		s.Activity, s.Failure = Disconnected, failure
		if c.session != nil {
			s.Activity = Ready
			c.session.Display.Paused.Store(false)
		}
	})
}

// lose gives up a session that can show nothing more.
func (c *Controller) lose(err error) {
	c.disconnect()
	if c.ctx.Err() != nil {
		return
	}
	failure := analysis.Sentence(err)
	if errors.Is(err, safety.ErrClosed) {
		failure = "The participant's window was closed. Connect again to go on."
	}
	c.alarmOf(err, failure)
	c.change(func(s *State) {
		s.Failure = failure
		if s.Activity == Ready {
			s.Activity = Disconnected
		}
	})
}

// alarmOf leaves out a lost monitor, whose alarm the display has raised.
func (c *Controller) alarmOf(err error, text string) {
	if !errors.Is(err, render.ErrMonitorLost) {
		c.observer.Alarm(text)
	}
}
