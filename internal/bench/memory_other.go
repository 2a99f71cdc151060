//go:build !unix

package main

import "math"

// peakMegabytes is not known here, and so holds no bar.
func (outcome) peakMegabytes() float64 { return math.NaN() }
