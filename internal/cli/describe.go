package cli

import (
	"fmt"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/session"
)

func simulatedLabel(simulated bool) string {
	if simulated {
		return " (simulated)"
	}
	return ""
}

func describeModel(m *decode.Model) string {
	f := m.Figures()
	text := fmt.Sprintf("Calibration%s: a %s model of %d channels, from %.0f s of flicker. On held-out "+
		"data it chose right among %d targets %.1f %% of the time in %.2f s.",
		simulatedLabel(m.Simulated()), m.Method(), len(m.Channels()), f.Seconds,
		f.Targets, 100*f.Accuracy, f.WindowSeconds)
	if aligned := m.Alignment(); aligned.By != "" {
		text += fmt.Sprintf("\nThe %s showed a delay of %.1f ms, which is corrected for.",
			aligned.By, 1000*aligned.Delay.Seconds())
	}
	if bad := m.LeftOut(); len(bad) > 0 {
		text += "\n" + session.DescribeLeftOut(bad)
	}
	return text
}

func describeEvaluation(e *offline.Evaluation, simulated bool) string {
	if s := e.Selections; s != nil {
		return fmt.Sprintf(
			"Evaluation%s: %.1f %% of choices among %d targets were right, in %.2f s each with "+
				"1 s to move the gaze: %.0f bits a minute.",
			simulatedLabel(simulated),
			100*s.Accuracy,
			s.Targets,
			s.Seconds,
			s.BitsAMinute,
		)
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
		"in %d of %d trials%s. Wrong commands: %d.%s", simulatedLabel(simulated), 100*e.Accuracy, latency,
		e.Commands.Reached, e.Commands.Trials, delay, e.Commands.Wrong, stalls)
}
