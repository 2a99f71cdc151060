package offline

import (
	"encoding/json"
	"fmt"
	"strconv"

	"fovea/decode"
	"fovea/internal/record"
)

// RateEvent is the kind of event that notes a change in the rate of false commands, given as its text.
const RateEvent = "false-commands"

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

// FollowRates has a decoder that begins with the recording's rate of false commands also make the
// operator's changes to it, and returns them.
func FollowRates(
	r *record.Recording,
	rule decode.Rule,
	decoder *decode.Decoder,
) ([]record.Event, error) {
	if rule.FalseCommandsAnHour != RecordedRate(r) {
		return nil, nil
	}
	var changes []record.Event
	for _, event := range r.Events {
		if event.Kind != RateEvent {
			continue
		}
		rate, err := strconv.ParseFloat(event.Text, 64)
		if err == nil {
			err = decoder.SetFalseCommands(event.Time, rate)
		}
		if err != nil {
			return nil, fmt.Errorf(
				"the recording's rate of false commands at %v: %w",
				event.Time-r.Start,
				err,
			)
		}
		changes = append(changes, event)
	}
	return changes, nil
}

// NewDecoder returns a decoder for a recording.
func NewDecoder(r *record.Recording, model *decode.Model, rule decode.Rule) (*decode.Decoder, error) {
	decoder, err := decode.NewDecoder(model, r.Info, r.Layout, rule)
	if err == nil {
		_, err = FollowRates(r, rule, decoder)
	}
	return decoder, err
}
