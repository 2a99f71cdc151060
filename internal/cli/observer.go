package cli

import (
	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/task"
)

// observer prints what a session tells.
type observer struct {
	*console
	hidesFiles, hidesResults, showsDecisions bool
}

func (o *observer) Notice(text string)                  { o.say("%s", text) }
func (o *observer) Alarm(text string)                   { o.say("%s", text) }
func (o *observer) Progress(work string, share float64) { o.progress(work, share) }

func (o *observer) Finished(result task.Result, simulated bool) {
	switch drive := result.Drive; {
	case o.hidesResults:
	case result.Evaluation != nil:
		o.say("%s", analysis.DescribeEvaluation(result.Evaluation, simulated))
	case drive != nil && drive.Seconds > 0:
		o.say("The %s drove %v.", map[bool]string{true: "keyboard", false: "decoder"}[drive.Keyboard],
			drive)
	case result.IsCalibration:
		o.say("%s", analysis.DescribeModel(result.Model, result.Layout, result.Viewing))
	}
}

func (o *observer) Saved(path string) {
	if !o.hidesFiles {
		o.say("Saved %s", path)
	}
}

func (o *observer) Decided(d decode.Decision) error {
	if !o.showsDecisions {
		return nil
	}
	return o.print("%s", decisionRow(d))
}
