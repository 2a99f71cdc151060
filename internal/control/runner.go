package control

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/safety"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/paradigm"
)

// Request returns the options' way of doing a task, at a preset's lengths.
func (c *Controller) Request(preset string) task.Request {
	return task.Request{
		Timing: c.options.Timing(c.session.Layout, preset), Training: c.options.Training,
		Writing: c.options.Writing,
	}
}

// Run does a task, takes in its result and writes its report. Unless the request has a model, it gets
// the one in use. Only the main goroutine may call it: for an order, or in the script of
// [Controller.Follow].
func (c *Controller) Run(name string, request task.Request) (result task.Result, err error) {
	t, _ := task.Find(name)
	if c.session == nil {
		return result, errors.New("the connection was lost before the run could begin")
	}
	c.isToArm = c.isScripted
	if name == paradigm.Free {
		result, err = c.keepInUse(t, request)
	} else {
		result, err = c.runOnce(t, request)
	}
	c.latch.Disarm()
	if result.Recording != "" && !c.options.NoReports && c.ctx.Err() == nil && c.session != nil {
		c.reportOn(result.Recording)
	}
	return result, err
}

func (c *Controller) runOnce(t task.Task, request task.Request) (result task.Result, err error) {
	s := c.session
	request.Writing.NoChime = c.isMute()
	c.change(func(state *State) {
		c.start(Activity(t.Purpose))
		state.OnTrack, request.Training.LeaveOut = t.Driver, state.LeftOut
		request.Model, request.Writing.Draft = cmp.Or(request.Model, c.model), c.draft
	})
	if t.Model == task.NoModel {
		request.Model = nil
	}
	if err := c.checkNeed(t, request.Model); err != nil {
		return result, err
	}
	if request.Model, err = c.verified(t, request.Model); err != nil {
		c.takeIn(t, result, err)
		return result, err
	}
	if t.Commands() {
		c.tellIgnored()
	}
	if c.isToArm && t.Commands() && len(s.Outputs) > 0 {
		c.isToArm = false
		if err := s.Arm(); err != nil && c.latch.Err() == nil {
			c.observer.Alarm("The outputs stay idle: " + err.Error())
		}
	}
	result, err = t.Run(s, request)
	c.options.Log.Info("task", "name", t.Name, "recording", filepath.Base(result.Recording), "error", err)
	c.takeIn(t, result, err)
	c.options.Terminal.Finished(result, s.Info.Simulated)
	return result, err
}

// checkNeed refuses a protocol's task that cannot do without a model.
func (c *Controller) checkNeed(t task.Task, model *decode.Model) error {
	const remedy = "pass --model, or begin --protocol with calibrate"
	switch {
	case model == nil && t.Model == task.NeedsModel:
		return setup.Mistakef("the run %s needs a model: %s", t.Name, remedy)
	case model == nil && t.Model == task.MayLearn && c.cannotLearn != nil:
		// The error itself ends in a remedy for decode.
		return setup.Mistakef("%v: %s", cmp.Or(errors.Unwrap(c.cannotLearn), c.cannotLearn), remedy)
	}
	return nil
}

// takeIn brings the state up to date with a task's result.
func (c *Controller) takeIn(t task.Task, result task.Result, err error) {
	report, shown := reportAddress(result.Recording), c.session.Display.Shown()
	models := c.options.DataDir.Models(c.session.Participant)
	c.change(func(s *State) {
		s.EarlierModels, s.OnTrack = models, ""
		if errors.Is(err, decode.ErrNoResponse) {
			// An earlier model must not pass for the result of this calibration. It can be loaded again.
			c.forgetModel()
		}
		if result.Model != nil {
			c.takeModel(result)
		}
		if result.Tuned != nil {
			s.Calibration.Name = fmt.Sprintf("tuned to %g bit/s", result.Tuned.BitRate)
			s.Setup.UseTuned(result.Tuned)
		}
		if result.Evaluation != nil {
			s.Evaluation, c.hasUsed = judgeEvaluation(*result.Evaluation), false
			s.Evaluation.Report = report
			s.Evaluation.allowForLate(shown.LateFrames, shown.Frames)
		}
		c.hasUsed = c.hasUsed || t.Name == paradigm.Free
		if t.Name == paradigm.Free && !s.Setup.IsReplay() {
			c.draft = result.Draft
		}
	})
	if drive := result.Drive; drive != nil && drive.Seconds > 0 {
		c.change(func(s *State) { s.Drives = append(slices.Clip(s.Drives), Drive{*drive, report}) })
		c.addEntry("notice", fmt.Sprintf("The %s drove %v.", t.Driver, drive))
	}
	if result.Tuned != nil && !c.isScripted {
		state, _ := c.State()
		c.saveSetup(state.Setup)
	}
}

// Follow connects for a first task, and leaves the choice of tasks to a script. That is one start, so
// after STOP none of them begins. The outputs are armed wherever commands count.
func (c *Controller) Follow(ctx context.Context, first string, script func() error) (err error) {
	defer c.open(ctx, true)(&err)
	t, _ := task.Find(first)
	c.change(func(*State) { c.start(Connecting) })
	if err := c.connect(c.options.Setup, t.Purpose != task.Calibration); err != nil {
		return err
	}
	return script()
}

// Protocol follows a list of tasks. It calls beforeCommands ahead of each in which commands count.
// Stopping a free run is its usual end; stopping any other is an error.
func (c *Controller) Protocol(
	ctx context.Context, names []string, length time.Duration, beforeCommands func() error,
) error {
	return c.Follow(ctx, names[0], func() error {
		for _, name := range names {
			t, _ := task.Find(name)
			err := c.checkNeed(t, c.currentModel())
			if stopped := c.latch.Err(); stopped != nil {
				err = fmt.Errorf("%w before the run %s", stopped, name)
			} else if err == nil && t.Commands() {
				err = beforeCommands()
			}
			if err != nil {
				return err
			}
			request := c.Request("")
			request.Length = length
			if _, err := c.Run(name, request); name == paradigm.Free && errors.Is(err, safety.ErrStopped) {
				return nil
			} else if err != nil {
				return err
			}
		}
		return nil
	})
}
