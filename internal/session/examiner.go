package session

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/paradigm"
)

// examiner trains on a calibration while it runs, and ends it once more would not help. In real time
// each look has a goroutine of its own, and one that is due waits for the last.
type examiner struct {
	session *Session
	options decode.Options
	ctx     context.Context
	cancel  context.CancelFunc
	looking sync.WaitGroup

	// The render loop sets these.
	mayEnd atomic.Bool
	rounds atomic.Int64

	// The decoding goroutine's own.
	frames  []paradigm.Frame
	blocks  []acquisition.Block
	flicker time.Duration

	// Whoever set isLooking owns the rest.
	isLooking, isOver atomic.Bool
	rule              readiness
	verdict           verdict
}

func (s *Session) newExaminer(options decode.Options) *examiner {
	options.Progress = nil
	e := &examiner{session: s, options: options, rule: newReadiness(s.Layout.Paradigm)}
	e.ctx, e.cancel = context.WithCancel(s.ctx)
	return e
}

// ends is asked by the render loop before each scene.
func (e *examiner) ends(last paradigm.Phase) bool {
	if last.MayEnd && !e.mayEnd.Load() {
		e.rounds.Add(1)
	}
	e.mayEnd.Store(last.MayEnd)
	return last.MayEnd && e.isOver.Load()
}

func (e *examiner) add(next *offline.Item) {
	if !next.IsBlock() {
		e.addFrame(next.Frame)
		return
	}
	e.blocks = append(e.blocks, next.Block)
	length := e.flicker.Seconds()
	if e.session.Layout.Paradigm != paradigm.CVEP {
		length = float64(e.rounds.Load())
	}
	if e.isLooking.Load() || e.isOver.Load() || !e.mayEnd.Load() || length < e.rule.due {
		return
	}
	e.isLooking.Store(true)
	run, seconds := e.soFar(), e.flicker.Seconds()
	if e.session.isSimulated() {
		e.look(run, length, seconds)
	} else {
		e.looking.Go(func() { e.look(run, length, seconds) })
	}
}

func (e *examiner) addFrame(frame paradigm.Frame) {
	if n := len(e.frames); n > 0 && frame.Trial != 0 && frame.Trial == e.frames[n-1].Trial {
		e.flicker += frame.Time - e.frames[n-1].Time
	}
	frame.Levels = slices.Clone(frame.Levels)
	e.frames = append(e.frames, frame)
}

// soFar may be read while more is added.
func (e *examiner) soFar() decode.Calibration {
	blocks := e.blocks
	return decode.Calibration{
		Info: e.session.info, Layout: e.session.Layout, Frames: e.frames,
		Blocks: func(yield func(acquisition.Block, error) bool) {
			for _, block := range blocks {
				if !yield(block, e.ctx.Err()) {
					return
				}
			}
		},
	}
}

func (e *examiner) look(run decode.Calibration, length, seconds float64) {
	defer e.isLooking.Store(false)
	look := Look{Seconds: seconds}
	model, err := decode.Train([]decode.Calibration{run}, e.options)
	if e.ctx.Err() != nil {
		return
	}
	if err == nil {
		look.Figures = model.Figures()
	}
	e.verdict = e.rule.judge(length, look)
	e.session.board.postLooks(e.rule.looks)
	switch {
	case e.verdict == doubtful && errors.Is(err, decode.ErrNoResponse):
		e.session.notice(fmt.Sprintf("No response yet, after %.0f s of flicker. Check that the "+
			"participant is looking at the target and sees it sharply, and that the electrodes over the "+
			"back of the head make contact. The calibration goes on.", seconds))
	case e.verdict == doubtful:
		e.session.notice(fmt.Sprintf("No response yet, after %.0f s of flicker: %v.", seconds, err))
	case e.verdict != goOn:
		e.isOver.Store(true)
	}
}

// end is called once nothing more is added. Unless the run was cut short, it tells why it ended.
func (e *examiner) end(isWhole bool) {
	e.cancel()
	if e.looking.Wait(); !isWhole {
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
	e.session.note(e.session.Clock.Now(), record.CalibrationEvent, text)
	e.session.Observer.Notice(text)
}
