package output

import (
	"math"
	"slices"
	"sync"
	"time"
)

// doubtTime is how long after a message that was not Fovea's the next may not be either.
const doubtTime = 5 * time.Second

// echoes pairs the twists that were published with those that come back through the topic. A twist has
// no room for a number, so they are told apart by value and order. Any goroutine may use it.
type echoes struct {
	mutex     sync.Mutex
	due       []dueEcho // no two neighbours are alike
	confirmed int
	doubtEnds time.Time
}

type dueEcho struct {
	twist
	commands int // that it stands for
}

// isLike allows for JSON writers that round.
func (t twist) isLike(other twist) bool {
	near := func(a, b vector) bool {
		return math.Abs(a.X-b.X)+math.Abs(a.Y-b.Y)+math.Abs(a.Z-b.Z) < 1e-6
	}
	return near(t.Linear, other.Linear) && near(t.Angular, other.Angular)
}

// expect notes a command. One like the last that is still on its way shares its echo, and is not new.
func (e *echoes) expect(t twist) (isNew bool) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if last := len(e.due) - 1; last >= 0 && e.due[last].isLike(t) {
		e.due[last].commands++
		return false
	}
	e.due = append(e.due, dueEcho{t, 1})
	return true
}

// hear takes a twist from the topic. The topic's queue of one may drop a twist for the next, so an echo
// also confirms those before it. But zeros may be anyone's: while others publish, they must not pass
// for a stop that still waits behind a move.
func (e *echoes) hear(t twist, now time.Time) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	k := slices.IndexFunc(e.due, func(d dueEcho) bool { return d.isLike(t) })
	if k < 0 || k > 0 && t.isLike(twist{}) && now.Before(e.doubtEnds) {
		e.doubtEnds = now.Add(doubtTime)
		return
	}
	for _, d := range e.due[:k+1] {
		e.confirmed += d.commands
	}
	e.due = e.due[k+1:]
}

// take returns how many commands have been confirmed since the last call.
func (e *echoes) take() (n int) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	n, e.confirmed = e.confirmed, 0
	return n
}

func (e *echoes) areDue() bool {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return len(e.due) > 0
}
