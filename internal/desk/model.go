package desk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fovea/decode"
	"fovea/internal/offline"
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
		d.adopt(model, name, existing(strings.TrimSuffix(path, modelSuffix)+recordingSuffix))
	})
	return err
}
