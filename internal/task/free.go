package task

import (
	"errors"
	"time"
	"unicode"
	"unicode/utf8"

	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
)

// free lets the participant choose. With no model it learns one.
func free(s *session.Session, r Request) (Result, error) {
	run := session.Run{Title: "Free run", Model: r.Model, Learns: r.Model == nil, IsFree: true}
	if len(s.Layout.Pages) > 0 { // its pages explain themselves
		r.Timing.Instruction = 0
	}
	run.Run = display.Run{Run: paradigm.FreeRun(r.Timing, r.Length), Limit: r.Length}
	run.Progress = r.Progress
	if !s.IsLive() {
		return play(s, run)
	}
	use, err := freeuse.Add(s, &run, r.Writing, r.Start)
	if err != nil {
		return Result{}, err
	}
	run.KeepsArmed = use.AsksToCalibrate
	if text := r.Writing.Dictation; text != "" && s.Virtual != nil { // the run ends with the text
		run.Progress = func() float64 { return WrittenShare(s, text) }
	}
	if run.Learns {
		instruct(&run,
			"Learning\nLook at one target after another, for a few seconds each, until borders appear.")
	} else if s.Layout.Writes() {
		instruct(&run, "Writing\nLook at a key until it gets a border. Look at the text to rest.")
	}
	result, err := play(s, run)
	result.Draft, result.AsksToCalibrate = use.Draft(), use.AsksToCalibrate()
	return result, err
}

// WrittenShare returns how much of a text stands written, in either case. It does not allocate.
func WrittenShare(s *session.Session, text string) float64 {
	written := s.Display.View().Written
	for at, wanted := range text {
		got, size := utf8.DecodeRuneInString(written)
		if size == 0 || unicode.ToLower(got) != unicode.ToLower(wanted) {
			return float64(at) / float64(len(text))
		}
		written = written[size:]
	}
	return 1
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
