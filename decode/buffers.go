package decode

// queue is first in, first out. It hands out used slots again, so that their slices can be kept.
type queue[T any] struct {
	slots      []T
	head, size int
}

// push adds a slot at the end, for the caller to fill.
func (q *queue[T]) push() *T {
	if q.size == len(q.slots) {
		grown := make([]T, max(16, 2*q.size))
		copy(grown[copy(grown, q.slots[q.head:]):], q.slots[:q.head])
		q.slots, q.head = grown, 0
	}
	q.size++
	return q.at(q.size - 1)
}

// Len returns how many slots are in use.
func (q *queue[T]) Len() int { return q.size }

// Clear empties the queue.
func (q *queue[T]) Clear() { q.size = 0 }

// at returns a slot by its age, the oldest at 0.
func (q *queue[T]) at(i int) *T {
	return &q.slots[(q.head+i)%len(q.slots)]
}

// pop returns the oldest slot, which holds until the next push.
func (q *queue[T]) pop() *T {
	oldest := q.at(0)
	q.head, q.size = (q.head+1)%len(q.slots), q.size-1
	return oldest
}

// history keeps the latest rows of a signal side by side, newest first, ready for a dot product.
type history struct {
	twice  []float64
	newest int
}

func newHistory(rows, width int) history {
	return history{twice: make([]float64, 2*rows*width)}
}

func (h *history) push(row ...float64) {
	size := len(h.twice) / 2
	h.newest = (h.newest + size - len(row)) % size
	copy(h.twice[h.newest:], row)
	copy(h.twice[h.newest+size:], row)
}

// Clear sets every row to zero.
func (h *history) Clear() { clear(h.twice) }

func (h *history) values() []float64 {
	return h.twice[h.newest:][:len(h.twice)/2]
}
