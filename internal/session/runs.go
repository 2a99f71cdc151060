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
	"fovea/internal/safety"
	"fovea/paradigm"
)

// Calibrate records a calibration, trains on it and saves the model beside the recording. As in
// the other runs, the context can end the run but not the work after it.
func (s *Session) Calibrate(
	ctx context.Context,
	timing paradigm.Timing,
	options decode.Options,
) (*decode.Model, error) {
	model, path, err := s.calibrate(ctx, timing, options)
	if err != nil {
		return nil, err
	}
	return model, s.saveModel(model, path)
}

func (s *Session) saveModel(model *decode.Model, recording string) error {
	err := offline.SaveModel(modelBeside(recording), model)
	if err == nil {
		s.Observer.Saved(modelBeside(recording))
	}
	return err
}

func (s *Session) calibrate(ctx context.Context, timing paradigm.Timing, options decode.Options,
) (model *decode.Model, path string, err error) {
	if err := options.Check(s.info, s.Layout); err != nil {
		return nil, "", err
	}
	t := take{title: "Calibration"}
	isDefault := cmp.Or(options.Method, decode.Whitened) == decode.Whitened
	if timing.MaxCycles > 0 && isDefault && s.Input.Replay == nil {
		timing.Cycles, t.examiner = timing.MaxCycles, s.newExaminer(options)
		defer t.examiner.cancel()
	}
	t.run = paradigm.Calibration(s.Layout, timing)
	if path, err = s.record(ctx, t); err != nil {
		return nil, path, err
	}
	err = s.Busy("Well done\nRest your eyes for a moment.", func(ctx context.Context) error {
		r, err := offline.Open(path, nil)
		if err == nil {
			model, err = offline.Train(ctx, []*record.Recording{r}, options)
		}
		return err
	})
	return model, path, err
}

// Evaluate records cued trials, and scores the model on them.
func (s *Session) Evaluate(
	ctx context.Context,
	timing paradigm.Timing,
	model *decode.Model,
) (result offline.Evaluation, _ error) {
	t := take{run: paradigm.Evaluation(s.Layout, timing, s.cueSeed()), title: "Evaluation", model: model}
	if timing.Selects && s.Input.Replay == nil {
		chooser, err := s.newChooser(timing)
		if t.follower = chooser; err != nil {
			return result, err
		}
	}
	path, err := s.record(ctx, t)
	if err != nil {
		return result, err
	}
	err = s.Busy("", func(ctx context.Context) error {
		r, err := offline.Open(path, nil)
		if err == nil {
			result, err = offline.Evaluate(ctx, r, model, s.rule(), timing.Selects)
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

// Free records a free run with so much flicker, or with 0 until it is stopped. With no model it learns
// one. What it learns or adapts is saved beside the recording.
func (s *Session) Free(
	ctx context.Context,
	timing paradigm.Timing,
	flicker time.Duration,
	model *decode.Model,
) error {
	t := take{
		run:    paradigm.FreeRun(timing, flicker),
		title:  "Free run",
		model:  model,
		isFree: true,
		learns: model == nil,
		limit:  flicker,
	}
	if s.Layout.Writes() && s.Input.Replay == nil {
		scribe, err := s.newScribe()
		if err != nil {
			return err
		}
		t.follower, t.isDone = scribe, scribe.isDone.Load
		if instruction := &t.run.Phases[0]; instruction.Text != "" {
			instruction.Text = "Writing\nLook at a key until it gets a border. Look at the text to rest."
		}
	}
	if instruction := &t.run.Phases[0]; instruction.Text != "" && t.learns {
		instruction.Text = "Learning\nLook at one target after another, for a few seconds each, " +
			"until borders appear."
	}
	_, err := s.record(ctx, t)
	return err
}

// Simulate records the virtual participant's runs, one after another, into one file.
func (s *Session) Simulate(
	runs []string,
	timing paradigm.Timing,
	free time.Duration,
	path string,
) error {
	if ids, canType := s.Layout.Spell(timing.Copy); !canType {
		return fmt.Errorf("the layout cannot spell %q: give only characters that it has keys for",
			timing.Copy)
	} else if len(ids) > 0 {
		timing.Trials = len(ids) // with no decoder there are no mistakes to mend
	}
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
	_, err := s.record(s.ctx, take{run: all, title: "Simulating", path: path})
	return err
}

// Show flickers all targets for so long, or with 0 until it is stopped, and records nothing.
func (s *Session) Show(flicker time.Duration) error {
	script, err := s.perform(paradigm.FreeRun(paradigm.Timing{}, flicker), nil)
	if err != nil {
		return err
	}
	err = s.play(s.ctx, script, nil)
	s.endFlicker(nil)
	s.tellDisplayNotices()
	s.reportLate()
	if errors.Is(err, safety.ErrStopped) {
		return nil
	}
	return cmp.Or(err, script.err)
}

// Say shows a text over still targets for a while.
func (s *Session) Say(text string, length time.Duration) error {
	until := s.Clock.Now() + length
	return s.Wait(text, func() bool { return s.Clock.Now() >= until })
}

// Wait shows a text over still targets until a condition, which is asked in every frame, holds.
func (s *Session) Wait(text string, until func() bool) error {
	return s.hold(s.ctx, text, nil, until)
}
