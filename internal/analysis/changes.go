package analysis

import (
	"encoding/json"
	"fmt"
	"slices"

	"fovea/decode"
	"fovea/internal/record"
)

// ChooseAdaptation returns whether a recording began with adaptation. A wish, unless nil, takes the
// place of that, and the operator's switches are then dropped from its events.
func ChooseAdaptation(r *record.Recording, wish *bool) bool {
	if wish == nil {
		return r.Noted().Adapt
	}
	r.Events = slices.DeleteFunc(r.Events,
		func(e record.Event) bool { return e.Kind == record.AdaptEvent })
	return *wish
}

// FollowChanges has a decoder make the changes that the live one did, and returns them. Those to the
// rate of false commands, and to adaptation, are made only if it begins with the recording's setting.
func FollowChanges(
	r *record.Recording, rule decode.Rule, decoder *decode.Decoder,
) ([]record.Event, error) {
	var changes []record.Event
	followsRate := rule.FalseCommandsAnHour == r.Noted().FalseCommandsAnHour
	followsSwitch := rule.Adapt == r.Noted().Adapt
	for _, event := range r.Events {
		var rate float64
		var priors []float64
		var err error
		switch text := []byte(event.Text); {
		case event.Kind == record.RateEvent && followsRate:
			if err = json.Unmarshal(text, &rate); err == nil {
				err = decoder.SetFalseCommands(event.Time, rate)
			}
		case event.Kind == record.AdaptEvent && followsSwitch:
			var on bool
			if err = json.Unmarshal(text, &on); err == nil {
				decoder.SetAdapting(event.Time, on)
			}
		case event.Kind == record.UndoEvent:
			decoder.Undo(event.Time)
		case event.Kind == record.PriorsEvent:
			if err = json.Unmarshal(text, &priors); err == nil {
				err = decoder.SetPriors(event.Time, priors)
			}
		case event.Kind == record.HoldEvent:
			var positions []int
			if err = json.Unmarshal(text, &positions); err == nil {
				err = decoder.HoldBack(event.Time, positions)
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
