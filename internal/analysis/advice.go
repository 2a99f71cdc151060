package analysis

import (
	"fmt"
	"time"

	"fovea/decode"
	"fovea/paradigm"
)

const (
	// QuickCommand is as long as a command may take with no advice.
	QuickCommand = 2500 * time.Millisecond
	// SlowCommand is as long as is of any use for steering.
	SlowCommand = 6 * time.Second
	// quickestLayout has the fewest and largest targets of those that are built in.
	quickestLayout, quickestTargets = "drive-large", 4
)

// DescribeAccuracy says how often a choice will be right.
func DescribeAccuracy(f decode.Figures) string {
	if f.AccuracyHigh == 0 {
		return fmt.Sprintf("On held-out data it chose right among %d targets %.1f %% of the time in "+
			"%.2f s.", f.Targets, 100*f.Accuracy, f.WindowSeconds)
	}
	// No calibration can vouch for the last per cent.
	low, high := min(99, 100*f.AccuracyLow), 100*f.AccuracyHigh
	return fmt.Sprintf("In use, expect %.0f to %.0f %% of choices among %d targets to be right after "+
		"%.1f s of looking, and more after longer.", low, high, f.Targets, f.WindowSeconds)
}

// AdviseOnSpeed says what would be quicker, if a command on this layout will take long at the default
// rate of false commands. For a layout that writes as home does, it says which speller.
func AdviseOnSpeed(m *decode.Model, layout *paradigm.Layout, v paradigm.Viewing) (sentences []string) {
	const generousRate = 60
	targets := len(layout.Targets)
	if advice := AdviseOnSpeller(m, layout, v); advice != nil {
		return []string{advice.Sentence()}
	}
	if m.CommandTime(targets, 1) <= QuickCommand {
		return nil
	}
	advice := fmt.Sprintf("Larger or nearer targets are quicker: the layout %s has the largest.",
		quickestLayout)
	if targets > quickestTargets {
		advice = fmt.Sprintf("Fewer, larger targets would suit better: with the layout %s, %s or less.",
			quickestLayout, roughly(m.CommandTime(quickestTargets, 1)))
	}
	return []string{advice, fmt.Sprintf("Where false commands do no harm, allow %d an hour for %s.",
		generousRate, roughly(m.CommandTime(targets, generousRate)))}
}

func roughly(d time.Duration) string {
	if d > SlowCommand {
		return fmt.Sprintf("%.0f s", d.Seconds())
	}
	return fmt.Sprintf("%.1f s", d.Seconds())
}

// DescribeEquipment returns a sentence for each thing that a calibration found in the equipment.
func DescribeEquipment(m *decode.Model) (sentences []string) {
	if latency := m.Latency(); latency != 0 {
		sentences = append(sentences, fmt.Sprintf("The response comes about %.2f s %s than usual, which "+
			"is allowed for. The cause is the monitor, or the time stamps of the amplifier's connector.",
			latency.Abs().Seconds(), LaterOrEarlier(latency)))
	}
	if leak := m.LeakMicrovolts(); leak > 0 {
		sentences = append(sentences, fmt.Sprintf("The leads pick up %.2g µV from the screen. That leak "+
			"is taken out, at some cost in speed: move the leads away from the screen and its cables.", leak))
	}
	return sentences
}
