package session

import (
	"fmt"
	"math"

	"fovea/decode"
	"fovea/internal/quality"
	"fovea/internal/record"
)

// Any goroutine may use the controls.

// Arm lets the outputs have the commands, until the end of the present or next run.
func (s *Session) Arm() error {
	if s.gate.isBursty.Load() {
		return fmt.Errorf("the signal comes in bursts, too late to stop a machine in time. %s",
			quality.BurstRemedy)
	}
	if err := s.Latch.Arm(); err != nil {
		return fmt.Errorf("the run was %w: start another first", err)
	}
	s.note(s.Clock.Now(), record.OutputsEvent, "armed")
	return nil
}

// Disarm makes the outputs idle at once.
func (s *Session) Disarm() {
	if s.Latch.Disarm() {
		s.note(s.Clock.Now(), record.OutputsEvent, "disarmed")
	}
}

// NoteDisarmed records that STOP has disarmed the outputs.
func (s *Session) NoteDisarmed() { s.note(s.Clock.Now(), record.OutputsEvent, "disarmed") }

// Pause stills the targets, or lets the run go on from where it was. The recording goes on.
func (s *Session) Pause(on bool) {
	if s.paused.Swap(on) != on {
		s.note(s.Clock.Now(), record.PauseEvent, map[bool]string{true: "on", false: "off"}[on])
	}
}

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

// freeRule is for free runs alone: an evaluation tests the model as it is.
func (s *Session) freeRule() decode.Rule {
	rule := s.rule()
	rule.Adapt = s.adapts.Load()
	return rule
}

func (s *Session) rule() decode.Rule {
	rate := math.Float64frombits(s.falseCommands.Load())
	return decode.Rule{Mode: decode.Continuous, FalseCommandsAnHour: rate}
}
