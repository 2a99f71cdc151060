package blank

import (
	"math"
	"math/cmplx"
)

// gathering describes the phases of swaps on a grid, as points on the unit circle.
//
// It tells a vertical blank from frames that merely take much the same time to draw. A blank pulls
// each swap back into phase, so one delay says little about the next. Without it every delay is
// carried forward, and the phase wanders. This is the Durbin-Watson test, on the circle.
type gathering struct {
	count  float64
	mean   complex128
	spread float64 // 1 - |mean|²: 0 when all phases are the same, 1 when they are anywhere
	memory float64 // the correlation of one phase with the next
}

const (
	// Phases within exactSpread (0.7 % of a period) are steadier than any drawing, whatever their
	// memory. At the reported rate closeSpread (3.6 %) will do, as a driver's delay can wander too.
	exactSpread = 0.002
	closeSpread = 0.05

	// Other phases need little memory, and more evidence than a search through noise would find.
	maxMemory   = 0.4
	minEvidence = 18
)

func gather(g grid, swaps []float64) gathering {
	var sum, before complex128
	var successive float64
	for _, t := range swaps {
		z := phasor(g.position(t))
		sum += z
		successive += real(z * cmplx.Conj(before))
		before = z
	}
	n := float64(len(swaps))
	mean := sum / complex(n, 0)
	gathered := real(mean * cmplx.Conj(mean))
	spread := max(1-gathered, 1e-12)
	return gathering{n, mean, spread, max((successive/max(n-1, 1)-gathered)/spread, 0)}
}

// evidence is the log-likelihood ratio of the grid against none, counting only independent swaps.
func (g gathering) evidence() float64 {
	return -(g.count - 2) * (1 - g.memory) / (1 + g.memory) * math.Log(g.spread)
}

// wanders reports whether the phases have clearly come adrift. A grid is harder to lose than to find.
func (g gathering) wanders() bool {
	return g.spread > closeSpread && g.memory > 1.25*maxMemory
}

func phasor(turns float64) complex128 { return cmplx.Rect(1, 2*math.Pi*turns) }
