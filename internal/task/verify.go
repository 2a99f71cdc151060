package task

import (
	"fmt"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/session"
	"fovea/paradigm"
)

// VerifyRun is the name of the run that checks a saved model.
const VerifyRun = "verify"

const (
	// The model is tried after firstVerify seconds of flicker, and at each verifyStep from then on.
	firstVerify, verifyStep = 5, 2
	// It has failed once it should have had ampleNats, which is six times what it needs, but within these
	// seconds.
	ampleNats, soonestFailure, latestFailure = 60, 12, 30
)

// NeedsVerifying reports whether a model that was not made on this connection could, with another
// delay, take each target for its neighbour.
func NeedsVerifying(s *session.Session) bool {
	_, isShifted := s.Layout.ClosestShift()
	return (isShifted || sharingAFrequency(s.Layout) != "") && s.IsLive()
}

// sharingAFrequency returns an SSVEP target that only its phase tells from another, or "".
func sharingAFrequency(layout *paradigm.Layout) string {
	for k := 0; layout.Paradigm == paradigm.SSVEP && k < len(layout.Targets); k++ {
		hz := layout.Targets[k].Frequency
		isAlike := func(other paradigm.Target) bool { return other.Frequency == hz }
		if slices.ContainsFunc(layout.Targets[:k], isAlike) {
			return layout.Targets[k].ID
		}
	}
	return ""
}

// verifyRun shows a code's reference target alone, as its calibration did, or cues an SSVEP target.
func verifyRun(layout *paradigm.Layout, length time.Duration) paradigm.Run {
	const instruction, settle = 3 * time.Second, time.Second
	look := paradigm.Phase{Cue: sharingAFrequency(layout)}
	if layout.Paradigm == paradigm.CVEP {
		k, _ := layout.Find(layout.Reference)
		look.Cue, look.Alone = layout.Targets[k].ID, layout.Targets[k].ID
		look.Centred = layout.QuickTiming().Centred
	}
	phases := []paradigm.Phase{look, look, look}
	phases[0].Duration, phases[1].Duration, phases[2].Duration = instruction, settle, length
	phases[0].Text = "A short check\nKeep looking at the target with the green border."
	phases[2].Flicker, phases[2].MayEnd = true, true
	return paradigm.Run{Name: VerifyRun, Phases: phases}
}

// Verify has the participant look at one target until a model has found its response. It returns the
// model with its delay put right, or an error such as [decode.ErrUnfit].
func Verify(s *session.Session, model *decode.Model) (*decode.Model, error) {
	seconds := max(soonestFailure, min(latestFailure, ampleNats/model.Figures().NatsASecond))
	run := session.Run{Title: "Check of the model"}
	run.Run.Run = verifyRun(s.Layout, time.Duration(seconds*float64(time.Second)))
	v := &verification{given: model, next: firstVerify, err: decode.ErrUnfit}
	addAssessment(s, &run, v, func(time.Duration) {
		if v.err == nil {
			s.Events.Notice(describeVerified(v.change))
		}
	})
	if _, err := s.Record(run); err != nil {
		return nil, err
	}
	return v.model, v.err
}

type verification struct {
	given, model *decode.Model
	next         float64
	change       time.Duration
	err          error
}

func (v *verification) isDue(seconds float64, _ int) bool { return seconds >= v.next }

func (v *verification) assess(soFar partialRun) bool {
	v.next = soFar.seconds + verifyStep
	model, change, err := v.given.Realign(soFar.Calibration)
	if soFar.ctx.Err() == nil {
		v.model, v.change, v.err = model, change, err
	}
	return v.err == nil
}

func describeVerified(change time.Duration) string {
	const leastMentioned = 10 * time.Millisecond
	if change.Abs() <= leastMentioned {
		return "The saved model fits."
	}
	return fmt.Sprintf("The saved model fits. The signal now comes %d ms %s, which is allowed for.",
		change.Abs().Milliseconds(), analysis.LaterOrEarlier(change))
}
