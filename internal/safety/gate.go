package safety

import (
	"fmt"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/output"
	"fovea/internal/quality"
	"fovea/internal/video"
	"fovea/paradigm"
)

const (
	// maxEvidenceAge leaves the 50 ms that a reader of the gate needs to act within 300 ms.
	maxEvidenceAge = 250 * time.Millisecond
	// maxShownAge is for the border under a source that sends in bursts, which drives nothing.
	maxShownAge = 1500 * time.Millisecond
)

// Gate holds the present command, and withholds it when its evidence is old. The decoder moves on
// only while both samples and frames come, so a stall of any of the three closes the gate without
// their help. Any goroutine may use it.
type Gate struct {
	Layout *paradigm.Layout
	Latch  *Latch
	Video  *video.Feed // nil unless the participant steers by a video from elsewhere

	decision          atomic.Pointer[decode.Decision] // nil for idle
	reached           atomic.Int64
	isLossy, isBursty atomic.Bool
	watchers          []chan struct{}
}

// Watch returns a channel that is signalled at each decision. Call it before the first run.
func (g *Gate) Watch() <-chan struct{} {
	decided := make(chan struct{}, 1)
	g.watchers = append(g.watchers, decided)
	return decided
}

// Advance takes the time of the last decoded sample, and the decisions that it brought.
func (g *Gate) Advance(reached time.Duration, decisions []decode.Decision) {
	if len(decisions) == 0 {
		g.reached.Store(int64(reached))
		return
	}
	// The decision comes first, or an old command could pass for a fresh one.
	if last := decisions[len(decisions)-1]; last.Target == paradigm.Idle {
		g.Clear()
	} else {
		g.decision.Store(new(last))
	}
	g.reached.Store(int64(reached))
	for _, decided := range g.watchers {
		select {
		case decided <- struct{}{}:
		default:
		}
	}
}

// Clear drops the command.
func (g *Gate) Clear() { g.decision.Store(nil) }

// RateSource takes the source's state. A lossy one gives no command, and a bursty one drives nothing.
func (g *Gate) RateSource(isLossy, isBursty bool) {
	g.isLossy.Store(isLossy)
	g.isBursty.Store(isBursty)
}

// Arm lets the outputs have the commands, if they can be stopped in time.
func (g *Gate) Arm() error {
	if g.isBursty.Load() {
		return fmt.Errorf("the signal comes in bursts, too late to stop a machine in time. %s",
			quality.BurstRemedy)
	}
	if err := g.Latch.Arm(); err != nil {
		return fmt.Errorf("the run was %w: start another first", err)
	}
	return nil
}

func (g *Gate) within(maxAge, now time.Duration) output.Command {
	isOld := now-time.Duration(g.reached.Load()) > maxAge
	d := g.decision.Load()
	if d == nil || isOld || g.isLossy.Load() || g.Latch.Err() != nil {
		return output.Idle(now)
	}
	return output.Command{Time: now, Target: d.Target, Confidence: d.Confidence}
}

// Feedback returns the target to draw a border around.
func (g *Gate) Feedback(now time.Duration) string {
	if g.isBursty.Load() {
		return g.within(maxShownAge, now).Target
	}
	return g.within(maxEvidenceAge, now).Target
}

// Command returns what a machine may be told.
func (g *Gate) Command(now time.Duration) output.Command {
	if g.isBursty.Load() || g.isVideoFrozen(now) {
		return output.Idle(now)
	}
	command := g.within(maxEvidenceAge, now)
	if k, found := g.Layout.Find(command.Target); found {
		command.Action = g.Layout.Targets[k].Action
	}
	return command
}

func (g *Gate) isVideoFrozen(now time.Duration) bool {
	if g.Video == nil {
		return false
	}
	updated, hasPicture := g.Video.Updated()
	return !hasPicture || now-updated > maxEvidenceAge
}

// Outgoing returns what the outputs are told.
func (g *Gate) Outgoing(now time.Duration) output.Command {
	if !g.Latch.IsArmed() {
		return output.Idle(now)
	}
	return g.Command(now)
}
