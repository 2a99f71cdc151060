package record

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// Event is something that happened during a run, such as an alarm or an operator's note.
type Event struct {
	Time time.Duration `json:"time"`
	Kind string        `json:"kind"`
	Text string        `json:"text"`
}

// EventsInOrder returns a copy of the events by time. They are recorded as they are told, which may be
// later.
func (r *Recording) EventsInOrder() []Event {
	byTime := func(a, b Event) int { return cmp.Compare(a.Time, b.Time) }
	return slices.SortedStableFunc(slices.Values(r.Events), byTime)
}

// OwnCall begins the text of each call that the participant makes, whatever their language.
const OwnCall = "The participant is calling"

// IsCallFor reports whether the event is Fovea's own call about a fault, given by that one's text. Both
// are recorded in English. Nothing that a participant's phrase says makes their call one.
func (e Event) IsCallFor(fault string) bool {
	return e.Kind == CallEvent && fault != "" && strings.Contains(e.Text, fault) &&
		!strings.HasPrefix(e.Text, OwnCall)
}

// The kinds of event that a decoder follows, so that a run can be decided again as it was.
const (
	RateEvent   = "false-commands" // a new rate an hour
	PriorsEvent = "priors"         // a page's, as JSON
	HoldEvent   = "hold-back"      // the positions that a new page put under the gaze, as JSON
	AdaptEvent  = "adapt"          // true or false
	UndoEvent   = "undo"           // a speller's key that took back the choice before it
)

// The kinds of event that hold text for people to read.
const (
	NoteEvent         = "note"         // the operator's remark
	NoticeEvent       = "notice"       // what the operator was told
	AlarmEvent        = "alarm"        // what needed their attention
	CalibrationEvent  = "calibration"  // why one ended itself
	LearntEvent       = "learnt"       // that a run with no model has learnt one
	FallbackEvent     = "fallback"     // that adaptation was undone
	EndEvent          = "end"          // why a run was cut short
	PauseEvent        = "pause"        // on or off
	OutputsEvent      = "outputs"      // armed or disarmed
	SaidEvent         = "said"         // what a speller spoke
	UnsaidEvent       = "unsaid"       // what its voice failed to speak
	TextEvent         = "text"         // what it had typed at the end
	PageEvent         = "page"         // the name of the one that was turned to
	CallEvent         = "call"         // the participant's, or one for a fault
	AcknowledgedEvent = "acknowledged" // that someone has heard the calls
	FaultEvent        = "fault"        // why the participant cannot choose, or "" when they can again
	SettingEvent      = "setting"      // what the participant changed
	WishEvent         = "wish"         // the target that the virtual driver wants
)
