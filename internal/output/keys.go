package output

import "fovea/internal/inject"

// Striker is an output that also does what happens once: presses, text and clicks.
type Striker interface {
	Output
	// Strike queues a stroke and does not wait. Any goroutine may call it. The stroke is dropped, or cut
	// short, as soon as [Surroundings.MayStrike] is false.
	Strike(inject.Stroke)
	// IsRecent reports whether a key or button is down, or anything was sent within the last second.
	IsRecent() bool
}
