package participant

import "sync"

// queued is 18 minutes of change in every frame at 60 Hz.
const queued = 1 << 16

type timed interface{ when() float64 }

// queue carries changes of light from the render loop to the samples. It never allocates: when
// nobody takes samples, it forgets the oldest.
type queue[T timed] struct {
	mu          sync.Mutex
	ring        []T
	first, size int
}

func newQueue[T timed]() *queue[T] { return &queue[T]{ring: make([]T, queued)} }

func (q *queue[T]) push(change T) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.ring[(q.first+q.size)%queued] = change
	if q.size < queued {
		q.size++
	} else {
		q.first = (q.first + 1) % queued
	}
}

// pop takes the oldest change, if it happened by a time.
func (q *queue[T]) pop(by float64) (change T, ok bool) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.size == 0 || q.ring[q.first].when() > by {
		return change, false
	}
	change = q.ring[q.first]
	q.first, q.size = (q.first+1)%queued, q.size-1
	return change, true
}
