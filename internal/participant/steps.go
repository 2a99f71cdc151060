package participant

import "sync"

// step is a change of the light on the retina. Parts of it may brighten while others darken.
type step struct{ time, on, off float64 }

// queuedSteps is 18 minutes of change in every frame at 60 Hz.
const queuedSteps = 1 << 16

// stepQueue carries steps from the eye to the cortex. It never allocates: when nobody takes
// samples, it forgets the oldest.
type stepQueue struct {
	mu          sync.Mutex
	ring        []step
	first, size int
}

func newStepQueue() *stepQueue { return &stepQueue{ring: make([]step, queuedSteps)} }

func (q *stepQueue) push(s step) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.ring[(q.first+q.size)%queuedSteps] = s
	if q.size < queuedSteps {
		q.size++
	} else {
		q.first = (q.first + 1) % queuedSteps
	}
}

// pop takes the oldest step, if it happened by a time.
func (q *stepQueue) pop(by float64) (step, bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	s := q.ring[q.first]
	if q.size == 0 || s.time > by {
		return step{}, false
	}
	q.first, q.size = (q.first+1)%queuedSteps, q.size-1
	return s, true
}
