package offline

import (
	"encoding/json"
	"fmt"

	"fovea/decode"
	"fovea/internal/record"
)

// Kinds of event.
const (
	// RateEvent notes a change in the rate of false commands.
	RateEvent = "false-commands"
	// PriorsEvent holds a speller's priors as JSON.
	PriorsEvent = "priors"
	// NoteEvent holds the operator's remark, AlarmEvent an alarm, and SaidEvent what a speller spoke.
	NoteEvent  = "note"
	AlarmEvent = "alarm"
	SaidEvent  = "said"
	// TextEvent holds what a speller had typed at the end of a run.
	TextEvent = "text"
)

// RecordedRate returns the rate of false commands that a recording began with, or 0 for the default.
func RecordedRate(r *record.Recording) float64 {
	var settings struct {
		Rate float64 `json:"false_commands_an_hour"`
	}
	if json.Unmarshal(r.Settings, &settings) != nil {
		return 0 // someone else's recording
	}
	return settings.Rate
}

// FollowChanges has a decoder make the changes that the live one did, and returns them. Those to the
// rate of false commands are made only if it begins with the recording's.
func FollowChanges(
	r *record.Recording,
	rule decode.Rule,
	decoder *decode.Decoder,
) ([]record.Event, error) {
	var changes []record.Event
	followsRate := rule.FalseCommandsAnHour == RecordedRate(r)
	for _, event := range r.Events {
		var rate float64
		var priors []float64
		var err error
		switch text := []byte(event.Text); {
		case event.Kind == RateEvent && followsRate:
			if err = json.Unmarshal(text, &rate); err == nil {
				err = decoder.SetFalseCommands(event.Time, rate)
			}
		case event.Kind == PriorsEvent:
			if err = json.Unmarshal(text, &priors); err == nil {
				err = decoder.SetPriors(event.Time, priors)
			}
		default:
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("the recording's %s at %v: %w", event.Kind, event.Time-r.Start, err)
		}
		changes = append(changes, event)
	}
	return changes, nil
}

// NewDecoder returns a decoder for a recording.
func NewDecoder(r *record.Recording, model *decode.Model, rule decode.Rule) (*decode.Decoder, error) {
	decoder, err := decode.NewDecoder(model, r.Info, r.Layout, rule)
	if err == nil {
		_, err = FollowChanges(r, rule, decoder)
	}
	return decoder, err
}
