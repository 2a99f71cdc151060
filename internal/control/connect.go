package control

import (
	"cmp"
	"fmt"
	"slices"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/freeuse"
	"fovea/internal/output"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/video"
	"fovea/paradigm"
)

func (c *Controller) connectAndSave(chosen setup.Setup) error {
	if err := c.connect(chosen, true); err != nil {
		return err
	}
	c.saveSetup(chosen)
	return nil
}

func (c *Controller) saveSetup(chosen setup.Setup) {
	if err := c.options.DataDir.SaveSetup(chosen); err != nil {
		c.observer.Alarm(analysis.Sentence(err))
	} else if video.WithoutPassword(chosen.Video) != chosen.Video {
		c.observer.Notice("The video's password is not saved with the set-up: type it again next time.")
	}
	if !slices.Equal(output.WithoutPasswords(chosen.Outputs), chosen.Outputs) {
		c.observer.Notice("The robot's password is not saved with the set-up: type it again next time.")
	}
}

// connect opens a session. If it resumes, a returning participant starts from their last model.
func (c *Controller) connect(chosen setup.Setup, resumes bool) error {
	c.disconnect()
	config, err := c.configure(&chosen)
	if err != nil {
		return err
	}
	s, err := session.Open(c.ctx, &chosen, config)
	if err != nil {
		return err
	}
	connection, models := describe(s), c.options.DataDir.Models(s.Participant)
	c.options.Log.Info("connected", "device", s.Info.Device, "channels", len(s.Info.Channels),
		"rate", s.Info.RateHz, "refresh", connection.RefreshHz, "outputs", connection.Outputs)
	_, cannotLearn := decode.NewDecoder(nil, s.Info, s.Layout, s.Rule(false))
	c.change(func(state *State) {
		c.session, c.cannotLearn, state.Connection, state.EarlierModels = s, cannotLearn, connection, models
		state.FalseCommands, state.Adapts = config.FalseCommandsAnHour, config.Adapt
		if !c.isScripted {
			isGone := func(name string) bool { return !slices.Contains(connection.Channels, name) }
			state.LeftOut = slices.DeleteFunc(slices.Clone(state.LeftOut), isGone)
		}
	})
	c.checkSound(s.Layout)
	c.checkWords(chosen)
	if err := c.keepModelIfItFits(); err != nil {
		return err
	}
	if resumes && c.currentModel() == nil && !c.options.Afresh && s.IsLive() {
		c.resume(models)
	}
	return nil
}

// configure adds the operator's settings. A replay supplies those that were not chosen, and its model.
func (c *Controller) configure(chosen *setup.Setup) (session.Config, error) {
	config, err := session.Configure(chosen, c.observer)
	var adapt *bool
	c.change(func(s *State) {
		s.Setup, config.FalseCommandsAnHour, adapt = *chosen, s.FalseCommands, c.options.Adapt
	})
	if err != nil {
		return config, err
	}
	if c.changeParticipant(config.Participant) && c.options.FalseCommands == 0 &&
		freeuse.HasSettings(config.Layout) && !chosen.IsReplay() {
		saved, _ := c.options.DataDir.Settings(config.Participant) // free use tells of a damaged file
		config.FalseCommandsAnHour = min(saved.FalseCommands, chosen.Limits.OrDefaults().MostFalseCommands)
	}
	config.Latch, config.Bell, config.OnRecording = &c.latch, &c.bell, c.onRecording
	config.DataDir, config.Adapt = c.options.DataDir, adapt == nil || *adapt
	if c.options.Adjust != nil {
		c.options.Adjust(&config)
	}
	replay := config.Source.Replay
	if replay == nil {
		return config, nil
	}
	config.FalseCommandsAnHour = cmp.Or(config.FalseCommandsAnHour, replay.Noted().FalseCommandsAnHour)
	config.Adapt = analysis.ChooseAdaptation(replay, adapt)
	if c.currentModel() == nil && len(replay.Model) > 0 {
		model, err := decode.ParseModel(replay.Model)
		if err != nil {
			return config, fmt.Errorf("the recording's model: %w", err)
		}
		c.change(func(*State) { c.adopt(model, "the recording's own", "") })
	}
	return config, nil
}

// changeParticipant keeps one person's model and choices from serving the next.
func (c *Controller) changeParticipant(code string) (isNew bool) {
	c.change(func(s *State) {
		isNew = c.participant == nil || *c.participant != code
		if c.participant != nil && *c.participant != code {
			c.forgetModel()
			c.hasRecorded, s.LeftOut, s.Log, s.Drives, c.draft = false, nil, nil, nil, ""
		} else if s.Calibration != nil && s.Calibration.Resumed {
			c.forgetModel() // it was chosen for the last set-up
		}
		c.participant = &code
	})
	return isNew
}

func (c *Controller) disconnect() {
	closing := c.session
	if closing == nil {
		return
	}
	c.change(func(s *State) {
		s.FalseCommands = c.falseCommands()
		c.session, s.Connection, s.EarlierModels = nil, nil, nil
	})
	c.closeErr = closing.Close()
	if c.closeErr != nil {
		c.observer.Alarm(analysis.Sentence(c.closeErr))
	}
}

func describe(s *session.Session) *Connection {
	info, status := s.Info, s.Display.Shown()
	c := &Connection{
		Device: info.Device, Simulated: info.Simulated, RateHz: info.RateHz, Channels: info.Names(),
		Paradigm: s.Layout.Paradigm, Writes: s.Layout.AnyPage((*paradigm.Layout).Writes),
		HasArena: s.Arena != nil && s.IsLive(), StopKey: s.StopKey,
		RefreshHz: status.RefreshHz, Screen: preview(s.Layout, s.Catalogue, status.Viewing,
			s.BrightnessCdM2),
	}
	_, c.IsDesktop = s.Desktop()
	for _, to := range s.Outputs {
		c.Outputs = append(c.Outputs, to.String())
	}
	return c
}
