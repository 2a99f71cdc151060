package systemtest

import (
	"math"
	"slices"
	"testing"
	"time"

	"fovea/internal/sim/participant"
	"fovea/paradigm"
)

func TestEveryTargetThatIsDrawnLeaksIntoTheLeads(t *testing.T) {
	timing := paradigm.Timing{Cycles: 2, Trials: 1, Flicker: 2 * time.Second}
	signal := func(options, run string) (samples []float32) {
		config, _ := virtualConfig(t, must(participant.ParseProfile(options)))
		for block, err := range simulate(t, config, timing, run).Blocks() {
			samples = append(samples, must(block, err).Samples...)
		}
		return samples
	}
	// A calibration draws one target, and an evaluation all four.
	for run, want := range map[string][]int{
		paradigm.Calibrate: {0, 1}, paradigm.Evaluate: {0, 1, 2, 3, 4},
	} {
		plain, leaking := signal("blind", run), signal("blind,pickup=100", run)
		var whiteTargets []int
		for n := 0; n < len(plain); n += 8 {
			var power float64
			for c := n; c < n+8; c++ {
				power += math.Pow(float64(leaking[c]-plain[c]), 2) / 8
			}
			whiteTargets = append(whiteTargets, int(math.Round(math.Sqrt(power)/100)))
		}
		slices.Sort(whiteTargets)
		if got := slices.Compact(whiteTargets); !slices.Equal(got, want) {
			t.Errorf("%s: the leak is that of %v white targets, want %v", run, got, want)
		}
	}
}
