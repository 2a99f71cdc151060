package session

import (
	"encoding/json"
	"fmt"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/record"
)

func (s *Session) newPipeline(t take, fail func(error)) *pipeline {
	p := &pipeline{
		observer: s.Observer, fail: fail, board: &s.board, examiner: t.examiner, follower: t.follower,
		notice:     func(text string) { s.tell(func() { s.Observer.Notice(text) }) },
		wantedRule: s.rule, isLearning: t.learns,
	}
	if _, selects := t.follower.(*chooser); selects {
		p.wantedRule = func() decode.Rule { return decode.Rule{Mode: decode.Select} }
	} else if t.isFree {
		p.wantedRule = s.freeRule
	}
	p.rule = p.wantedRule()
	return p
}

// openRecording gives a pipeline its decoder, if it needs one, and then its file.
func (s *Session) openRecording(p *pipeline, t take) (path string, err error) {
	header := record.Header{
		Version: s.Version, Participant: s.Participant, Run: t.run.Name, Started: time.Now(),
		Info: s.Info(), Layout: s.Layout,
	}
	if s.Input.Replay != nil {
		header.Layout = s.Input.Replay.Layout
	}
	if header.Settings, err = json.Marshal(s.settings(p.rule, t.learns)); err != nil {
		return "", fmt.Errorf("encoding the settings: %w", err)
	}
	if t.model != nil || t.learns {
		if p.decoder, err = decode.NewDecoder(t.model, header.Info, s.Layout, p.rule); err != nil {
			return "", err
		}
		if t.isFree {
			p.gate = &s.gate
		}
	}
	if t.model != nil {
		if header.Model, err = json.Marshal(t.model); err != nil {
			return "", fmt.Errorf("encoding the model: %w", err)
		}
	}
	if path = t.path; path == "" {
		if path, err = record.NewPath(s.DataDir, s.Participant, t.run.Name, header.Started); err != nil {
			return "", err
		}
	}
	var changes []record.Event
	if s.Input.Replay != nil && p.decoder != nil {
		if changes, err = offline.FollowChanges(s.Input.Replay, p.rule, p.decoder); err != nil {
			return "", err
		}
	}
	if p.writer, err = record.Create(path, header); err != nil {
		return "", err
	}
	for _, change := range changes {
		p.writer.AddEvent(change)
	}
	return path, nil
}

func (s *Session) settings(rule decode.Rule, learns bool) record.Settings {
	viewing := s.stage.window.Viewing()
	noted := record.Settings{
		RefreshHz: s.stage.cadence.refreshHz(), Vsync: s.stage.cadence.hasVsync(),
		WindowWidthCm: viewing.WidthCm, WindowHeightCm: viewing.HeightCm, DistanceCm: viewing.DistanceCm,
		AcceptFlicker: s.AcceptFlicker, Replay: s.Input.Replay != nil,
		Mode: string(rule.Mode), FalseCommandsAnHour: rule.FalseCommandsAnHour,
		Adapt: rule.Adapt, Learns: learns,
	}
	if s.Video != nil {
		noted.Video = s.Video.String()
	} else if s.Arena != nil {
		noted.Video = "arena"
	}
	return noted
}
