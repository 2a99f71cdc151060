package session

import (
	"math"

	"fovea/decode"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Any goroutine may use the controls.

// Arm lets the outputs have the commands, until STOP or the end of the present or next run.
func (s *Session) Arm() error {
	err := s.Gate.Arm()
	if err == nil {
		s.Events.Add(record.OutputsEvent, "armed")
	}
	return err
}

// Disarm makes the outputs idle at once.
func (s *Session) Disarm() {
	if s.Latch.Disarm() {
		s.Events.Add(record.OutputsEvent, "disarmed")
	}
}

// Pause stills the targets, or lets the run go on from where it was. The recording goes on.
func (s *Session) Pause(on bool) {
	if s.Display.Paused.Swap(on) != on {
		s.Events.Add(record.PauseEvent, map[bool]string{true: "on", false: "off"}[on])
	}
}

// Steer holds an arrow key down for a moment, or with no action lets go.
func (s *Session) Steer(action paradigm.Action) { s.Keyboard.Press(s.Clock.Now(), action) }

// SetFalseCommands changes the rate of false commands an hour, also within a run.
func (s *Session) SetFalseCommands(anHour float64) error {
	if err := (decode.Rule{Mode: decode.Continuous, FalseCommandsAnHour: anHour}).Check(); err != nil {
		return err
	}
	s.falseCommands.Store(math.Float64bits(anHour))
	return nil
}

// SetAdapting switches the free runs' adaptation, also within one.
func (s *Session) SetAdapting(on bool) { s.adapts.Store(on) }

// Rule returns the present settings. Only a free run adapts: an evaluation tests the model as it is.
func (s *Session) Rule(isFree bool) decode.Rule {
	rate := math.Float64frombits(s.falseCommands.Load())
	return decode.Rule{
		Mode: decode.Continuous, FalseCommandsAnHour: rate, Adapt: isFree && s.adapts.Load(),
	}
}
