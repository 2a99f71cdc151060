package monotonic

import (
	"sync"
	"time"
)

const (
	// WatchEvery is how often a [SleepWatch] must be asked.
	WatchEvery = 250 * time.Millisecond
	// minSleep is longer than a busy computer keeps a whole process waiting.
	minSleep = 2 * time.Second
)

// SleepWatch notices that the whole process has stood still, as when the computer slept. Any goroutine
// may use it, and whichever is first to run again finds out.
type SleepWatch struct {
	Now    func() time.Duration
	OnWake func(slept time.Duration)

	mutex            sync.Mutex
	asked, woke      time.Duration
	isAsked, hasWoke bool
}

// Woke returns when the last sleep ended, if that was no longer ago than a limit.
func (w *SleepWatch) Woke(within time.Duration) (at time.Duration, isRecent bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	now := w.Now()
	if w.isAsked && now-w.asked > minSleep {
		w.woke, w.hasWoke = now, true
		w.OnWake(now - w.asked)
	}
	w.asked, w.isAsked = now, true
	return w.woke, w.hasWoke && now-w.woke <= within
}
