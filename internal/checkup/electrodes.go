package checkup

import (
	"fmt"
	"math"
)

// Impedances judges scalp electrodes, given in ohms for the first of the named channels.
func Impedances(names []string, ohms []float64) []Finding {
	findings := make([]Finding, len(ohms))
	for c, z := range ohms {
		findings[c] = find("Impedance of "+channelName(names, c), grade(z, 50e3, 750e3),
			"Part the hair, add gel or paste, and press the electrode down. Dry ones may stay high.",
			"%.0f kΩ", z/1e3)
		if math.IsInf(z, 1) {
			findings[c].Result = "no contact, or railed"
		}
	}
	return findings
}

// Scale judges each channel's amplitude on the amplifier's own calibration signal.
func Scale(names []string, expected float64, microvolts []float64) []Finding {
	findings := make([]Finding, len(microvolts))
	for c, got := range microvolts {
		verdict := grade(math.Abs(got/expected-1), 0.05, 0.1)
		if math.IsNaN(got) {
			verdict = Fail
		}
		findings[c] = find("Scale of "+channelName(names, c), verdict,
			"Do not trust its microvolts. If all channels are off alike, use the vendor's LSL connector.",
			"%.0f µV, where %.0f is expected", got, expected)
	}
	return findings
}

func channelName(names []string, c int) string {
	if c < len(names) && names[c] != "" {
		return names[c]
	}
	return fmt.Sprintf("Ch%d", c+1)
}
