package session

import (
	"fmt"
	"math"
	"sync/atomic"

	"fovea/paradigm"
)

// performance is the script of a run. It also ends when the run has done its job or cannot go on.
type performance struct {
	*paradigm.Player
	cadence   cadence
	refreshHz float64
	isDone    func() bool // may be nil
	err       error

	chooser  *chooser  // nil unless the trials are choices
	examiner *examiner // nil but in a calibration that ends itself
	writing  *atomic.Pointer[paradigm.Writing]
	pause    *atomic.Bool
	paused   *still
	trial    int
	isPaused bool // in the present frame
}

func (s *Session) perform(run paradigm.Run, isDone func() bool) (*performance, error) {
	p := &performance{cadence: s.stage.cadence, refreshHz: s.stage.cadence.refreshHz(), isDone: isDone}
	p.writing = &s.writing
	p.pause, p.paused = &s.paused, s.still("Paused", nil)
	var err error
	p.Player, err = paradigm.NewPlayer(s.Layout, run, p.refreshHz)
	return p, err
}

func (p *performance) Scene(blank int64, feedback string) *paradigm.Scene {
	const tolerance = 0.1
	if now := p.cadence.refreshHz(); math.Abs(now/p.refreshHz-1) > tolerance {
		p.err = fmt.Errorf("the display went from %.1f to %.1f frames a second, which changes the "+
			"code's speed: keep the window on one monitor, close other programs, and start again",
			p.refreshHz, now)
	}
	if p.err != nil || p.isDone != nil && p.isDone() || p.examiner != nil && p.examiner.ends(p.Phase()) {
		return nil
	}
	// To the player a pause is a stall, so it makes up the time.
	if p.isPaused = p.pause.Load(); p.isPaused {
		return &p.paused.scene
	}
	if p.chooser != nil {
		var isDone bool
		if feedback, isDone = p.chooser.steer(p.Player); isDone {
			return nil
		}
	}
	scene := p.Player.Scene(blank, feedback)
	if scene != nil {
		scene.Writing = p.writing.Load()
	}
	return scene
}

func (p *performance) Shown(frame paradigm.Frame) paradigm.Frame {
	if p.isPaused {
		return p.paused.Shown(frame)
	}
	if frame = p.Player.Shown(frame); p.chooser != nil && frame.Trial != p.trial && frame.Trial != 0 {
		p.trial, p.chooser.trialStart = frame.Trial, frame.Time
	}
	return frame
}
