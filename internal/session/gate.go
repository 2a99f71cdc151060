package session

import (
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/output"
	"fovea/internal/safety"
	"fovea/internal/video"
	"fovea/paradigm"
)

const (
	// maxEvidenceAge leaves the 50 ms that a reader of the gate needs to act within 300 ms.
	maxEvidenceAge = 250 * time.Millisecond
	// maxShownAge is for the border under a source that sends in bursts, which drives nothing.
	maxShownAge = 1500 * time.Millisecond
)

// gate holds the present command, and withholds it when its evidence is old. The decoder moves on
// only while both samples and frames come, so a stall of any of the three closes the gate without
// their help. Any goroutine may use it.
type gate struct {
	layout            *paradigm.Layout
	decision          atomic.Pointer[decode.Decision] // nil for idle
	reached           atomic.Int64
	isLossy, isBursty atomic.Bool
	video             *video.Feed // nil unless the participant steers by a video from elsewhere
	latch             *safety.Latch
	watchers          []chan struct{} // fixed before the first run
}

// watch returns a channel that is signalled when a decision has been made.
func (g *gate) watch() <-chan struct{} {
	decided := make(chan struct{}, 1)
	g.watchers = append(g.watchers, decided)
	return decided
}

func (g *gate) wakeWatchers() {
	for _, decided := range g.watchers {
		select {
		case decided <- struct{}{}:
		default:
		}
	}
}

func (g *gate) set(d decode.Decision) {
	if d.Target == paradigm.Idle {
		g.decision.Store(nil)
	} else {
		g.decision.Store(&d)
	}
}

func (g *gate) rateSource(isLossy, isBursty bool) {
	g.isLossy.Store(isLossy)
	g.isBursty.Store(isBursty)
}

func (g *gate) within(maxAge, now time.Duration) output.Command {
	d := g.decision.Load()
	if d == nil || g.isLossy.Load() || now-time.Duration(g.reached.Load()) > maxAge {
		return idle(now)
	}
	return output.Command{Time: now, Target: d.Target, Confidence: d.Confidence}
}

// feedback returns the target to draw a border around.
func (g *gate) feedback(now time.Duration) string {
	if g.isBursty.Load() {
		return g.within(maxShownAge, now).Target
	}
	return g.within(maxEvidenceAge, now).Target
}

// command returns what a machine may be told.
func (g *gate) command(now time.Duration) output.Command {
	if g.latch.Err() != nil || g.isBursty.Load() || g.isVideoFrozen(now) {
		return idle(now)
	}
	command := g.within(maxEvidenceAge, now)
	if k, found := g.layout.Find(command.Target); found {
		command.Action = g.layout.Targets[k].Action
	}
	return command
}

func (g *gate) isVideoFrozen(now time.Duration) bool {
	if g.video == nil {
		return false
	}
	updated, hasPicture := g.video.Updated()
	return !hasPicture || now-updated > maxEvidenceAge
}

// outgoing returns what the outputs are told.
func (g *gate) outgoing(now time.Duration) output.Command {
	if !g.latch.IsArmed() {
		return idle(now)
	}
	return g.command(now)
}

func idle(now time.Duration) output.Command {
	return output.Command{Time: now, Target: paradigm.Idle, Confidence: 1}
}
