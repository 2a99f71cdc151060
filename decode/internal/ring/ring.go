package ring

import "gonum.org/v1/gonum/floats"

// Queue is first in, first out. It hands out used slots again, so that their slices can be kept.
type Queue[T any] struct {
	slots      []T
	head, size int
}

// Push adds a slot at the end, for the caller to fill.
func (q *Queue[T]) Push() *T {
	if q.size == len(q.slots) {
		grown := make([]T, max(16, 2*q.size))
		copy(grown[copy(grown, q.slots[q.head:]):], q.slots[:q.head])
		q.slots, q.head = grown, 0
	}
	q.size++
	return q.At(q.size - 1)
}

// Len returns how many slots are in use.
func (q *Queue[T]) Len() int { return q.size }

// Clear empties the queue.
func (q *Queue[T]) Clear() { q.size = 0 }

// At returns a slot by its age, the oldest at 0.
func (q *Queue[T]) At(i int) *T { return &q.slots[(q.head+i)%len(q.slots)] }

// Pop returns the oldest slot, which holds until the next push.
func (q *Queue[T]) Pop() *T {
	oldest := q.At(0)
	q.head, q.size = (q.head+1)%len(q.slots), q.size-1
	return oldest
}

// History keeps the latest rows of a signal side by side, newest first, ready for a dot product.
type History struct {
	twice  []float64
	newest int
}

// NewHistory returns one that is full of zeros.
func NewHistory(rows, width int) History { return History{twice: make([]float64, 2*rows*width)} }

// Push adds a row, and drops the oldest.
func (h *History) Push(row ...float64) {
	size := len(h.twice) / 2
	h.newest = (h.newest + size - len(row)) % size
	copy(h.twice[h.newest:], row)
	copy(h.twice[h.newest+size:], row)
}

// Clear sets every row to zero.
func (h *History) Clear() { clear(h.twice) }

// Scale multiplies every row.
func (h *History) Scale(factor float64) { floats.Scale(factor, h.twice) }

// Values returns all rows, which hold until the next push.
func (h *History) Values() []float64 { return h.twice[h.newest:][:len(h.twice)/2] }
