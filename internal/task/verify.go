package task

import (
	"fmt"
	"math"
	"time"

	"fovea/decode"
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
	return isShifted && s.IsLive()
}

// Verify shows the reference target alone until a model has found its response. It returns the model
// with its delay put right, or an error such as [decode.ErrUnfit].
func Verify(s *session.Session, model *decode.Model) (*decode.Model, error) {
	timing := s.Layout.QuickTiming()
	timing.Instruction, timing.Settle = timing.Instruction*3/4, timing.Instruction
	seconds := max(soonestFailure, min(latestFailure, ampleNats/model.Figures().NatsASecond))
	timing.Cycles = int(math.Ceil(seconds * s.Layout.BitRate / float64(s.Layout.CycleBits())))
	run := session.Run{Title: "Check of the model"}
	run.Run.Run = paradigm.Calibration(s.Layout, timing)
	run.Name = VerifyRun
	instruct(&run, "A short check\nKeep looking at the target with the green border.")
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

func (v *verification) due() float64 { return v.next }

func (v *verification) assess(soFar partialRun) bool {
	v.next = soFar.length + verifyStep
	model, change, err := v.given.Realign(soFar.Calibration)
	if soFar.ctx.Err() == nil {
		v.model, v.change, v.err = model, change, err
	}
	return v.err == nil
}

func describeVerified(change time.Duration) string {
	const leastMentioned = 10 * time.Millisecond
	switch {
	case change > leastMentioned:
		return fmt.Sprintf("The saved model fits. The signal now comes %d ms later, which is allowed for.",
			change.Milliseconds())
	case change < -leastMentioned:
		return fmt.Sprintf("The saved model fits. The signal now comes %d ms earlier, which is allowed for.",
			-change.Milliseconds())
	}
	return "The saved model fits."
}
