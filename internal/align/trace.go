package align

import (
	"math"
	"slices"
	"time"
)

// trace holds the recent samples of one channel.
type trace struct {
	period time.Duration
	times  []time.Duration
	values []float32
}

func (t *trace) add(at time.Duration, value float32) {
	if v := float64(value); !math.IsNaN(v) && !math.IsInf(v, 0) {
		t.times, t.values = append(t.times, at), append(t.values, value)
	}
}

// forgetBefore waits until there is a second to forget, so that little is copied.
func (t *trace) forgetBefore(at time.Duration) {
	if len(t.times) > 0 && t.times[0] < at-time.Second {
		old, _ := slices.BinarySearch(t.times, at)
		t.times, t.values = slices.Delete(t.times, 0, old), slices.Delete(t.values, 0, old)
	}
}

// reach is how far to each side a change is measured: enough for a pixel to switch.
func (t *trace) reach() time.Duration {
	return max(4*time.Millisecond, t.period/2)
}

// change returns how much the channel rises around a time, and 0 in a gap.
func (t *trace) change(at time.Duration) float64 {
	before, hasBefore := t.value(at - t.reach())
	after, hasAfter := t.value(at + t.reach())
	if !hasBefore || !hasAfter {
		return 0
	}
	return after - before
}

func (t *trace) value(at time.Duration) (float64, bool) {
	i, _ := slices.BinarySearch(t.times, at)
	if i == 0 || i == len(t.times) || t.times[i]-t.times[i-1] > 3*t.reach() {
		return 0, false
	}
	share := float64(at-t.times[i-1]) / float64(t.times[i]-t.times[i-1])
	return float64(t.values[i-1]) + share*float64(t.values[i]-t.values[i-1]), true
}
