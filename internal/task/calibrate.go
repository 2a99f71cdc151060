package task

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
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

func train(s *session.Session, r Request) (result Result, model *decode.Model, err error) {
	if err := r.Training.Check(s.Info, s.Layout); err != nil {
		return result, nil, err
	}
	run := session.Run{Title: "Calibration"}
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

// earlyStopping trains on a calibration while it runs, and ends it once more would not help. In real
// time each training has a goroutine of its own, and one that is due waits for the last.
type earlyStopping struct {
	session  *session.Session
	pipeline *pipeline.Pipeline
	options  decode.Options
	ctx      context.Context
	cancel   context.CancelFunc
	training sync.WaitGroup

	// The render loop sets these.
	mayEnd atomic.Bool
	rounds atomic.Int64

	// The decoding goroutine's own.
	frames  []paradigm.Frame
	blocks  []acquisition.Block
	flicker time.Duration

	// Whoever set isTraining owns the rest.
	isTraining, isOver atomic.Bool
	rule               readiness
	verdict            verdict
}

func addEarlyStopping(s *session.Session, run *session.Run, options decode.Options) {
	options.Progress = nil
	e := &earlyStopping{session: s, options: options, rule: newReadiness(s.Layout.Paradigm)}
	begin := func(p *pipeline.Pipeline) error {
		e.pipeline = p
		e.ctx, e.cancel = context.WithCancel(s.Context())
		return nil
	}
	run.Title, run.Ends = run.Title+", which may end early", e.ends
	run.Follower = pipeline.Follower{Begin: begin, Item: e.add, End: e.end}
}

// ends is asked by the render loop before each scene.
func (e *earlyStopping) ends(last paradigm.Phase) bool {
	if last.MayEnd && !e.mayEnd.Load() {
		e.rounds.Add(1)
	}
	e.mayEnd.Store(last.MayEnd)
	return last.MayEnd && e.isOver.Load()
}

func (e *earlyStopping) add(next *analysis.Item) {
	if !next.IsBlock() {
		e.addFrame(next.Frame)
		return
	}
	e.blocks = append(e.blocks, next.Block)
	length := e.flicker.Seconds()
	if e.session.Layout.Paradigm != paradigm.CVEP {
		length = float64(e.rounds.Load())
	}
	if e.isTraining.Load() || e.isOver.Load() || !e.mayEnd.Load() || length < e.rule.due {
		return
	}
	e.isTraining.Store(true)
	run, seconds := e.soFar(), e.flicker.Seconds()
	e.session.Clock.Go(&e.training, func() { e.train(run, length, seconds) })
}

func (e *earlyStopping) addFrame(frame paradigm.Frame) {
	if n := len(e.frames); n > 0 && frame.Trial != 0 && frame.Trial == e.frames[n-1].Trial {
		e.flicker += frame.Time - e.frames[n-1].Time
	}
	frame.Levels = slices.Clone(frame.Levels)
	e.frames = append(e.frames, frame)
}

// soFar may be read while more is added.
func (e *earlyStopping) soFar() decode.Calibration {
	blocks := e.blocks
	return decode.Calibration{
		Info: e.session.Info, Layout: e.session.Layout, Frames: e.frames,
		Blocks: func(yield func(acquisition.Block, error) bool) {
			for _, block := range blocks {
				if !yield(block, e.ctx.Err()) {
					return
				}
			}
		},
	}
}

func (e *earlyStopping) train(run decode.Calibration, length, seconds float64) {
	defer e.isTraining.Store(false)
	estimate := pipeline.Estimate{Seconds: seconds}
	model, err := decode.Train([]decode.Calibration{run}, e.options)
	if e.ctx.Err() != nil {
		return
	}
	if err == nil {
		estimate.Figures = model.Figures()
	}
	e.verdict = e.rule.judge(length, estimate)
	e.pipeline.SetEstimates(e.rule.estimates)
	switch {
	case e.verdict == doubtful && errors.Is(err, decode.ErrNoResponse):
		e.session.Events.Notice(fmt.Sprintf("No response yet, after %.0f s of flicker. Check that the "+
			"participant is looking at the target and sees it sharply, and that the electrodes over the "+
			"back of the head make contact. The calibration goes on.", seconds))
	case e.verdict == doubtful:
		e.session.Events.Notice(fmt.Sprintf("No response yet, after %.0f s of flicker: %v.", seconds, err))
	case e.verdict != goOn:
		e.isOver.Store(true)
	}
}

// end is called once nothing more is added. Unless the run was cut short, it tells why it ended.
func (e *earlyStopping) end(failure error) {
	e.cancel()
	e.training.Wait()
	if failure != nil {
		return
	}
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
	text := fmt.Sprintf("The calibration ended after %.0f s of flicker: %s.", e.flicker.Seconds(), reason)
	e.session.Events.Add(record.CalibrationEvent, text)
	e.session.Observer.Notice(text)
}
