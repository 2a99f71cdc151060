package control

import (
	"errors"
	"fmt"
	"slices"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/paradigm"
)

// Days lists the participants whose day one order starts.
func (c *Controller) Days() (days Days) {
	all, problems := c.options.DataDir.OwnSetups()
	for _, own := range all {
		if shown, err := c.Preview(&own); err != nil {
			problems = append(problems, fmt.Errorf("the set-up of %s: %w", own.Participant, err))
		} else {
			days.Known = append(days.Known, Day{own.Participant, own.Source, own.LayoutName, shown.Exceeds})
		}
	}
	for _, problem := range problems {
		days.Problems = append(days.Problems, analysis.Sentence(problem))
	}
	return days
}

// startDay connects a participant's own set-up, sees to a model, and begins free use. The order itself
// confirms the flicker. It is called under the lock.
func (c *Controller) startDay(participant string) error {
	if err := c.refusal("setup"); err != nil {
		return err
	}
	// Reading the set-ups takes a while, and a STOP that comes meanwhile must hold.
	stopped := c.latch.Err()
	c.latch.Release()
	all, _ := c.options.DataDir.OwnSetups()
	k := slices.IndexFunc(all, func(s setup.Setup) bool { return s.Participant == participant })
	if k < 0 {
		if stopped != nil {
			c.latch.Stop(stopped)
		}
		return fmt.Errorf("the participant %.100q has no set-up yet: connect them once in Set up",
			participant)
	}
	chosen := all[k]
	chosen.AcceptFlicker = true
	return c.begin("setup", Connecting, func() error {
		if err := c.connectAndSave(chosen); err != nil {
			return err
		}
		if err := c.prepareModel(); err != nil {
			return err
		}
		return c.runUnlessStopped(paradigm.Free)
	})
}

// runUnlessStopped leaves no empty recording after a STOP.
func (c *Controller) runUnlessStopped(name string) error {
	if err := c.latch.Err(); err != nil {
		return err
	}
	_, err := c.Run(name, c.Request(""))
	return err
}

// prepareModel calibrates unless the last model is fit for use, since the carer may leave.
func (c *Controller) prepareModel() error {
	isUsable := func() bool {
		state, _ := c.State()
		return state.Calibration != nil && state.Calibration.Grade != poor
	}
	if isUsable() && c.latch.Err() == nil {
		c.change(func(*State) { c.start(InUse) })
		check := c.verified
		if len(c.session.Layout.Pages) > 0 { // with pages no model can be learnt in use
			check = c.verify
		}
		_, err := check(task.Task{Model: task.NeedsModel}, c.currentModel())
		if !errors.Is(err, decode.ErrUnfit) {
			return err
		}
		c.change(func(*State) { c.forgetModel() })
		c.observer.Notice("The participant's last model does not fit today, so Fovea calibrates.")
	}
	if err := c.runUnlessStopped(paradigm.Calibrate); err != nil || isUsable() {
		return err
	}
	return errors.New("the calibration is too poor to leave the participant with: check the electrodes " +
		"under Signal, and calibrate again")
}
