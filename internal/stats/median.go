// Package stats holds the order statistics that several packages share.
package stats

import "slices"

// Median sorts the values, and returns the middle one or the mean of the middle two, or 0 for none.
func Median[T ~float64 | ~int64](values []T) T {
	low, high := middle(values)
	return (low + high) / 2
}

// LowerMedian is [Median], but of the middle two it returns the lower. So it is always one of the
// values, and stays small even when a full half of them are huge, as one channel of two may be.
func LowerMedian[T ~float64 | ~int64](values []T) T {
	low, _ := middle(values)
	return low
}

func middle[T ~float64 | ~int64](values []T) (low, high T) {
	if len(values) == 0 {
		return 0, 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2], values[len(values)/2]
}
