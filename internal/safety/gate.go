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

	decision          atomic.Pointer[decision] // nil for idle
	reached           atomic.Int64
	isLossy, isBursty atomic.Bool
	watchers          []chan struct{}
}

type decision struct {
	decode.Decision
	page int
}

// Watch returns a channel that is signalled at each decision. Call it before the first run.
func (g *Gate) Watch() <-chan struct{} {
	decided := make(chan struct{}, 1)
	g.watchers = append(g.watchers, decided)
	return decided
}

// Advance takes the time of the last decoded sample, and the decisions that it brought on a page.
func (g *Gate) Advance(reached time.Duration, page int, decisions []decode.Decision) {
	if len(decisions) == 0 {
		g.reached.Store(int64(reached))
		return
	}
	// The decision comes first, or an old command could pass for a fresh one.
	if last := decisions[len(decisions)-1]; last.Target == paradigm.Idle {
		g.Clear()
	} else {
		g.decision.Store(&decision{last, page})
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

// within returns the present decision if its evidence is young enough, and else nil.
func (g *Gate) within(maxAge, now time.Duration) *decision {
	if !g.isCurrent(maxAge, now) {
		return nil
	}
	return g.decision.Load()
}

func (g *Gate) isCurrent(maxAge, now time.Duration) bool {
	return now-time.Duration(g.reached.Load()) <= maxAge && !g.isLossy.Load() && g.Latch.Err() == nil
}

// Feedback returns the target to draw a border around.
func (g *Gate) Feedback(now time.Duration) string {
	maxAge := maxEvidenceAge
	if g.isBursty.Load() {
		maxAge = maxShownAge
	}
	if d := g.within(maxAge, now); d != nil {
		return d.Target
	}
	return paradigm.Idle
}

// Command returns what a machine may be told. That is nothing from a page without outputs, nor from a
// target that works Fovea itself.
func (g *Gate) Command(now time.Duration) output.Command { return g.command(now, g.Layout.HasOutputs) }

func (g *Gate) command(now time.Duration, reaches func(page int) bool) output.Command {
	d := g.within(maxEvidenceAge, now)
	if d == nil || g.isUnfitToMove(now) || !reaches(d.page) {
		return output.Idle(now)
	}
	command := output.Command{Time: now, Target: d.Target, Confidence: d.Confidence}
	page := g.Layout.PageAt(d.page)
	if k, found := page.Find(d.Target); found && page.Targets[k].IsControl() {
		return output.Idle(now)
	} else if found {
		command.Action, command.Hold = page.Targets[k].Action, page.Targets[k].Input.Hold
	}
	return command
}

// isUnfitToMove holds back from every output what may still get a border.
func (g *Gate) isUnfitToMove(now time.Duration) bool {
	return g.isBursty.Load() || g.isVideoFrozen(now)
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

// OutgoingKeys returns what the output keys is told, which has pages of its own.
func (g *Gate) OutgoingKeys(now time.Duration) output.Command {
	if !g.Latch.IsArmed() {
		return output.Idle(now)
	}
	return g.command(now, g.Layout.SendsKeys)
}

// MayStrike reports whether a choice that has been made may still be typed or clicked.
func (g *Gate) MayStrike(now time.Duration) bool {
	return g.Latch.IsArmed() && g.isCurrent(maxEvidenceAge, now) && !g.isUnfitToMove(now)
}
