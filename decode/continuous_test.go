package decode

import (
	"math"
	"math/rand/v2"
	"testing"

	"fovea/paradigm"
)

// On evidence that is just as the rule takes it to be, false commands come at the rate asked for.
func TestIdealEvidenceGivesTheStatedRateOfFalseCommands(t *testing.T) {
	const targets, hours, anHour = 4, 12, 30
	b, random := whitenedBand(), rand.New(rand.NewPCG(1, 2))
	for _, drift := range []float64{3, 10, 30} {
		rule := newContinuousRule(idleStatistics{1, drift}, b, targets, Rule{FalseCommandsAnHour: anHour})
		rule.beEager()
		e := evidence{trusted: true, ratios: make([]float64, targets), eager: make([]float64, targets)}
		out, power := outbox{ids: []string{"a", "b", "c", "d"}}, 2*drift/b.rateHz
		for range int(hours * 3600 * b.rateHz) {
			for k := range targets {
				match := math.Sqrt(power) * random.NormFloat64()
				e.ratios[k] = soughtGain * (match - soughtGain*power/2)
				e.eager[k] = eagerGain * (match - eagerGain*power/2)
			}
			rule.add(e, &out)
		}
		commands := 0.0
		for _, d := range out.made {
			if d.Target != paradigm.Idle {
				commands++
			}
		}
		if share := commands / hours / anHour; share < 0.85 || share > 1.15 {
			t.Errorf("with a drift of %g there are %.2f times as many", drift, share)
		}
	}
}
