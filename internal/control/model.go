package control

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/session"
	"fovea/internal/task"
	"fovea/paradigm"
)

func (c *Controller) currentModel() *decode.Model {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.model
}

// adopt puts a model in use, with the recording that it came from if that is known. It is called under
// the lock.
func (c *Controller) adopt(model *decode.Model, name, recording string) {
	c.forgetModel()
	c.model, c.calibration = model, recording
	c.state.Calibration = judgeCalibration(model, name, c.layout(), c.viewing())
	if recording != "" {
		c.state.Calibration.Report = reportAddress(recording)
	}
}

// viewing is the session's, or the zero value before there is one. It is called under the lock.
func (c *Controller) viewing() paradigm.Viewing {
	if c.session == nil {
		return paradigm.Viewing{}
	}
	return c.session.Display.Status().Viewing
}

// layout is the session's, or nil before there is one. It is called under the lock.
func (c *Controller) layout() *paradigm.Layout {
	if c.session == nil {
		return nil
	}
	return c.session.Layout
}

func (c *Controller) forgetModel() {
	c.model, c.calibration, c.hasUsed, c.verifiedOn = nil, "", false, nil
	c.state.Calibration, c.state.Evaluation = nil, nil
}

// resume takes up the newest of the participant's models that fits the connection. A person's never
// serves the virtual participant, nor the other way round.
func (c *Controller) resume(models []datadir.File) {
	s := c.session
	for _, stored := range models {
		model, err := datadir.LoadModel(stored.Path)
		if err != nil {
			c.observer.Notice("An earlier model is passed over: " + err.Error())
		} else if model.Simulated() == s.Info.Simulated && fits(model, s) == nil {
			c.change(func(state *State) {
				c.adopt(model, stored.Name, datadir.CalibrationOf(stored.Path))
				state.Calibration.Resumed = true
			})
			c.observer.Notice(fmt.Sprintf("Starting from this participant's last model, %s. To do without "+
				"it, pass --afresh or press Start afresh on the page.", stored.Name))
			return
		}
	}
}

// takeModel puts a task's model in use, under the lock. An adapted one keeps the calibration and the
// evaluation of the one that it came from.
func (c *Controller) takeModel(result task.Result) {
	name := filepath.Base(datadir.ModelOf(result.Recording))
	switch {
	case result.IsCalibration:
		c.adopt(result.Model, name, result.Recording)
	case c.model == nil:
		c.adopt(result.Model, name, "")
	default:
		adapted := *c.state.Calibration
		adapted.Name, adapted.Resumed = name, false
		c.model, c.state.Calibration = result.Model, &adapted
	}
	c.verifiedOn = c.session
}

// verified returns a model that may give commands: checked first, if it was not made on this
// connection. For one that fails it returns none, if the task can learn its own.
func (c *Controller) verified(t task.Task, model *decode.Model) (*decode.Model, error) {
	s := c.session
	var isInUse, isVerified bool
	c.change(func(*State) { isInUse, isVerified = model == c.model, c.verifiedOn == s })
	if !isInUse || model == nil || isVerified || !task.NeedsVerifying(s) {
		return model, nil
	}
	return c.verify(t, model)
}

func (c *Controller) verify(t task.Task, model *decode.Model) (*decode.Model, error) {
	s := c.session
	model, err := task.Verify(s, model)
	switch {
	case err == nil:
		c.change(func(*State) { c.model, c.verifiedOn = model, s })
	case errors.Is(err, decode.ErrUnfit) && t.Model == task.MayLearn && c.cannotLearn == nil:
		c.change(func(*State) { c.forgetModel() })
		c.observer.Alarm(analysis.Sentence(err) + " Fovea learns afresh: let the participant look at one " +
			"target after another. If no command comes, check the cap and calibrate again.")
		return nil, nil //nolint:nilnil // no model is one that is to be learnt
	case errors.Is(err, decode.ErrUnfit):
		err = fmt.Errorf("%w: try once more, or check the cap and calibrate again", err)
	}
	return model, err
}

func (c *Controller) loadModel(name string) (err error) {
	s := c.Session()
	if s == nil {
		return errors.New("connect the amplifier first")
	}
	models := c.options.DataDir.Models(s.Participant)
	k := slices.IndexFunc(models, func(stored datadir.File) bool { return stored.Name == name })
	if k < 0 {
		return fmt.Errorf("this participant has no model %.80q", name)
	}
	path := models[k].Path
	model, err := datadir.LoadModel(path)
	if err == nil {
		err = fits(model, s)
	}
	if err != nil {
		return err
	}
	c.change(func(*State) {
		if reason := c.busyReason(); reason != "" || c.session != s {
			err = errors.New(cmp.Or(reason, "the connection has changed"))
			return
		}
		c.adopt(model, name, datadir.CalibrationOf(path))
	})
	return err
}

func (c *Controller) keepModelIfItFits() error {
	model := c.currentModel()
	if model == nil {
		return nil
	}
	err := fits(model, c.session)
	if model != c.options.Model && model.Simulated() && c.session.IsPerson() {
		err = errors.New("it is of the virtual participant, and this signal is a person's")
	}
	if err == nil {
		c.change(func(s *State) { // the layout may be another
			was := s.Calibration
			judged := judgeCalibration(model, was.Name, c.layout(), c.viewing())
			judged.Report, judged.Resumed = was.Report, was.Resumed
			s.Calibration = judged
		})
	}
	if err == nil || c.isScripted {
		return err
	}
	c.change(func(*State) { c.forgetModel() })
	c.observer.Alarm("The model is no longer in use. " + analysis.Sentence(err))
	return nil
}

func fits(model *decode.Model, s *session.Session) error {
	if model.Simulated() && s.IsPerson() && len(s.Outputs) > 0 {
		return errors.New("the model is of the virtual participant, and may not turn a person's signal " +
			"into commands for an output: calibrate")
	}
	_, err := decode.NewDecoder(model, s.Info, s.Layout, decode.Rule{Mode: decode.Select})
	return err
}

// tellIgnored gives notice of the operator's settings that have no effect on the model in use.
func (c *Controller) tellIgnored() {
	c.mutex.Lock()
	model, adapt, rate := c.model, c.options.Adapt, c.falseCommands()
	c.mutex.Unlock()
	rule := decode.Rule{Mode: decode.Continuous, FalseCommandsAnHour: rate, Adapt: adapt != nil && *adapt}
	for _, notice := range model.Notices(rule) {
		c.observer.Notice(notice)
	}
}
