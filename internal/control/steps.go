package control

// The methods here are called under the lock.

func (c *Controller) isRunning() bool {
	activity := c.state.Activity
	return activity == Calibrating || activity == Evaluating || activity == InUse
}

// busyReason says why no long work can begin now, or is empty.
func (c *Controller) busyReason() string {
	switch {
	case c.isScripted:
		return "This session goes through its runs by itself."
	case c.isRunning():
		return "A run is under way. Let it finish, or stop it."
	case c.state.Activity == Connecting:
		return "Fovea is connecting."
	case c.state.Activity == Working:
		return "Fovea is working on the last run."
	}
	return ""
}

func (c *Controller) blocked() map[string]string {
	blocked := map[string]string{}
	block := func(reason string, steps ...string) {
		for _, step := range steps {
			if blocked[step] == "" && reason != "" && step != string(c.state.Activity) {
				blocked[step] = reason
			}
		}
	}
	if c.session == nil && c.state.Activity != Connecting {
		block("Connect the amplifier in Set up first.", "signal", "calibrate", "evaluate", "use")
	} else if c.session == nil {
		block(c.busyReason(), "signal")
	} else if !c.session.IsLive() {
		block("A replay has no live signal.", "signal")
	}
	if c.model == nil && c.state.Activity == Ready {
		reason := "Calibrate first."
		if len(c.state.EarlierModels) > 0 {
			reason = "Calibrate first, or use one of this participant's earlier models."
		}
		block(reason, "evaluate")
		if c.cannotLearn != nil {
			block(reason, "use")
		}
	}
	block(c.busyReason(), "setup", "calibrate", "evaluate", "use")
	return blocked
}

func (c *Controller) next() string {
	calibration, evaluation := c.state.Calibration, c.state.Evaluation
	switch {
	case c.session == nil:
		return "setup"
	case c.isRunning():
		return string(c.state.Activity)
	case (calibration == nil || calibration.Resumed) && !c.hasRecorded && c.session.IsLive():
		return "signal"
	case calibration == nil:
		return "calibrate"
	case c.hasUsed:
		return "report"
	case evaluation == nil && calibration.Grade == poor, evaluation != nil && evaluation.Grade == poor:
		return "calibrate"
	case evaluation == nil:
		return "evaluate"
	}
	return "use"
}
