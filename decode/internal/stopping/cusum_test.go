package stopping

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
)

// On evidence that is just as the rule takes it to be, false commands come at the rate asked for.
func TestIdealEvidenceGivesTheStatedRateOfFalseCommands(t *testing.T) {
	slow.Test(t)
	const targets, hours, anHour = 4, 12, 30
	const rateHz = 120
	random := rand.New(rand.NewPCG(1, 2))
	for _, drift := range []float64{3, 10, 30} {
		commands, power, null := 0.0, 2*drift/rateHz, NullStatistics{1, drift}
		rule, _ := New(Config{Mode: Continuous, FalseCommandsAnHour: anHour},
			Spec{RateHz: rateHz, Null: null, HasEager: true}, targets,
			func(_ time.Duration, target int, _ float64) {
				if target != Idle {
					commands++
				}
			})
		e := Evidence{Trusted: true, Null: null}
		e.Scores, e.Eager = make([]float64, targets), make([]float64, targets)
		for range hours * 3600 * rateHz {
			for k := range targets {
				match := math.Sqrt(power) * random.NormFloat64()
				e.Scores[k] = TestedGain * (match - TestedGain*power/2)
				e.Eager[k] = EagerGain * (match - EagerGain*power/2)
			}
			rule.Add(0, &e)
		}
		if share := commands / hours / anHour; share < 0.85 || share > 1.15 {
			t.Errorf("with a drift of %g there are %.2f times as many", drift, share)
		}
	}
}
