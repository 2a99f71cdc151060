package stopping

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
)

// falseShare returns the false commands on noise, as a share of those allowed. The noise's size is
// drawn anew each half second, with this deviation of its logarithm.
func falseShare(drift, unsteadiness float64, surrogates int) float64 {
	const targets, hours, anHour, rateHz = 4, 6, 30, 120
	random := rand.New(rand.NewPCG(1, 2))
	commands, power, null := 0.0, 2*drift/rateHz, NullStatistics{1, drift}
	rule, _ := New(Config{Mode: Continuous, FalseCommandsAnHour: anHour},
		Spec{RateHz: rateHz, Null: null, HasEager: true}, targets,
		func(_ time.Duration, target int, _ float64) {
			if target != Idle {
				commands++
			}
		})
	e := Evidence{Trusted: true, Null: null, Surrogates: make([]float64, surrogates)}
	e.Scores, e.Eager = make([]float64, targets), make([]float64, targets)
	for range hours * 3600 * 2 {
		size := math.Sqrt(power) * math.Exp(unsteadiness*random.NormFloat64())
		for range rateHz / 2 {
			for k := range targets {
				match := size * random.NormFloat64()
				e.Scores[k] = TestedGain * (match - TestedGain*power/2)
				e.Eager[k] = EagerGain * (match - EagerGain*power/2)
			}
			for j := range e.Surrogates {
				e.Surrogates[j] = EagerGain * (size*random.NormFloat64() - EagerGain*power/2)
			}
			rule.Add(0, &e)
		}
	}
	return commands / hours / anHour
}

// The rate is a limit. A quarter of it is kept for the moments after a command, and tailMargin takes
// 0.4 of the rest, so that Gaussian noise gives about half.
func TestGaussianEvidenceGivesHalfTheStatedRateOfFalseCommands(t *testing.T) {
	slow.Test(t)
	for _, drift := range []float64{3, 10, 30} {
		if share := falseShare(drift, 0, 8); share < 0.35 || share > 0.75 {
			t.Errorf("with a drift of %g there are %.2f times as many", drift, share)
		}
	}
}

// Of 180 allowed, 15 % is two standard deviations.
func TestSurrogatesKeepTheRateOnNoiseWithHeavyTails(t *testing.T) {
	slow.Test(t)
	if with, without := falseShare(10, 0.35, 8), falseShare(10, 0.35, 0); with > 1.15 || without < 2 {
		t.Errorf("there are %.2f times as many as allowed, and with no surrogates %.2f times", with,
			without)
	}
}

func TestTheThresholdIsLowerJustAfterACommandWhileTheCreditLasts(t *testing.T) {
	const rateHz, drift = 120, 10
	null := NullStatistics{1, drift}
	_, rule := New(Config{Mode: Continuous}, Spec{RateHz: rateHz, Null: null, HasEager: true}, 2,
		func(time.Duration, int, float64) {})
	// play gives the first target so many nats a second, and returns its threshold then.
	play := func(seconds, nats float64) float64 {
		scores := []float64{nats / rateHz, -drift / float64(rateHz)}
		for range int(seconds * rateHz) {
			rule.Add(0, &Evidence{Trusted: true, Null: null, Scores: scores, Eager: scores})
		}
		return rule.Threshold(0)
	}
	usual := play(1, -drift)
	var gains []float64
	for range 30 {
		play(2.5, drift)
		gains = append(gains, usual-play(1.5, -drift))
		if later := play(3, -drift); math.Abs(later-usual) > 0.5 {
			t.Fatalf("long after a command the threshold is %.1f, and before any %.1f", later, usual)
		}
	}
	if gains[0] < 2.5 || gains[29] > gains[0]/2 {
		t.Errorf("it is lower by %.1f nats after the first command, and %.1f after the last", gains[0],
			gains[29])
	}
}
