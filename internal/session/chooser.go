package session

import (
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/record"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// chooser follows an evaluation in which each trial is one choice, and for copy spelling works out
// the next cue from it.
type chooser struct {
	session    *Session
	stopsEarly bool
	speller    *speller.Speller // both are nil but in copy spelling
	typist     *speller.Typist
	latest     atomic.Pointer[choice]

	trialStart time.Duration // the render loop's own
}

type choice struct {
	decode.Decision
	nextCue string
	isDone  bool
}

func (s *Session) newChooser(timing paradigm.Timing) (c *chooser, err error) {
	c = &chooser{session: s, stopsEarly: timing.StopsEarly}
	if timing.Copy != "" {
		c.speller = speller.New(s.Layout, nil)
		c.typist, err = speller.NewTypist(s.Layout, timing.Copy)
	}
	return c, err
}

func (c *chooser) begin(p *pipeline, _ string) error {
	c.decided(p, decode.Decision{Target: paradigm.Idle})
	return nil
}

func (c *chooser) decided(_ *pipeline, d decode.Decision) {
	made := &choice{Decision: d}
	if c.typist != nil {
		if d.Target != paradigm.Idle {
			c.speller.Press(d.Target)
		}
		made.nextCue, made.isDone = c.typist.Next(c.speller)
		c.session.writing.Store(c.speller.Writing())
	}
	c.latest.Store(made)
}

func (c *chooser) end(p *pipeline) {
	if c.speller != nil {
		p.writer.AddEvent(record.Event{
			Time: c.session.Clock.Now(), Kind: record.TextEvent, Text: c.speller.Text(),
		})
	}
}

// steer is called by the render loop before each scene. It returns the choice to show, once the last
// trial has one, and whether the text is complete.
func (c *chooser) steer(player *paradigm.Player) (feedback string, isDone bool) {
	made, phase := c.latest.Load(), player.Phase()
	isNew := made.Time >= c.trialStart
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
