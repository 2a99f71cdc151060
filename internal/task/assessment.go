package task

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/pipeline"
	"fovea/internal/session"
	"fovea/paradigm"
)

// assessor judges a labelled run from time to time while it goes on. Its calls never overlap.
type assessor interface {
	// isDue takes the seconds of flicker, and the whole rounds of a calibration.
	isDue(seconds float64, rounds int) bool
	// assess reports whether the run may end.
	assess(soFar partialRun) bool
}

// partialRun is a run as far as it has got.
type partialRun struct {
	decode.Calibration
	seconds  float64
	rounds   int
	pipeline *pipeline.Pipeline
	ctx      context.Context
}

// assessment keeps a run's signal for an [assessor], and ends the run when that says so. In real time
// each assessment has a goroutine of its own, and one that is due waits for the last.
type assessment struct {
	assessor
	session  *session.Session
	pipeline *pipeline.Pipeline
	ctx      context.Context
	cancel   context.CancelFunc
	working  sync.WaitGroup

	// The render loop sets these.
	mayEnd atomic.Bool
	rounds atomic.Int64

	// The decoding goroutine's own.
	frames  []paradigm.Frame
	blocks  []acquisition.Block
	flicker time.Duration

	// Whoever set isWorking owns the assessor.
	isWorking, isOver atomic.Bool
}

// addAssessment calls ended with the length of the flicker, unless the run was cut short.
func addAssessment(s *session.Session, run *session.Run, by assessor, ended func(time.Duration)) {
	a := &assessment{assessor: by, session: s}
	begin := func(p *pipeline.Pipeline) error {
		a.pipeline = p
		a.ctx, a.cancel = context.WithCancel(s.Context())
		return nil
	}
	end := func(failure error) {
		a.cancel()
		a.working.Wait()
		if failure == nil {
			ended(a.flicker)
		}
	}
	run.Ends, run.Follower = a.ends, pipeline.Follower{Begin: begin, Item: a.add, End: end}
}

// ends is asked by the render loop before each scene.
func (a *assessment) ends(last paradigm.Phase) bool {
	if last.MayEnd && !a.mayEnd.Load() {
		a.rounds.Add(1)
	}
	a.mayEnd.Store(last.MayEnd)
	return last.MayEnd && a.isOver.Load()
}

func (a *assessment) add(next *analysis.Item) {
	if !next.IsBlock() {
		a.addFrame(next.Frame)
		return
	}
	a.blocks = append(a.blocks, next.Block)
	seconds, rounds := a.flicker.Seconds(), int(a.rounds.Load())
	if a.isWorking.Load() || a.isOver.Load() || !a.mayEnd.Load() || !a.isDue(seconds, rounds) {
		return
	}
	a.isWorking.Store(true)
	soFar := partialRun{a.soFar(), seconds, rounds, a.pipeline, a.ctx}
	a.session.Clock.Go(&a.working, func() {
		defer a.isWorking.Store(false)
		a.isOver.Store(a.assess(soFar))
	})
}

func (a *assessment) addFrame(frame paradigm.Frame) {
	if n := len(a.frames); n > 0 && frame.Trial != 0 && frame.Trial == a.frames[n-1].Trial {
		a.flicker += frame.Time - a.frames[n-1].Time
	}
	frame.Levels = slices.Clone(frame.Levels)
	a.frames = append(a.frames, frame)
}

// soFar may be read while more is added.
func (a *assessment) soFar() decode.Calibration {
	blocks := a.blocks
	return decode.Calibration{
		Info: a.session.Info, Layout: a.session.Layout, Frames: a.frames,
		Blocks: func(yield func(acquisition.Block, error) bool) {
			for _, block := range blocks {
				if !yield(block, a.ctx.Err()) {
					return
				}
			}
		},
	}
}
