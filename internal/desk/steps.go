package desk

// The methods here are called under the lock.

func (d *Desk) isRunning() bool {
	activity := d.state.Activity
	return activity == Calibrating || activity == Evaluating || activity == InUse
}

// busyReason says why no long work can begin now, or is empty.
func (d *Desk) busyReason() string {
	switch {
	case d.isScripted:
		return "This session goes through its runs by itself."
	case d.isRunning():
		return "A run is under way. Let it finish, or stop it."
	case d.state.Activity == Connecting:
		return "Fovea is connecting."
	case d.state.Activity == Working:
		return "Fovea is working on the last run."
	}
	return ""
}

func (d *Desk) blocked() map[string]string {
	blocked := map[string]string{}
	block := func(reason string, steps ...string) {
		for _, step := range steps {
			if blocked[step] == "" && reason != "" && step != string(d.state.Activity) {
				blocked[step] = reason
			}
		}
	}
	if d.rig == nil && d.state.Activity != Connecting {
		block("Connect the amplifier in Set up first.", "signal", "calibrate", "evaluate", "use")
	} else if d.rig == nil {
		block(d.busyReason(), "signal")
	} else if d.rig.Input.Replay != nil {
		block("A replay has no live signal.", "signal")
	}
	if d.model == nil && d.state.Activity == Ready {
		reason := "Calibrate first."
		if len(d.state.EarlierModels) > 0 {
			reason = "Calibrate first, or use one of this participant's earlier models."
		}
		if block(reason, "evaluate"); !d.canLearn {
			block(reason, "use")
		}
	}
	block(d.busyReason(), "setup", "calibrate", "evaluate", "use")
	return blocked
}

func (d *Desk) next() string {
	calibration, evaluation := d.state.Calibration, d.state.Evaluation
	switch {
	case d.rig == nil:
		return "setup"
	case d.isRunning():
		return string(d.state.Activity)
	case (calibration == nil || calibration.Resumed) && d.recording == "" && d.rig.Input.Replay == nil:
		return "signal"
	case calibration == nil:
		return "calibrate"
	case d.hasUsed:
		return "report"
	case evaluation == nil && calibration.Grade == poor, evaluation != nil && evaluation.Grade == poor:
		return "calibrate"
	case evaluation == nil:
		return "evaluate"
	}
	return "use"
}
