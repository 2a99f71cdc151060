package reconvolution

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
)

// align finds the delay in runs whose target is known, at any lag within half a cycle of its code. At a
// lag the best gain is g = m·z / |m|², and its log-likelihood ratio g² |m|²/2.
func align(model method.Model, h *method.Header, runs []*dataset.Run) (time.Duration, bool) {
	m := model.(*Model) // a definition is given only its own
	d, layout := m.design(), runs[0].Layout
	if normalise(runs, h, d) != nil {
		return 0, false
	}
	m.centreRuns(runs)
	watched, samples := dataset.Segments(runs, dataset.Watching, max(m.Length, m.Past))
	p := &prediction{design: d, z: make([][]float64, len(m.Components))}
	p.m = make([][]float64, len(m.Components))
	p.extend(m.Components, watched)
	power := 1e-30
	for i, z := range p.z {
		floats.Scale(1/max(1e-30, stat.StdDev(z, nil)), z) // whatever the amplifier's gain is now
		power += floats.Dot(p.m[i], p.m[i])
	}
	cycle := float64(layout.CycleBits()) / layout.BitRate
	reach := int(min(longestAlignment.Seconds(), cycle/2) * d.RateHz)
	gains := linalg.Tabulate(2*reach+1, func(i int) float64 {
		totals := p.totals(p.m, samples+i-reach)
		return totals[len(totals)-1]/power + 0.5
	})
	best, rival := floats.MaxIdx(gains), 0.0
	for i, gain := range gains {
		if apart := math.Abs(float64(i-best)) / d.RateHz; min(apart, cycle-apart) > doubtSeconds {
			rival = max(rival, gain)
		}
	}
	nats := func(gain float64) float64 { return m.Idle.Exponent * gain * gain * power / 2 }
	// A response that has turned over matches half a wave away, and is not the model's.
	isFound := gains[best] > max(leastGain,
		-floats.Min(gains)) && nats(gains[best]) > max(alignNats, nats(rival)+doubtNats)
	return preprocess.Seconds(float64(best-reach) / d.RateHz), isFound
}
