// Package stats holds the order statistics that several packages share.
package stats

import "slices"

// Median sorts the values, and returns the middle one or the mean of the middle two, or 0 for none.
func Median(values []float64) float64 {
	low, high := middle(values)
	return (low + high) / 2
}

// LowerMedian is [Median], but of the middle two it returns the lower. So it is always one of the
// values, and stays small even when a full half of them are huge, as one channel of two may be.
func LowerMedian(values []float64) float64 {
	low, _ := middle(values)
	return low
}

func middle(values []float64) (low, high float64) {
	if len(values) == 0 {
		return 0, 0
	}
	slices.Sort(values)
	return values[(len(values)-1)/2], values[len(values)/2]
}
