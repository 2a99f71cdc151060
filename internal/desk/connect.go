package desk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/internal/rig"
	"fovea/internal/session"
	"fovea/internal/video"
	"fovea/paradigm"
)

func (d *Desk) connectAndRemember(setup rig.Setup) error {
	if err := d.connect(setup, paradigm.Calibrate); err != nil {
		return err
	}
	if err := d.store.remember(setup); err != nil {
		d.observer().Alarm(Sentence(err))
	} else if video.WithoutPassword(setup.Video) != setup.Video {
		d.observer().Notice("The video's password is not saved with the set-up: type it again next time.")
	}
	return nil
}

// connect opens a session whose first run is known.
func (d *Desk) connect(setup rig.Setup, firstRun string) error {
	d.disconnect()
	var rate float64
	var adapt *bool
	d.change(func(s *State) { s.Setup, rate, adapt = setup, s.FalseCommands, d.adapt })
	config, err := setup.Config(d.options.Version, d.observer())
	if err != nil {
		return err
	}
	d.changeParticipant(config.Participant)
	config.Latch, config.OnRecording = &d.latch, d.onRecording
	config.Writing, config.Adapt = d.options.Writing, adapt == nil || *adapt
	if config.DataDir, config.FalseCommandsAnHour = d.options.DataDir, rate; config.Input.Replay != nil {
		config.FalseCommandsAnHour = cmp.Or(rate, config.Input.Replay.Noted().FalseCommandsAnHour)
		config.Adapt = offline.ChooseAdaptation(config.Input.Replay, adapt)
	}
	if err := d.takeReplaysModel(config.Input.Replay); err != nil {
		return err
	}
	opened, err := rig.Open(d.ctx, &setup, config)
	if err != nil {
		return err
	}
	connection, models := describe(opened.Session), d.store.models(config.Participant)
	canLearn := opened.CanLearn() == nil
	d.change(func(s *State) {
		d.rig, d.canLearn, s.Connection, s.EarlierModels = opened, canLearn, connection, models
		s.FalseCommands, s.Adapts = config.FalseCommandsAnHour, config.Adapt
		if !d.isScripted {
			isGone := func(name string) bool { return !slices.Contains(connection.Channels, name) }
			s.LeftOut = slices.DeleteFunc(slices.Clone(s.LeftOut), isGone)
		}
	})
	if err := d.keepModelIfItFits(); err != nil {
		return err
	}
	isCalibration := firstRun == paradigm.Calibrate || firstRun == string(Tune)
	if d.currentModel() == nil && !d.options.Afresh && (!d.isScripted || !isCalibration) {
		d.resume(models)
	}
	return d.needModel(firstRun)
}

// changeParticipant keeps one person's model and choices from serving the next.
func (d *Desk) changeParticipant(code string) {
	d.change(func(s *State) {
		if d.participant != nil && *d.participant != code {
			d.forgetModel()
			d.recording, s.LeftOut, s.Log, s.Drives = "", nil, nil, nil
		} else if s.Calibration != nil && s.Calibration.Resumed {
			d.forgetModel() // it was chosen for the last set-up
		}
		d.participant = &code
	})
}

// takeReplaysModel does so if there is no other.
func (d *Desk) takeReplaysModel(replay *record.Recording) error {
	if d.currentModel() == nil && replay != nil && len(replay.Model) > 0 {
		model, err := decode.ParseModel(replay.Model)
		if err != nil {
			return fmt.Errorf("the recording's model: %w", err)
		}
		d.change(func(*State) { d.adopt(model, "the recording's own", "") })
	}
	return nil
}

// needModel refuses a protocol's run that cannot do without one.
func (d *Desk) needModel(run string) error {
	const remedy = "pass --model, or begin --protocol with calibrate"
	switch {
	case d.currentModel() != nil:
	case run == paradigm.Free && !d.canLearn:
		err := d.rig.CanLearn() // which ends in a remedy for decode
		return rig.Mistakef("%v: %s", cmp.Or(errors.Unwrap(err), err), remedy)
	case run == paradigm.Evaluate || run == session.TrackRun:
		return rig.Mistakef("the run %s needs a model: %s", run, remedy)
	}
	return nil
}

func (d *Desk) keepModelIfItFits() error {
	model := d.currentModel()
	if model == nil {
		return nil
	}
	err := fits(model, d.rig.Session)
	isPerson := !d.rig.Info().Simulated && d.rig.Input.Replay == nil
	if model != d.options.Model && model.Simulated() && isPerson {
		err = errors.New("it is of the virtual participant, and this signal is a person's")
	}
	if err == nil || d.isScripted {
		return err
	}
	d.change(func(*State) { d.forgetModel() })
	d.observer().Alarm("The model is no longer in use. " + Sentence(err))
	return nil
}

func fits(model *decode.Model, s *session.Session) error {
	if model.Simulated() && !s.Info().Simulated && s.Input.Replay == nil && len(s.Outputs) > 0 {
		return errors.New("the model is of the virtual participant, and may not turn a person's signal " +
			"into commands for an output: calibrate")
	}
	_, err := decode.NewDecoder(model, s.Info(), s.Layout, decode.Rule{Mode: decode.Select})
	return err
}

func (d *Desk) disconnect() {
	closing := d.rig
	if closing == nil {
		return
	}
	d.change(func(s *State) { d.rig, s.Connection, s.EarlierModels = nil, nil, nil })
	if d.closeErr = closing.Close(); d.closeErr != nil {
		d.observer().Alarm(Sentence(d.closeErr))
	}
}

func describe(s *session.Session) *Connection {
	info, status := s.Info(), s.Status()
	c := &Connection{
		Device: info.Device, Simulated: info.Simulated, RateHz: info.RateHz, Channels: info.Names(),
		Paradigm: s.Layout.Paradigm, Writes: s.Layout.Writes(),
		HasArena:  s.Arena != nil && s.Input.Replay == nil,
		RefreshHz: status.RefreshHz, Screen: preview(s.Layout, status.Viewing),
	}
	for _, to := range s.Outputs {
		c.Outputs = append(c.Outputs, to.String())
	}
	return c
}
