package paradigm

import "time"

// Scene is what to draw in one frame. Targets are named by id, and "" or [Idle] names none.
type Scene struct {
	// Levels holds each target's level, from 0 (dark) to 1 (light), in the layout's order.
	// With no levels, no target is drawn.
	Levels []float32
	// Alone names the one target to draw while the others are hidden.
	Alone string
	// Cue names the target to look at, and Feedback the one decoded. Both get a green border.
	Cue, Feedback string
	// Text is an instruction for the middle of the window. "\n" ends a line, and the first line
	// is its heading.
	Text string
	// Caption is a small line for the bottom left corner.
	Caption string
	// Centred moves the target that is shown alone to the middle of the window.
	Centred bool
	// Writing is a speller's state, or nil. What it points to never changes.
	Writing *Writing

	// Page is the index of the page to draw, as in [Layout.PageAt]. Levels and ids are that page's.
	Page int
	// State is a free run's, or nil. What it points to never changes.
	State *PageState
	// Buildup, unless nil, says for each target how far its choice has come, from 0 to 1. Mark names one
	// that has just been chosen. Both show only on a target with an outline.
	Buildup []float32
	Mark    string
	// Progress is the share of a calibration that is done, or 0. It shows beside a centred target.
	Progress float64
}

// PageState is how a page stands in a free run.
type PageState struct {
	// Still, unless nil, marks the targets that cannot be chosen now. They do not flicker, and look dim.
	Still []bool
	// Status is a short sentence for the top of the window. IsUrgent makes it stand out.
	Status   string
	IsUrgent bool
	// Notes are words that belong to no target, such as a setting's value.
	Notes []Note
	// Dimming is the share of every target's contrast that is taken away, from 0 up to 1.
	Dimming float32
	// Grid, unless nil, is the pointer's.
	Grid *Grid
}

// Note is a text with its middle at a point. "\n" ends its heading.
type Note struct {
	At   Point
	Text string
}

// IsStill reports whether the k-th target is one that cannot be chosen now.
func (s *Scene) IsStill(k int) bool {
	return s.State != nil && k < len(s.State.Still) && s.State.Still[k]
}

// Drawn returns the level at which the k-th target is drawn, once it has been dimmed.
func (s *Scene) Drawn(k int) float32 {
	level := min(max(s.Levels[k], 0), 1)
	if s.State != nil {
		level *= 1 - s.State.Dimming
	}
	return level
}

// Writing is what a speller shows besides its targets.
type Writing struct {
	// Text is what has been typed. Its end is shown in a line along the top of the window.
	Text string
	// Labels, unless nil, replace those of the targets, in the layout's order.
	Labels []string
	// Urgent, unless nil, marks the keys that would now call for help.
	Urgent []bool
}

// Shows reports whether the scene draws the target with this id.
func (s *Scene) Shows(id string) bool {
	return len(s.Levels) > 0 && (s.Alone == "" || s.Alone == id)
}

// MaxHold is the longest that one frame stays up within a trial. When the next one takes longer
// the display has stalled, and the trial is over.
const MaxHold = 250 * time.Millisecond

// Frame is one entry in the log of what was really on the screen.
type Frame struct {
	// Time and Blank tell at which vertical blank the frame appeared. It stays until the next.
	Time  time.Duration
	Blank int64
	// Trial numbers the flicker periods from 1. It is 0 while nothing flickers.
	Trial int
	// Bit is how many bits into the trial the blank lies: the trigger. Levels lag behind it in a
	// frame that came late.
	Bit float64
	// Levels holds each target's level, in the layout's order. A hidden target's is 0.
	Levels []float32
	// Watched is the target that the participant was asked to look at in this trial, [Idle] for
	// none, or "" when it is not known.
	Watched string
	// Page is the index of the page that was up, whose targets the levels are of. A trial has one page.
	Page int
}

// Trial is one unbroken period of flicker.
type Trial struct {
	Onset, End time.Duration
	Watched    string  // as in [Frame]
	Frames     []Frame // a part of the log, not a copy
}

// Trials splits a log of frames into its trials.
func Trials(log []Frame) []Trial {
	var trials []Trial
	for first := 0; first < len(log); {
		next := first + 1
		held := func() bool { return next < len(log) && log[next].Time-log[next-1].Time <= MaxHold }
		for held() && log[next].Trial == log[first].Trial {
			next++
		}
		if log[first].Trial != 0 {
			end := log[next-1].Time
			if held() {
				end = log[next].Time
			}
			trials = append(trials, Trial{log[first].Time, end, log[first].Watched, log[first:next]})
		}
		first = next
	}
	return trials
}
