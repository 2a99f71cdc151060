package freeuse

// These are the window's own sentences. In one with two lines, the first is its heading. Each
// needs a line in every catalogue of assets/languages.
const (
	Calling   = "Calling for help"
	CallHeard = "Your call has been heard"
	Stopped   = "Stopped\nYour carer will start Fovea again."
	Failed    = "One moment\nSomething has gone wrong. Fovea is trying again by itself."

	Calibrated    = "The new calibration is in use"
	NotCalibrated = "That did not go well, so the old calibration stays"

	signalLost     = "One moment\nThe signal has been lost. Fovea goes on by itself when it is back."
	contactLost    = "One moment\nThe electrodes have lost contact. Fovea goes on when it is back."
	screenLost     = "One moment\nThe screen was asleep."
	modelLost      = "Your gaze is hard to read\nYour carer has been told. You can still try to wake."
	gazeUnreadable = "Your gaze is hard to read. Your carer has been told."

	keepContrast     = "Choose anything to keep this contrast"
	contrastRestored = "The contrast is back as it was"
	lookAway         = "To choose this, look away and back"
	outputsOff       = "Your carer has not switched this on"
	notSent          = "That did not reach the program"
	ownWindow        = "That window is Fovea's own. Click on another."
	paused           = "Paused. Look at Resume to go on."

	speed, contrast, volume = "Speed", "Contrast", "Volume"
	stepOfSteps             = "{step} of {steps}"
)

// quoted marks the participant's own words, which the diagnostic log then leaves out.
func quoted(words string) string {
	if words == "" {
		return ""
	}
	return "“" + words + "”"
}
