package foreign

import (
	"math"
	"slices"

	"fovea/internal/stats"
)

// MaxRateError is the share by which the stamps' rate may differ from the nominal one unremarked.
const MaxRateError = 0.01

// StridePeriod returns the median seconds from one sample to the next over strides of at most so many
// stamps, or 0 if there are too few. Gaps and stalls do not upset it, but long bursts do, by some per
// cent.
func StridePeriod(stamps []float64, stride int) float64 {
	var periods []float64
	stride = min(stride, len(stamps)/8+1)
	for i := 0; i+stride < len(stamps); i += stride {
		periods = append(periods, (stamps[i+stride]-stamps[i])/float64(stride))
	}
	return stats.Median(periods)
}

// TypicalPeriod refines [StridePeriod] for bursts, unless a stall has led it far astray.
func TypicalPeriod(stamps []float64, window int) float64 {
	const astray = 0.15
	rough, fine := StridePeriod(stamps, window), taperedPeriod(stamps, window)
	if math.Abs(fine-rough) > astray*rough {
		return rough
	}
	return fine
}

// taperedPeriod compares the means of windows, which are tapered so that bursts average out.
func taperedPeriod(stamps []float64, window int) float64 {
	stamps, window = withoutGaps(stamps), max(1, min(window, len(stamps)/6))
	var periods []float64
	for first := 0; first+2*window <= len(stamps); first += (window + 1) / 2 {
		var sum, weights float64
		for i := range window {
			place := (float64(i) + 0.5) / float64(window)
			weight := place * (1 - place)
			sum, weights = sum+weight*(stamps[first+window+i]-stamps[first+i]), weights+weight
		}
		periods = append(periods, sum/weights/float64(window))
	}
	return stats.Median(periods)
}

// withoutGaps takes out the steps that are far larger than the usual step between two bursts.
func withoutGaps(stamps []float64) []float64 {
	const parts = 8
	if len(stamps) < 2*parts {
		return stamps
	}
	var largest []float64
	for part := range slices.Chunk(stamps, len(stamps)/parts) {
		step := 0.0
		for i := 1; i < len(part); i++ {
			step = max(step, math.Abs(part[i]-part[i-1]))
		}
		largest = append(largest, step)
	}
	limit, joined := 2*stats.Median(largest), make([]float64, 1, len(stamps))
	for i := 1; i < len(stamps); i++ {
		if step := stamps[i] - stamps[i-1]; math.Abs(step) <= limit {
			joined = append(joined, joined[len(joined)-1]+step)
		}
	}
	return joined
}

// RoundRate returns the whole number of hertz that a measured rate stands for, if one is near enough.
func RoundRate(rateHz float64) float64 {
	const near = 0.001
	if whole := math.Round(rateHz); math.Abs(whole/rateHz-1) < near {
		return whole
	}
	return rateHz
}
