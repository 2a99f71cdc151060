package task

import (
	"context"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/display"
	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// evaluate records cued trials, and scores the model on them.
func evaluate(s *session.Session, r Request) (Result, error) {
	run := session.Run{Title: "Evaluation", Model: r.Model}
	run.Run.Run = paradigm.Evaluation(s.Layout, r.Timing, s.Watcher.CueSeed())
	if r.Timing.Selects && s.IsLive() {
		if err := addSelections(s, &run, r.Timing); err != nil {
			return Result{}, err
		}
	}
	result, err := play(s, run)
	if err != nil {
		return result, err
	}
	var scores analysis.Evaluation
	err = s.Busy("", func(ctx context.Context) error {
		recording, err := analysis.Open(result.Recording, nil)
		if err == nil {
			scores, err = analysis.Evaluate(ctx, recording, r.Model, s.Rule(false), r.Timing.Selects)
		}
		return err
	})
	if err == nil {
		result.Evaluation = &scores
	}
	return result, err
}

// selections follows an evaluation in which each trial is one choice, and for copy spelling works out
// the next cue from it.
type selections struct {
	session    *session.Session
	stopsEarly bool
	speller    *speller.Speller // both are nil but in copy spelling
	typist     *speller.Typist
	latest     atomic.Pointer[selection]
}

type selection struct {
	decode.Decision
	nextCue string
	isDone  bool
}

func addSelections(s *session.Session, run *session.Run, timing paradigm.Timing) (err error) {
	c := &selections{session: s, stopsEarly: timing.StopsEarly}
	run.Steer, run.Follower.Decided = c.steer, c.decided
	run.Follower.Begin = func(*pipeline.Pipeline) error {
		c.decided(decode.Decision{Target: paradigm.Idle})
		return nil
	}
	if timing.Copy != "" {
		c.speller = speller.New(s.Layout, nil)
		c.typist, err = speller.NewTypist(c.speller, timing.Copy)
		run.Follower.End = func(error) { s.Events.Add(record.TextEvent, c.speller.Text()) }
	}
	return err
}

func (c *selections) decided(d decode.Decision) {
	made := &selection{Decision: d}
	if c.typist != nil {
		if d.Target != paradigm.Idle {
			c.speller.Press(d.Target)
		}
		made.nextCue, made.isDone = c.typist.Next(c.speller)
		c.session.Display.SetView(display.View{Writing: c.speller.Writing(), Written: c.speller.Text()})
	}
	c.latest.Store(made)
}

// steer returns the choice to show, once the last trial has one, and whether the text is complete.
func (c *selections) steer(player *paradigm.Player, trialStart time.Duration) (string, bool) {
	made, phase := c.latest.Load(), player.Phase()
	isNew := made.Time >= trialStart
	switch {
	case phase.Flicker && isNew && c.stopsEarly:
		player.EndPhase()
	case phase.Flicker:
	case c.typist != nil && isNew:
		player.Recue(made.nextCue)
	case c.typist != nil:
		player.Recue("")
	}
	if !isNew {
		return "", false
	}
	return made.Target, made.isDone
}
