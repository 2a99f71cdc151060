package decode

import "time"

// Adaptation is how far a decoder has moved from the model that it was given.
type Adaptation struct {
	// InUse is false while it is switched off, and for a model or a mode that does not adapt.
	InUse bool
	// Updates counts the times that the model was changed, and Fallbacks those that it was put back
	// because the given one did better.
	Updates, Fallbacks int
}

// Adaptation returns the state of [Rule.Adapt].
func (d *Decoder) Adaptation() Adaptation {
	if a := d.adapter(); a != nil {
		return a.state
	}
	return Adaptation{}
}

// SetAdapting changes [Rule.Adapt], as [Decoder.SetFalseCommands] changes a rate. Switching it off
// returns to the model that was given.
func (d *Decoder) SetAdapting(after time.Duration, on bool) {
	*d.changes.push() = change{after: after, adapt: func(a *adapter) { a.enable(on) }}
}

// Undo says that the present or latest command takes back the one before it, from which nothing is
// then learnt. Its time is as that of [Decoder.SetFalseCommands].
func (d *Decoder) Undo(after time.Duration) {
	*d.changes.push() = change{after: after, adapt: (*adapter).undo}
}

// adapter returns nil for a method or a mode that does not adapt.
func (d *Decoder) adapter() *adapter {
	if adapts, is := d.method.(interface{ adapting() *adapter }); is {
		return adapts.adapting()
	}
	return nil
}
