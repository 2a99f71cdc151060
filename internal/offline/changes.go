package offline

import (
	"encoding/json"
	"fmt"
	"slices"

	"fovea/decode"
	"fovea/internal/record"
)

// Kinds of event.
const (
	// RateEvent notes a change in the rate of false commands.
	RateEvent = "false-commands"
	// PriorsEvent holds a speller's priors as JSON.
	PriorsEvent = "priors"
	// AdaptEvent notes that adaptation was switched, as true or false, and UndoEvent that a speller's key
	// took back the choice before it.
	AdaptEvent = "adapt"
	UndoEvent  = "undo"
	// These say in a sentence why a calibration ended itself, that a run with no model has learnt one,
	// and that adaptation fell back.
	CalibrationEvent = "calibration"
	LearntEvent      = "learnt"
	FallbackEvent    = "fallback"
	// NoteEvent holds the operator's remark, AlarmEvent an alarm, and SaidEvent what a speller spoke.
	NoteEvent  = "note"
	AlarmEvent = "alarm"
	SaidEvent  = "said"
	// TextEvent holds what a speller had typed at the end of a run.
	TextEvent = "text"
)

type settings struct {
	Rate   float64 `json:"false_commands_an_hour"`
	Adapt  bool    `json:"adapt"`
	Learns bool    `json:"learns"`
}

func recorded(r *record.Recording) (noted settings) {
	if json.Unmarshal(r.Settings, &noted) != nil {
		return settings{} // someone else's recording
	}
	return noted
}

// RecordedRate returns the rate of false commands that a recording began with, or 0 for the default.
func RecordedRate(r *record.Recording) float64 { return recorded(r).Rate }

// WasLearning reports whether a recording was decoded live with no model.
func WasLearning(r *record.Recording) bool { return recorded(r).Learns }

// ChooseAdaptation returns whether a recording began with adaptation. A wish, unless nil, takes the
// place of that, and the operator's switches are then dropped from its events.
func ChooseAdaptation(r *record.Recording, wish *bool) bool {
	if wish == nil {
		return recorded(r).Adapt
	}
	r.Events = slices.DeleteFunc(r.Events, func(e record.Event) bool { return e.Kind == AdaptEvent })
	return *wish
}

// FollowChanges has a decoder make the changes that the live one did, and returns them. Those to the
// rate of false commands, and to adaptation, are made only if it begins with the recording's setting.
func FollowChanges(
	r *record.Recording,
	rule decode.Rule,
	decoder *decode.Decoder,
) ([]record.Event, error) {
	var changes []record.Event
	followsRate := rule.FalseCommandsAnHour == RecordedRate(r)
	followsSwitch := rule.Adapt == recorded(r).Adapt
	for _, event := range r.Events {
		var rate float64
		var priors []float64
		var err error
		switch text := []byte(event.Text); {
		case event.Kind == RateEvent && followsRate:
			if err = json.Unmarshal(text, &rate); err == nil {
				err = decoder.SetFalseCommands(event.Time, rate)
			}
		case event.Kind == AdaptEvent && followsSwitch:
			var on bool
			if err = json.Unmarshal(text, &on); err == nil {
				decoder.SetAdapting(event.Time, on)
			}
		case event.Kind == UndoEvent:
			decoder.Undo(event.Time)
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

// NewDecoder returns a decoder for a recording. With no model it learns.
func NewDecoder(r *record.Recording, model *decode.Model, rule decode.Rule) (*decode.Decoder, error) {
	decoder, err := decode.NewDecoder(model, r.Info, r.Layout, rule)
	if err == nil {
		_, err = FollowChanges(r, rule, decoder)
	}
	return decoder, err
}
