package reconvolution

import (
	"math"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
)

// expect turns a calibration's held-out figures into what to expect in use. The calibration flatters:
// its folds chose the settings, and the cortex is fresh and the eye has one target alone. Both fade
// with its length, so the lead's d′ is taken to keep the share
//
//	s = keptShare - freshLoss · exp(-seconds / freshSeconds)
//
// and the range to reach a factor to either side, for people differ and d′ is itself an estimate.
func (m *Model) expect(f *method.Figures) {
	if f.Targets < 2 {
		return
	}
	separation := max(0, f.Significance) / math.Sqrt(2*f.Seconds/f.WindowSeconds)
	share := keptShare - freshLoss*math.Exp(-f.Seconds/freshSeconds)
	spread := math.Exp(math.Hypot(peopleSpread, 1/max(1, separation*math.Sqrt(f.Seconds))))
	f.Accuracy = accuracyAt(share*separation, f.Targets)
	f.AccuracyLow = accuracyAt(share/spread*separation, f.Targets)
	f.AccuracyHigh = accuracyAt(share*spread*separation, f.Targets)
	// Half of that loss is the response's own, and half the fit's.
	// A response of gain g, tested for at the gain t, brings t (2g - t) times the drift.
	m.Fading = (1 - share) / 2
	f.NatsASecond = m.Idle.Drift * stopping.TestedGain * (2*(1-m.Fading) - stopping.TestedGain)
}

// accuracyAt returns how often the watched target beats all others, if their scores are independent and
// Gaussian and its lead over one has this d′: the integral of φ(x) Φ(x + √2 d′)^(targets-1).
func accuracyAt(separation float64, targets int) (accuracy float64) {
	const step = 0.05
	for x := -6.0; x < 6; x += step {
		beaten := distuv.UnitNormal.CDF(x + math.Sqrt2*separation)
		accuracy += step * distuv.UnitNormal.Prob(x) * math.Pow(beaten, float64(targets-1))
	}
	return min(1, accuracy)
}

// CommandTime is the time that a look's evidence takes to reach the threshold of Page's test, which
// Siegmund (1985) puts at log(targets · drift / rate), with the response's own latency.
func CommandTime(f method.Figures, targets int, falseCommandsAnHour float64) time.Duration {
	if !(f.NatsASecond > 0) {
		return 0
	}
	aSecond := falseCommandsAnHour / time.Hour.Seconds()
	threshold := math.Log(float64(targets) * max(1, f.NatsASecond) / aSecond)
	return stimulus.OnsetResponse + preprocess.Seconds(min(time.Hour.Seconds(), threshold/f.NatsASecond))
}
