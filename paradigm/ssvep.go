package paradigm

import (
	"fmt"
	"math"
)

// leastPhaseDegrees lie between two targets of one frequency. At 10 Hz that is 8 ms, and a screen's
// delay or a response's latency easily changes by as much.
const leastPhaseDegrees = 30

// SineLevel returns what an SSVEP target shows so many frames into a trial. A frequency whose period
// is a whole number of frames is a square wave, as in Kapeller et al. 2013, which is light for the
// first half of each cycle. Any other is the sampled sine (1 + sin(2πft + phase)) / 2.
func (t *Target) SineLevel(frame int64, refreshHz float64) float32 {
	if period, lead, isSquare := t.squareWave(refreshHz); isSquare {
		if 2*math.Mod(float64(frame%int64(period))+lead, period) < period {
			return 1
		}
		return 0
	}
	period := refreshHz / t.Frequency
	return float32(0.5 + 0.5*math.Sin(2*math.Pi*float64(frame)/period+t.PhaseDegrees*math.Pi/180))
}

// squareWave returns the period and the phase in frames, and whether the period is a whole number.
func (t *Target) squareWave(refreshHz float64) (period, lead float64, isSquare bool) {
	const tolerance = 0.002 // 59.94 Hz counts as 60
	exact := refreshHz / t.Frequency
	period = math.Round(exact)
	lead = math.Mod(math.Mod(t.PhaseDegrees, 360)+360, 360) * period / 360
	return period, lead, period >= 2 && math.Abs(exact/period-1) < tolerance
}

// checkPhase refuses a target that is too close in phase to an earlier one of its frequency.
func checkPhase(e *element, t *Target, earlier []Target) {
	const rounding = 1e-9
	for k := range earlier {
		other := &earlier[k]
		apart := math.Abs(math.Remainder(t.PhaseDegrees-other.PhaseDegrees, 360))
		if t.Frequency > 0 && t.Frequency == other.Frequency && apart < leastPhaseDegrees-rounding {
			e.fail("%q flickers at %g Hz like %q, and their phases are %.4g° apart, which is too little to "+
				"tell them apart: change its frequency, or give it a phase at least %d° from the other's",
				t.ID, t.Frequency, other.ID, apart, leastPhaseDegrees)
		}
	}
}

// checkShownPhases refuses a monitor on which two phases come out as the same frames, since a square
// wave can only change with a frame.
func (l *Layout) checkShownPhases(refreshHz float64) error {
	for k := range l.Targets {
		t := &l.Targets[k]
		period, _, isSquare := t.squareWave(refreshHz)
		for j := 0; isSquare && j < k; j++ {
			other := &l.Targets[j]
			if t.Frequency == other.Frequency && t.showsSame(other, int64(period), refreshHz) {
				return fmt.Errorf("the targets %q and %q would flicker alike, since at %g Hz one frame of "+
					"this %.1f Hz monitor is %.0f°: set their phases at least so far apart, or change a "+
					"frequency", other.ID, t.ID, t.Frequency, refreshHz, math.Ceil(360/period))
			}
		}
	}
	return nil
}

func (t *Target) showsSame(other *Target, frames int64, refreshHz float64) bool {
	for frame := range frames {
		if t.SineLevel(frame, refreshHz) != other.SineLevel(frame, refreshHz) {
			return false
		}
	}
	return true
}
