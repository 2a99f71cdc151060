package cli

import (
	"fovea/decode"
	"fovea/internal/offline"
)

// observer prints what a session tells.
type observer struct {
	*console
	hidesFiles, showsDecisions bool
}

func (o *observer) Notice(text string)                  { o.say("%s", text) }
func (o *observer) Alarm(text string)                   { o.say("%s", text) }
func (o *observer) Progress(work string, share float64) { o.progress(work, share) }
func (o *observer) Trained(model *decode.Model)         { o.say("%s", describeModel(model)) }

func (o *observer) Evaluated(result offline.Evaluation, simulated bool) {
	o.say("%s", describeEvaluation(&result, simulated))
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
	return printDecision(o.console, d)
}
