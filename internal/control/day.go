package control

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/freeuse"
	"fovea/internal/safety"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/paradigm"
	"fovea/render"
)

// A failed run is tried again after firstRetry, and then ever more slowly, since each try leaves a
// recording. A run that lasted lastRetry was no failed try.
const firstRetry, lastRetry = 2 * time.Second, time.Minute

// keepInUse does free runs until one is stopped or its time is up. Between them it calibrates if the
// participant asks, and on a layout with a page of rest it gets over a failure.
func (c *Controller) keepInUse(t task.Task, request task.Request) (result task.Result, err error) {
	_, canRest := c.session.Layout.FindRole(paradigm.Resting)
	canRest = canRest && c.session.IsLive() // nobody is stranded in a replay, so it rings no bell
	clock, length := c.session.Clock, request.Length
	end, pause := clock.Now()+length, firstRetry
	isTimeUp := func() bool { return length > 0 && clock.Now() >= end }
	for hasBegun := false; ; request.Model = nil {
		began := clock.Now()
		result, err = c.runOnce(t, request)
		hasBegun = hasBegun || result.Recording != ""
		if clock.Now()-began > lastRetry {
			pause = firstRetry
		}
		switch {
		case err == nil && result.AsksToCalibrate:
			request.Start = c.recalibrate(request)
		case err == nil, errors.Is(err, safety.ErrStopped), !canRest, !hasBegun, c.ctx.Err() != nil:
			return result, err
		default:
			if err := c.recover(err, pause, isTimeUp); err != nil {
				return result, err
			}
			request.Start, pause = freeuse.Start{IsResting: true}, min(2*pause, lastRetry)
		}
		if isTimeUp() {
			return result, nil
		} else if length > 0 {
			request.Length = end - clock.Now()
		}
	}
}

// recalibrate keeps the model in use unless the new one is fit for use. The next run meets any failure
// that lasts.
func (c *Controller) recalibrate(request task.Request) freeuse.Start {
	s := c.session
	c.observer.Notice("The participant has asked for a new calibration.")
	c.change(func(state *State) { request.Training.LeaveOut = state.LeftOut })
	result, err := task.Recalibrate(s, request, func(model *decode.Model) bool {
		return judgeCalibration(model, "", s.Layout, s.Display.Status().Viewing).Grade != poor
	})
	if err == nil {
		t, _ := task.Find(paradigm.Calibrate)
		c.takeIn(t, result, nil)
		c.options.Terminal.Finished(result, s.Info.Simulated)
		return freeuse.Start{Status: freeuse.Calibrated}
	}
	if !errors.Is(err, safety.ErrStopped) {
		c.observer.Alarm("The participant's calibration failed, so the old model stays in use. " +
			analysis.Sentence(err))
	}
	return freeuse.Start{Status: freeuse.NotCalibrated}
}

// recover calls for help, and waits until a run can begin again. It fails only with STOP, or with the
// failure itself when the time is up.
func (c *Controller) recover(failure error, pause time.Duration, isTimeUp func() bool) error {
	c.session.Disarm()
	text := analysis.Sentence(failure)
	c.alarmOf(failure, text+" Fovea keeps trying to go on by itself.")
	c.bell.RingForFault("The participant cannot choose or call. " + text)
	c.change(func(s *State) { s.Recovering = text })
	defer c.change(func(s *State) { s.Recovering = "" })
	defer c.bell.WithdrawFaults()
	isGivenUp := func() bool { return c.latch.Err() != nil || c.ctx.Err() != nil || isTimeUp() }
	monitor := c.session.MonitorName()
	for !isGivenUp() {
		if c.session == nil {
			c.reconnect(monitor)
		} else if err := c.awaitSignal(pause, isGivenUp); err == nil && !isGivenUp() {
			return nil
		} else if err != nil && !errors.Is(err, safety.ErrStopped) {
			c.disconnect()
		}
	}
	return cmp.Or(c.latch.Err(), context.Cause(c.ctx), failure)
}

// awaitSignal tells the participant of the failure for a pause at least, and until samples come.
func (c *Controller) awaitSignal(pause time.Duration, isGivenUp func() bool) error {
	s := c.session
	until := s.Clock.Now() + pause
	return c.wait(freeuse.Failed, func() bool {
		return isGivenUp() || s.Clock.Now() >= until && s.HasSignal()
	})
}

// reconnect tries once. It never opens the window on another monitor than the participant's.
func (c *Controller) reconnect(monitor string) {
	var chosen setup.Setup
	c.change(func(s *State) { chosen, s.Activity = s.Setup, Connecting })
	select {
	case <-c.ctx.Done():
		return
	case <-time.After(firstRetry):
	}
	if monitor != "" {
		monitors, _ := render.Monitors() // with no display there are none
		k := slices.IndexFunc(monitors, func(m render.Monitor) bool { return m.Name == monitor })
		if k < 0 || k+1 != max(1, chosen.Monitor) {
			return
		}
	}
	if err := c.connect(chosen, true); err != nil {
		c.disconnect()
		c.change(func(s *State) { s.Recovering = analysis.Sentence(err) })
	}
}

// wait shows a text over still targets, with the state of any call, until a condition holds.
func (c *Controller) wait(text string, until func() bool) error {
	s := c.session
	_, before := c.bell.Calls()
	status := func() string {
		if open, acknowledged := c.bell.Calls(); len(open) > 0 {
			return freeuse.Calling
		} else if acknowledged != before {
			return freeuse.CallHeard
		}
		return ""
	}
	for shown, isOver := status(), false; !isOver; shown = status() {
		s.Display.SetStatus(shown, shown == freeuse.Calling)
		hasChanged := func() bool {
			isOver = until()
			return isOver || status() != shown
		}
		if err := s.Wait(text, hasChanged); err != nil {
			return err
		}
	}
	return nil
}
