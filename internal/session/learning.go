package session

import (
	"fmt"
	"strings"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/record"
)

// CanLearn returns an error unless a free run can do without a model.
func (s *Session) CanLearn() error {
	_, err := decode.NewDecoder(nil, s.info, s.Layout, s.rule())
	return err
}

// followLearning tells when a decoder with no model has become sure, and when adaptation was undone.
func (p *pipeline) followLearning() {
	at, now := p.decoder.Reached(), p.decoder.Adaptation()
	if p.isLearning && p.decoder.Model() != nil {
		p.isLearning = false
		p.announce(record.Event{Time: at, Kind: record.LearntEvent, Text: fmt.Sprintf(
			"The response has been learnt, %.0f s into the run. Commands begin.", (at - p.start).Seconds())})
	}
	if now.Fallbacks > p.adaptation.Fallbacks {
		p.announce(record.Event{
			Time: at, Kind: record.FallbackEvent,
			Text: "Adapting made the decoder worse, so it has gone back to the model that it began with. " +
				"If this happens again, check the electrodes and calibrate.",
		})
	}
	p.adaptation = now
	p.board.postLearning(p.isLearning, now)
}

func (p *pipeline) announce(event record.Event) {
	p.writer.AddEvent(event)
	p.notice(event.Text)
}

// saveLearnt keeps what a free run learnt or adapted beside its recording, as the participant's last
// model. A failure leaves the recording, from which it can be learnt again.
func (s *Session) saveLearnt(p *pipeline, given *decode.Model, recording string) {
	model := p.decoder.Model()
	switch {
	case s.Input.Replay != nil:
	case model == nil:
		s.Observer.Notice("The run ended before the response was learnt, so there was no command. " +
			"Let the participant look at several targets in turn, or calibrate.")
	case model == given || given != nil && p.decoder.Adaptation().Updates == 0:
	case model.Simulated() != s.info.Simulated: // it would be part person and part simulation
	default:
		if err := offline.SaveModel(modelBeside(recording), model); err != nil {
			s.Observer.Alarm(fmt.Sprintf("What this run learnt was not saved: %v.", err))
			return
		}
		s.Observer.Saved(modelBeside(recording))
	}
}

func modelBeside(recording string) string {
	return strings.TrimSuffix(recording, ".xdf") + ".model.json"
}
