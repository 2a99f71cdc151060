package method

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// Figures are cross-validated. Package decode explains them.
type Figures struct {
	Seconds       float64 `json:"seconds"`
	Accuracy      float64 `json:"accuracy"`
	WindowSeconds float64 `json:"window_seconds"`
	Targets       int     `json:"targets"`
	Significance  float64 `json:"significance"`
	AccuracyLow   float64 `json:"accuracy_low,omitempty"`
	AccuracyHigh  float64 `json:"accuracy_high,omitempty"`
	NatsASecond   float64 `json:"nats_a_second,omitempty"`
	SelfTaught    bool    `json:"self_taught,omitempty"`
}

// Measure turns the watched code's lead over each surrogate, in held-out windows that do not overlap,
// into the figures for a layout with so many targets.
func Measure(leads [][]float64, targets int) Figures {
	if len(leads) < 2 || len(leads[0]) == 0 {
		return Figures{}
	}
	surrogates := len(leads[0])
	figures := Figures{Targets: min(max(2, targets), surrogates+1)}
	means := make([]float64, len(leads))
	var spread float64
	for i, window := range leads {
		beaten := floats.Count(func(lead float64) bool { return lead > 0 }, window)
		// The chance that the rivals, drawn from the surrogates, are all among the beaten ones.
		chance := 1.0
		for drawn := range figures.Targets - 1 {
			chance *= float64(max(0, beaten-drawn)) / float64(surrogates-drawn)
		}
		figures.Accuracy = min(1, figures.Accuracy+chance/float64(len(leads)))
		means[i] = stat.Mean(window, nil)
		spread += stat.PopVariance(window, nil)
	}
	// By chance the watched code would scatter as the surrogates do. They are many, so this holds for a
	// short calibration too.
	total := stat.Mean(means, nil) * float64(len(leads))
	spread = max(spread, stat.Variance(means, nil)*float64(len(leads))/2)
	if spread > 0 {
		figures.Significance = total / math.Sqrt(spread)
	}
	return figures
}
