package analysis

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"fovea/decode"
	"fovea/paradigm"
)

// SimulatedLabel marks a figure that is not a person's.
func SimulatedLabel(simulated bool) string {
	if simulated {
		return " (simulated)"
	}
	return ""
}

// DescribeModel says what a calibration found.
func DescribeModel(m *decode.Model, layout *paradigm.Layout, v paradigm.Viewing) string {
	f := m.Figures()
	text := fmt.Sprintf("Calibration%s: a %s model of %d channels, from %.0f s of flicker. %s",
		SimulatedLabel(m.Simulated()), m.Method(), len(m.Channels()), f.Seconds, DescribeAccuracy(f))
	if wait := m.CommandTime(len(layout.Targets), 1); wait > 0 {
		text += "\nOn this layout a command will take about " + roughly(wait) + "."
	}
	for _, sentence := range append(AdviseOnSpeed(m, layout, v), DescribeEquipment(m)...) {
		text += "\n" + sentence
	}
	if aligned := m.Alignment(); aligned.By != "" {
		text += fmt.Sprintf("\nThe %s showed a delay of %.1f ms, which is corrected for.",
			aligned.By, 1000*aligned.Delay.Seconds())
	}
	if bad := m.LeftOut(); len(bad) > 0 {
		text += "\n" + DescribeLeftOut(bad)
	}
	return text
}

// DescribeEvaluation says how the cued trials went.
func DescribeEvaluation(e *Evaluation, simulated bool) string {
	if s := e.Selections; s != nil {
		return fmt.Sprintf("Evaluation%s: %.1f %% of choices among %d targets were right, in %.2f s each "+
			"with 1 s to move the gaze: %.0f bits a minute.",
			SimulatedLabel(simulated), 100*s.Accuracy, s.Targets, s.Seconds, s.BitsAMinute)
	}
	latency := "never reached 80 %"
	if e.LatencySeconds != nil {
		latency = fmt.Sprintf("reached 80 %% after %.2f s", *e.LatencySeconds)
	}
	delay := ""
	if e.Commands.MedianSeconds != nil {
		delay = fmt.Sprintf(", after a median of %.2f s", *e.Commands.MedianSeconds)
	}
	stalls := ""
	if e.Interrupted > 0 {
		stalls = fmt.Sprintf(" Trials left out for a pause or a stall: %d.", e.Interrupted)
	}
	return fmt.Sprintf("Evaluation%s: %.1f %% right in the trials' last 2 s; %s. The cued command came "+
		"in %d of %d trials%s. Wrong commands: %d.%s", SimulatedLabel(simulated), 100*e.Accuracy, latency,
		e.Commands.Reached, e.Commands.Trials, delay, e.Commands.Wrong, stalls)
}

// DescribeLeftOut names bad channels in a sentence.
func DescribeLeftOut(channels []decode.LeftOut) string {
	if len(channels) == 0 {
		return "All channels are in use again."
	}
	parts := make([]string, len(channels))
	for i, c := range channels {
		parts[i] = fmt.Sprintf("%s (%s)", c.Name, c.Reason)
	}
	return "Channels left out: " + strings.Join(parts, ", ") + "."
}

// Sentence gives an error as the operator reads it.
func Sentence(err error) string {
	text := strings.TrimSuffix(err.Error(), ".")
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:] + "."
}
