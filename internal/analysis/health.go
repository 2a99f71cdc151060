package analysis

import (
	"fmt"
	"math"
	"time"

	"fovea/decode"
)

// HealthNews turns the changes in a decoder's health into sentences.
type HealthNews struct{ told decode.Health }

// Follow passes on what has changed since the last call. An alarm needs the operator's hand.
func (n *HealthNews) Follow(now decode.Health, notice, alarm func(string)) {
	if n.told.Gain == 0 {
		n.told.Gain = 1
	}
	const leastDelay, leastGain = 15 * time.Millisecond, 1.5 // that are worth a mention
	if (now.Delay - n.told.Delay).Abs() > leastDelay {
		n.told.Delay = now.Delay
		notice(describeDelay(now))
	}
	if max(now.Gain/n.told.Gain, n.told.Gain/now.Gain) > leastGain {
		n.told.Gain = now.Gain
		notice(describeGain(now.Gain))
	}
	was := n.told.Fit
	n.told.Fit = now.Fit
	const remedy = "Check that the cap sits as it did and that no leads are swapped, then " +
		"calibrate again."
	switch {
	case now.Fit == was:
	case now.Fit == decode.Silent && was == decode.Fits:
		notice("There has been no command in the first minute. If the participant has been looking at " +
			"targets, the model does not fit. " + remedy)
	case now.Fit == decode.Relearning:
		notice("The signal has changed and commands have stopped, so the model may no longer fit. Fovea " +
			"is learning afresh: let the participant look at one target after another.")
	case now.Fit == decode.Relearnt && now.Commands == 0:
		notice("The old model no longer fits, and a new one has been learnt. Commands go on.")
	case now.Fit == decode.Unfit:
		alarm("The model no longer fits the signal, and no new one could be learnt. " + remedy)
	case was == decode.Unfit:
		notice("The model fits the signal again.")
	}
}

func describeDelay(h decode.Health) string {
	if h.Delay == 0 {
		return "The signal's delay is as in the calibration again."
	}
	return fmt.Sprintf("The signal comes %d ms %s than in the calibration, which is allowed for.",
		h.Delay.Abs().Milliseconds(), LaterOrEarlier(h.Delay))
}

// LaterOrEarlier gives the word for a change of delay.
func LaterOrEarlier(change time.Duration) string {
	if change < 0 {
		return "earlier"
	}
	return "later"
}

func describeGain(gain float64) string {
	if math.Abs(gain-1) < 0.05 {
		return "The signal's size is as in the calibration again."
	}
	return fmt.Sprintf("The signal is %.3g times as large as in the calibration, which is allowed for. "+
		"Check the amplifier's gain and unit.", gain)
}

// WhyNotKept returns why what a run has learnt must not become the participant's model, or "".
func WhyNotKept(h decode.Health, a decode.Adaptation) string {
	// Set by hand. Fewer commands prove nothing, and a model that is right needs few undone.
	const leastCommands, mostUndone = 3, 0.25
	switch {
	case h.Fit == decode.Unfit || h.Fit == decode.Relearning:
		return "the model no longer fitted the signal"
	case a.Fallbacks > 0:
		return "adapting made the decoder worse"
	case h.Commands < leastCommands:
		return "there were too few commands to trust it"
	case float64(h.Undos) > mostUndone*float64(h.Commands):
		return "many of its choices were taken back"
	}
	return ""
}
