package decode

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// measure turns the watched code's lead over each decoy, in held-out windows that do not overlap,
// into the figures for a layout with so many targets.
func measure(leads [][]float64, targets int) heldOutFigures {
	if len(leads) < 2 || len(leads[0]) == 0 {
		return heldOutFigures{}
	}
	decoys := len(leads[0])
	figures := heldOutFigures{Targets: min(max(2, targets), decoys+1)}
	means := make([]float64, len(leads))
	var spread float64
	for i, window := range leads {
		beaten := 0
		for _, lead := range window {
			if lead > 0 {
				beaten++
			}
		}
		// The chance that the rivals, drawn from the decoys, are all among the beaten ones.
		chance := 1.0
		for drawn := range figures.Targets - 1 {
			chance *= float64(max(0, beaten-drawn)) / float64(decoys-drawn)
		}
		figures.Accuracy = min(1, figures.Accuracy+chance/float64(len(leads)))
		means[i] = stat.Mean(window, nil)
		spread += stat.PopVariance(window, nil)
	}
	// By chance the watched code would scatter as the decoys do. They are many, so this holds for a
	// short calibration too.
	total := stat.Mean(means, nil) * float64(len(leads))
	if spread = max(spread, stat.Variance(means, nil)*float64(len(leads))/2); spread > 0 {
		figures.Significance = total / math.Sqrt(spread)
	}
	return figures
}
