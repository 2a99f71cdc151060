package blank

import (
	"math"
	"sort"
)

// grid is an endless row of evenly spaced blanks. Its times are in seconds.
type grid struct{ origin, period float64 }

// earliest is the share of a period before a blank within which a swap counts as early for that blank,
// and not as late for the one before.
const earliest = 0.25

// position returns how many periods after the origin a time lies.
func (g grid) position(t float64) float64 { return (t - g.origin) / g.period }

// time is the inverse of position.
func (g grid) time(position float64) float64 { return g.origin + position*g.period }

// index returns the position of a swap's blank.
func (g grid) index(swap float64) float64 { return math.Floor(g.position(swap) + earliest) }

// delay returns how many periods after its blank a swap returned.
func (g grid) delay(swap float64) float64 { return g.position(swap) - g.index(swap) }

// lateShare returns the share of swaps that came more than one blank after the one before.
func (g grid) lateShare(swaps []float64) float64 {
	late := 0
	for i := 1; i < len(swaps); i++ {
		if g.index(swaps[i])-g.index(swaps[i-1]) > 1 {
			late++
		}
	}
	return float64(late) / float64(max(len(swaps)-1, 1))
}

// latest returns the swaps within a span of the last.
func latest(swaps []float64, span float64) []float64 {
	return swaps[sort.SearchFloat64s(swaps, swaps[len(swaps)-1]-span):]
}
