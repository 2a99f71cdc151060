package session

import (
	"sync/atomic"
	"time"

	"fovea/paradigm"
)

// maxEvidenceAge leaves the 50 ms that a reader of the gate needs to act within 300 ms.
const maxEvidenceAge = 250 * time.Millisecond

// gate holds the present command, and withholds it when its evidence is old. The decoder moves on
// only while both samples and frames come, so a stall of any of the three closes the gate without
// their help. Any goroutine may use it.
type gate struct {
	layout  *paradigm.Layout
	target  atomic.Pointer[paradigm.Target]
	reached atomic.Int64
}

func (g *gate) set(id string) {
	var target *paradigm.Target
	if k, found := g.layout.Find(id); found {
		target = &g.layout.Targets[k]
	}
	g.target.Store(target)
}

func (g *gate) current(now time.Duration) *paradigm.Target {
	if now-time.Duration(g.reached.Load()) > maxEvidenceAge {
		return nil
	}
	return g.target.Load()
}

func (g *gate) command(now time.Duration) string {
	if target := g.current(now); target != nil {
		return target.ID
	}
	return paradigm.Idle
}

func (g *gate) action(now time.Duration) paradigm.Action {
	if target := g.current(now); target != nil {
		return target.Action
	}
	return ""
}
