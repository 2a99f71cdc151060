package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Calibrate records a calibration, trains on it and saves the model beside the recording.
func (s *Session) Calibrate(timing paradigm.Timing, options decode.Options) (*decode.Model, error) {
	if err := options.Check(s.info, s.Layout); err != nil {
		return nil, err
	}
	path, err := s.keep(take{run: paradigm.Calibration(s.Layout, timing), title: "Calibration"})
	if err != nil {
		return nil, err
	}
	var model *decode.Model
	modelPath := strings.TrimSuffix(path, ".xdf") + ".model.json"
	err = s.busy("Well done\nRest your eyes for a moment.", func(ctx context.Context) error {
		r, err := offline.Open(path, nil)
		if err != nil {
			return err
		}
		if model, err = offline.Train(ctx, []*record.Recording{r}, options); err != nil {
			return err
		}
		return offline.SaveModel(modelPath, model)
	})
	if err != nil {
		return nil, err
	}
	s.Observer.Saved(modelPath)
	return model, nil
}

// Evaluate records cued trials without feedback, and scores the model on them.
func (s *Session) Evaluate(timing paradigm.Timing, model *decode.Model) (result offline.Evaluation, _ error) {
	run := paradigm.Evaluation(s.Layout, timing, s.cueSeed())
	path, err := s.keep(take{run: run, title: "Evaluation", model: model})
	if err != nil {
		return result, err
	}
	err = s.busy("", func(ctx context.Context) error {
		r, err := offline.Open(path, nil)
		if err == nil {
			result, err = offline.Evaluate(ctx, r, model, s.rule())
		}
		return err
	})
	return result, err
}

// cueSeed is fixed for the virtual participant, whose runs should repeat, and for nobody else.
func (s *Session) cueSeed() uint64 {
	if s.Input.Virtual != nil {
		return s.Input.Virtual.Seed
	}
	return rand.Uint64()
}

// Free records a free run with so much flicker, or with 0 until it is stopped.
func (s *Session) Free(timing paradigm.Timing, flicker time.Duration, model *decode.Model) error {
	_, err := s.keep(take{
		run: paradigm.FreeRun(timing, flicker), title: "Free run", model: model, isFree: true,
		limit: flicker,
	})
	return err
}

// Drive records a free run in which the virtual participant drives the arena's robot. It ends at
// the finish, or when the patience has passed since the start or since the mouse last had the gaze.
// It returns how long the robot was under way.
func (s *Session) Drive(timing paradigm.Timing, patience time.Duration, model *decode.Model,
) (taken time.Duration, _ error) {
	s.Arena.Reset()
	start := s.Clock.Now() + timing.Instruction
	isDone := func() bool {
		taken = max(0, s.Clock.Now()-start)
		return s.atFinish.Load() && taken > 0 || s.Clock.Now() > max(start, s.virtual.mouseUntil)+patience
	}
	_, err := s.keep(take{
		run: paradigm.FreeRun(timing, 0), title: "Free run", model: model, isFree: true, isDone: isDone,
	})
	return taken, err
}

// Simulate records the virtual participant's runs, one after another, into one file.
func (s *Session) Simulate(
	runs []string,
	timing paradigm.Timing,
	free time.Duration,
	path string,
) error {
	all := paradigm.Run{Name: strings.Join(runs, ",")}
	for _, name := range runs {
		run := paradigm.FreeRun(timing, free)
		switch name {
		case paradigm.Calibrate:
			run = paradigm.Calibration(s.Layout, timing)
		case paradigm.Evaluate:
			run = paradigm.Evaluation(s.Layout, timing, s.cueSeed())
		}
		all.Phases = append(all.Phases, run.Phases...)
	}
	_, err := s.keep(take{run: all, title: "Simulating", path: path})
	return err
}

// Show flickers all targets for so long, or with 0 until it is stopped, and records nothing.
func (s *Session) Show(flicker time.Duration) error {
	script, err := s.perform(paradigm.FreeRun(paradigm.Timing{}, flicker), nil)
	if err != nil {
		return err
	}
	frames := 0
	late, err := s.play(s.ctx, script, func(paradigm.Frame, float64) { frames++ })
	s.endFlicker(nil)
	s.tellDisplayNotices()
	s.reportLate(late, frames)
	if errors.Is(err, ErrStopped) {
		return nil
	}
	return cmp.Or(err, script.err)
}

// Say shows a text over still targets for a while.
func (s *Session) Say(text string, length time.Duration) error {
	until := s.Clock.Now() + length
	return s.hold(s.ctx, text, nil, func() bool { return s.Clock.Now() >= until })
}

// keep records a run, and tells where it is even when it was cut short.
func (s *Session) keep(t take) (string, error) {
	path, err := s.record(t)
	if path != "" {
		s.Observer.Saved(path)
	}
	if err != nil {
		return path, fmt.Errorf("%s: %w", strings.ToLower(t.title), err)
	}
	return path, nil
}
