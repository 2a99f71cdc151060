package task

import (
	"errors"
	"time"

	"fovea/internal/display"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
)

// free lets the participant choose. With no model it learns one.
func free(s *session.Session, r Request) (Result, error) {
	run := session.Run{Title: "Free run", Model: r.Model, Learns: r.Model == nil, IsFree: true}
	run.Run = display.Run{Run: paradigm.FreeRun(r.Timing, r.Length), Limit: r.Length}
	if s.Layout.Writes() && s.IsLive() {
		if err := addSpeller(s, &run, r.Writing); err != nil {
			return Result{}, err
		}
	}
	if run.Learns {
		instruct(&run,
			"Learning\nLook at one target after another, for a few seconds each, until borders appear.")
	}
	return play(s, run)
}

// Show flickers all targets for so long, or with 0 until it is stopped, and records nothing.
func Show(s *session.Session, length time.Duration) error {
	err := s.Display.Show(s.Context(), display.Run{Run: paradigm.FreeRun(paradigm.Timing{}, length)}, nil)
	s.Display.TellProblems()
	if errors.Is(err, safety.ErrStopped) {
		return nil
	}
	return err
}
