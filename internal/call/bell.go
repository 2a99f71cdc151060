// Package call is the participant's call for help, which lasts until someone acknowledges it.
package call

import (
	"context"
	"slices"
	"sync"
	"time"
)

// maxCalls are kept: the first, and the latest.
const maxCalls = 10

// Call is one reason to come to the participant.
type Call struct {
	At   time.Time `json:"at"`
	Text string    `json:"text"`
	// IsFault marks Fovea's own, for a participant who cannot call. It ends when they can again.
	IsFault bool `json:"fault"`
}

// Bell holds the calls that nobody has acknowledged. It outlasts runs and connections, and STOP does
// not touch it. Any goroutine may use it.
type Bell struct {
	// Changed, unless nil, is called after each change, with no lock held.
	Changed func()

	mutex        sync.Mutex
	calls        []Call // replaced, and never altered
	acknowledged int
	endSpell     context.CancelFunc // nil unless it sounds
}

// Ring adds the participant's call.
func (b *Bell) Ring(text string) { b.add(Call{time.Now(), text, false}) }

// RingForFault adds one on their behalf.
func (b *Bell) RingForFault(text string) { b.add(Call{time.Now(), text, true}) }

func (b *Bell) add(c Call) {
	b.change(func() {
		isSame := func(other Call) bool { return other.Text == c.Text }
		if slices.ContainsFunc(b.calls, isSame) {
			return
		}
		if len(b.calls) == maxCalls {
			b.calls = slices.Concat(b.calls[:1], b.calls[2:])
		}
		b.calls = append(slices.Clip(b.calls), c)
	})
}

// WithdrawFaults ends the calls of [Bell.RingForFault].
func (b *Bell) WithdrawFaults() {
	b.change(func() {
		b.calls = slices.DeleteFunc(slices.Clone(b.calls), func(c Call) bool { return c.IsFault })
	})
}

// Acknowledge ends all calls, and reports whether there was one.
func (b *Bell) Acknowledge() (wasRinging bool) {
	b.change(func() {
		wasRinging = len(b.calls) > 0
		if wasRinging {
			b.calls, b.acknowledged = nil, b.acknowledged+1
		}
	})
	return wasRinging
}

func (b *Bell) change(alter func()) {
	b.mutex.Lock()
	wasRinging := len(b.calls) > 0
	alter()
	if isRinging := len(b.calls) > 0; isRinging != wasRinging && b.endSpell != nil {
		b.endSpell()
	}
	b.mutex.Unlock()
	if b.Changed != nil {
		b.Changed()
	}
}

// Calls returns those that are open, oldest first, and how often someone has acknowledged. The list
// must not be altered.
func (b *Bell) Calls() (open []Call, acknowledged int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.calls, b.acknowledged
}
