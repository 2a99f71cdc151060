package task

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/paradigm"
)

// calibrate records a calibration, trains on it and saves the model beside the recording.
func calibrate(s *session.Session, r Request) (Result, error) {
	result, model, err := train(s, r)
	if err == nil {
		err = result.save(s, model, true)
	}
	return result, err
}

// Recalibrate is a calibration in the middle of free use. Its model is saved only if it is usable.
func Recalibrate(s *session.Session, r Request, isUsable func(*decode.Model) bool) (Result, error) {
	result, model, err := train(s, r)
	if err == nil && !isUsable(model) {
		err = errors.New("the response was very weak: check the electrodes over the back of the head")
	}
	if err == nil {
		err = result.save(s, model, true)
	}
	return result, err
}

func train(s *session.Session, r Request) (result Result, model *decode.Model, err error) {
	if err := r.Training.Check(s.Info, s.Layout); err != nil {
		return result, nil, err
	}
	// It has no gate, and so commands nothing while the outputs stay armed.
	run := session.Run{Title: "Calibration", KeepsArmed: func() bool { return true }}
	isDefault := cmp.Or(r.Training.Method, decode.Whitened) == decode.Whitened
	if r.Timing.MaxCycles > 0 && isDefault && s.IsLive() {
		r.Timing.Cycles = r.Timing.MaxCycles
		addEarlyStopping(s, &run, r.Training)
	}
	run.Run.Run = paradigm.Calibration(s.Layout, r.Timing)
	if result, err = play(s, run); err != nil {
		return result, nil, err
	}
	err = s.Busy("Well done\nRest your eyes for a moment.", func(ctx context.Context) error {
		recording, err := analysis.Open(result.Recording, nil)
		if err == nil {
			model, err = analysis.Train(ctx, []*record.Recording{recording}, r.Training)
		}
		return err
	})
	return result, model, err
}

// earlyStopping trains on a calibration while it runs, and ends it once more would not help.
type earlyStopping struct {
	session  *session.Session
	options  decode.Options
	rule     readiness
	verdict  verdict
	progress atomic.Uint64 // the bits of a share
}

func addEarlyStopping(s *session.Session, run *session.Run, options decode.Options) {
	options.Progress = nil
	e := &earlyStopping{session: s, options: options, rule: newReadiness(s.Layout.Paradigm)}
	run.Title, run.Progress = run.Title+", which may end early", e.done
	addAssessment(s, run, e, e.tellWhyItEnded)
}

func (e *earlyStopping) done() float64 { return math.Float64frombits(e.progress.Load()) }

func (e *earlyStopping) isDue(seconds float64, rounds int) bool {
	return e.length(seconds, rounds) >= e.rule.due
}

// length is in the unit of the paradigm's [readiness].
func (e *earlyStopping) length(seconds float64, rounds int) float64 {
	if e.session.Layout.Paradigm == paradigm.CVEP {
		return seconds
	}
	return float64(rounds)
}

func (e *earlyStopping) assess(soFar partialRun) bool {
	seconds := soFar.seconds
	estimate := pipeline.Estimate{Seconds: seconds}
	model, err := decode.Train([]decode.Calibration{soFar.Calibration}, e.options)
	if soFar.ctx.Err() != nil {
		return false
	}
	if err == nil {
		estimate.Figures = model.Figures()
	}
	e.progress.Store(math.Float64bits(max(e.done(), e.rule.progress(estimate))))
	e.verdict = e.rule.judge(e.length(seconds, soFar.rounds), estimate)
	soFar.pipeline.SetEstimates(e.rule.estimates)
	switch {
	case e.verdict != doubtful:
	case errors.Is(err, decode.ErrNoResponse) && !errors.Is(err, decode.ErrLeak):
		e.session.Events.Notice(fmt.Sprintf("No response yet, after %.0f s of flicker. Check that the "+
			"participant is looking at the target and sees it sharply, and that the electrodes over the "+
			"back of the head make contact. The calibration goes on.", seconds))
	default:
		e.session.Events.Notice(fmt.Sprintf("No response yet, after %.0f s of flicker: %v.", seconds, err))
	}
	return e.verdict != goOn && e.verdict != doubtful
}

func (e *earlyStopping) tellWhyItEnded(flicker time.Duration) {
	reason := "it reached its longest"
	switch e.verdict {
	case ready:
		reason = "the accuracy is good enough"
	case level:
		reason = "the accuracy no longer improves"
	case noResponse:
		reason = "there is no response"
	case goOn, doubtful:
	}
	text := fmt.Sprintf("The calibration ended after %.0f s of flicker: %s.", flicker.Seconds(), reason)
	e.session.Events.Add(record.CalibrationEvent, text)
	e.session.Observer.Notice(text)
}
