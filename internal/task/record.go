package task

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/input"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
)

// RecordSignal records the amplifier with no stimulus, for so long or with 0 until it is stopped or
// the source ends.
func RecordSignal(s *session.Session, path string, length time.Duration) error {
	ctx, cancel := context.WithCancelCause(s.Context())
	defer cancel(nil)
	run := session.Run{Title: "Recording", Path: path}
	run.Name = "record"
	p, err := s.OpenPipeline(run, nil, cancel)
	if err != nil {
		return err
	}
	q, start := p.StartQueues(), s.Clock.Now()
	watchdog := s.Signal.Supply(func(block acquisition.Block) {
		q.AddBlock(block)
		if length > 0 {
			q.SetProgress((block.Arrival - start).Seconds() / length.Seconds())
		}
	}, cancel)
	if length > 0 {
		defer time.AfterFunc(length, func() { cancel(safety.ErrFinished) }).Stop()
	}
	<-ctx.Done()
	watchdog.Stop()
	q.Close()
	if err = context.Cause(ctx); errors.Is(err, safety.ErrStopped) || errors.Is(err, input.ErrEnded) {
		err = watchdog.Err()
	}
	return p.Close(err)
}

// Simulate records the virtual participant's runs, one after another, into one file.
func Simulate(s *session.Session, names []string, r Request, path string) error {
	ids, canType := s.Layout.Spell(r.Timing.Copy)
	if !canType {
		return fmt.Errorf("the layout cannot spell %q: give only characters that it has keys for",
			r.Timing.Copy)
	}
	r.Timing.Trials = cmp.Or(len(ids), r.Timing.Trials) // with no decoder there are no mistakes to mend
	all := session.Run{Title: "Simulating", Path: path}
	all.Name = strings.Join(names, ",")
	for _, name := range names {
		run := paradigm.FreeRun(r.Timing, r.Length)
		switch name {
		case paradigm.Calibrate:
			run = paradigm.Calibration(s.Layout, r.Timing)
		case paradigm.Evaluate:
			run = paradigm.Evaluation(s.Layout, r.Timing, s.Watcher.CueSeed())
		}
		all.Phases = append(all.Phases, run.Phases...)
	}
	_, err := s.Record(all)
	return err
}
