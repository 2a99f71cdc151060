package desk

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/paradigm"
)

func (d *Desk) currentModel() *decode.Model {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.model
}

// adopt puts a model in use, with the recording that it came from if that is known. It is called under
// the lock.
func (d *Desk) adopt(model *decode.Model, name, recording string) {
	d.forgetModel()
	d.model, d.calibration, d.state.Calibration = model, recording, judgeCalibration(model, name)
	if recording != "" {
		d.state.Calibration.Report = d.store.reportAddress(recording)
	}
}

func (d *Desk) forgetModel() {
	d.model, d.calibration, d.hasUsed = nil, "", false
	d.state.Calibration, d.state.Evaluation = nil, nil
}

// startAfresh is called under the lock.
func (d *Desk) startAfresh() error {
	if reason := d.busyReason(); reason != "" {
		return errors.New(reason)
	}
	d.forgetModel()
	return nil
}

// resume takes up the newest of the participant's models that fits the connection. A person's never
// serves the virtual participant, nor the other way round.
func (d *Desk) resume(models []Stored) {
	s := d.rig.Session
	if s.Input.Replay != nil {
		return
	}
	for _, stored := range models {
		path := d.store.path(s.Participant, stored.Name)
		model, err := offline.LoadModel(path)
		if err != nil {
			d.observer().Notice("An earlier model is passed over: " + err.Error())
		} else if model.Simulated() == s.Info().Simulated && fits(model, s) == nil {
			d.change(func(state *State) {
				d.adopt(model, stored.Name, calibrationOf(path))
				state.Calibration.Resumed = true
			})
			d.observer().Notice(fmt.Sprintf("Starting from this participant's last model, %s. To do without "+
				"it, pass --afresh or press Start afresh on the page.", stored.Name))
			return
		}
	}
}

// calibrationOf returns the calibration that a model's file lies beside, if it does.
func calibrationOf(model string) string {
	if !strings.Contains(filepath.Base(model), paradigm.Calibrate) {
		return ""
	}
	return existing(strings.TrimSuffix(model, modelSuffix) + recordingSuffix)
}

// keepLearnt puts in use the model that a free run has saved, if it has. An adapted one keeps the
// calibration and the evaluation of the one that it came from.
func (d *Desk) keepLearnt(savedBefore string) {
	if d.savedModel == savedBefore {
		return
	}
	model, err := offline.LoadModel(d.savedModel)
	if err != nil {
		d.observer().Alarm(Sentence(err))
		return
	}
	name, models := filepath.Base(d.savedModel), d.store.models(d.rig.Participant)
	d.change(func(s *State) {
		if s.EarlierModels = models; d.model == nil {
			d.adopt(model, name, "")
			return
		}
		adapted := *s.Calibration
		adapted.Name, adapted.Resumed = name, false
		d.model, s.Calibration = model, &adapted
	})
}

func (d *Desk) loadModel(name string) (err error) {
	s := d.Session()
	if s == nil {
		return errors.New("connect the amplifier first")
	}
	isNamed := func(stored Stored) bool { return stored.Name == name }
	if !slices.ContainsFunc(d.store.models(s.Participant), isNamed) {
		return fmt.Errorf("this participant has no model %.80q", name)
	}
	path := d.store.path(s.Participant, name)
	model, err := offline.LoadModel(path)
	if err == nil {
		err = fits(model, s)
	}
	if err != nil {
		return err
	}
	d.change(func(*State) {
		if reason := d.busyReason(); reason != "" || d.rig == nil || d.rig.Session != s {
			err = errors.New(cmp.Or(reason, "the connection has changed"))
			return
		}
		d.adopt(model, name, calibrationOf(path))
	})
	return err
}
