package decode

import (
	"cmp"
	"fmt"
	"time"

	"fovea/paradigm"
)

// Mode is a way to turn evidence into decisions.
type Mode string

// The modes.
const (
	// Window gives the best target over the last [Rule.Window], every [Rule.Step] of a trial.
	Window Mode = "window"
	// Select gives one target a trial: as soon as it is certain enough, else at the trial's end.
	Select Mode = "select"
	// Continuous gives a decision whenever the command changes, to a target or to idle.
	Continuous Mode = "continuous"
)

const (
	minWindow, maxWindow = 10 * time.Millisecond, 10 * time.Minute
	minStep              = time.Millisecond
	maxFalseCommands     = 600
)

// Rule says when and what a decoder decides.
type Rule struct {
	Mode Mode
	// Window and Step belong to the mode [Window]. A [Template] or [MinimumEnergy] model takes Window as
	// its buffer in every mode, and uses its own when Window is 0.
	Window, Step time.Duration
	// FromOnset makes the mode [Window] decide from a trial's first step, before the window is full.
	FromOnset bool
	// FalseCommandsAnHour is the rate for which the mode [Continuous] of a [Whitened] model sets its
	// threshold. A higher one makes commands quicker, and 0 means 1.
	FalseCommandsAnHour float64
	// Adapt lets a [Whitened] model for c-VEP follow the background and the response in the modes
	// [Continuous] and [Select].
	Adapt bool
}

// Check returns an error unless the rule is one that a decoder can follow.
func (r Rule) Check() error {
	switch {
	case r.Mode != Window && r.Mode != Select && r.Mode != Continuous:
		return fmt.Errorf("there is no mode %q: choose window, select or continuous", r.Mode)
	case (r.Mode == Window || r.Window != 0) && (r.Window < minWindow || r.Window > maxWindow):
		return fmt.Errorf("the window is %v: give one from %v to %v", r.Window, minWindow, maxWindow)
	case r.Mode == Window && r.Step < minStep:
		return fmt.Errorf("the step is %v: give one of at least %v", r.Step, minStep)
	case !(r.FalseCommandsAnHour >= 0 && r.FalseCommandsAnHour <= maxFalseCommands):
		return fmt.Errorf("%g false commands an hour are asked for: give a rate up to %d",
			r.FalseCommandsAnHour, maxFalseCommands)
	}
	return nil
}

// Notices returns a sentence for each setting of a rule that differs from its default and has no
// effect with this model. A nil model stands for decoding without one.
func (m *Model) Notices(rule Rule) (notices []string) {
	name, kind := Whitened, paradigm.CVEP
	if m != nil {
		name, kind = m.Method(), m.Paradigm()
	}
	row, _ := findMethod(name, kind) // a model has been checked
	note := func(isSet, isUsed bool, mode Mode, setting string) {
		if isSet && !isUsed {
			notices = append(notices,
				fmt.Sprintf("%s has no effect with the method %s for %s.", setting, name, kind))
		} else if isSet && rule.Mode != mode {
			notices = append(notices, fmt.Sprintf("%s has no effect in the mode %s.", setting, rule.Mode))
		}
	}
	note(rule.Window != 0 && !row.HasBuffer, true, Window, "The window")
	note(cmp.Or(rule.FalseCommandsAnHour, 1) != 1, row.HasFalseCommandRate, Continuous,
		"The rate of false commands")
	note(rule.Adapt && (!row.Adapts || rule.Mode != Select), row.Adapts, Continuous, "Adaptation")
	return notices
}
