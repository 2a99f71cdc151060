package control

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/paradigm"
)

const (
	good = "good"
	fair = "fair"
	poor = "poor"

	tryAgain = "Check the electrodes over the back of the head, dim the room, and make sure that the " +
		"participant sees the target sharply. Then calibrate again, at the paper's length if need be."
)

// The grades go by how long a command will take. For a model that cannot tell they go by its accuracy
// in about a second, which is how much evidence a command gathers.
func judgeCalibration(model *decode.Model, name string, layout *paradigm.Layout, v paradigm.Viewing,
) *Calibration {
	f := model.Figures()
	c := &Calibration{Name: name, Figures: f, LeftOut: model.LeftOut()}
	isGood, isFair := f.Accuracy >= 0.9, f.Accuracy >= 0.7
	sentences := []string{analysis.DescribeAccuracy(f)}
	if f.NatsASecond > 0 && layout != nil {
		wait := model.CommandTime(len(layout.Targets), 1)
		c.CommandSeconds, c.Speller = wait.Seconds(), analysis.AdviseOnSpeller(model, layout, v)
		isGood, isFair = wait <= analysis.QuickCommand, wait <= analysis.SlowCommand
		sentences = analysis.AdviseOnSpeed(model, layout, v) // the page shows the figures beside them
	}
	sentences = append(analysis.DescribeEquipment(model), sentences...)
	advice := func(last string) string { return strings.Join(append(sentences, last), " ") }
	switch {
	case f.SelfTaught:
		c.Verdict = Verdict{
			Grade: fair, Headline: "Learnt in use, with no calibration",
			Advice: "Its accuracy is not known, since it was scored against its own guesses. Evaluate it, " +
				"or calibrate.",
		}
	case isGood:
		c.Verdict = Verdict{
			Grade: good, Headline: "A clear response", Advice: advice("Go on to evaluate."),
		}
	case isFair:
		c.Verdict = Verdict{
			Grade: fair, Headline: "A usable but weak response",
			Advice: advice("A longer calibration may help."),
		}
	default:
		c.Verdict = Verdict{Grade: poor, Headline: "A very weak response", Advice: advice(tryAgain)}
	}
	response, step := model.Response()
	c.Response, c.StepMs = response, 1000*step.Seconds()
	channels := model.Channels()
	for i, share := range model.Weights() {
		c.Carriers = append(c.Carriers, Carrier{channels[i], share})
	}
	slices.SortStableFunc(c.Carriers, func(a, b Carrier) int { return cmp.Compare(b.Share, a.Share) })
	return c
}

func judgeEvaluation(result analysis.Evaluation) *Evaluation {
	if s := result.Selections; s != nil {
		return &Evaluation{judgeSelections(s), result}
	}
	e, commands := &Evaluation{Figures: result}, result.Commands
	facts := fmt.Sprintf("The cued command came in %d of %d trials", commands.Reached, commands.Trials)
	if commands.MedianSeconds != nil {
		facts += fmt.Sprintf(", usually after %.1f s", *commands.MedianSeconds)
	}
	facts += fmt.Sprintf(". Wrong commands: %d. ", commands.Wrong)
	reached := float64(commands.Reached) / float64(max(1, commands.Trials))
	switch {
	case commands.Wrong == 0 && reached >= 0.9:
		e.Verdict = Verdict{Grade: good, Headline: "Ready for use", Advice: facts + "Go on to use."}
	case commands.Wrong == 0 && (reached >= 0.6 || result.Accuracy >= 0.9):
		e.Verdict = Verdict{
			Grade: fair, Headline: "Usable, but slow",
			Advice: facts + "Allow more false commands for more speed, or calibrate for longer.",
		}
	case reached >= 0.8 && 10*commands.Wrong <= commands.Trials:
		e.Verdict = Verdict{
			Grade: fair, Headline: "Usable, with care",
			Advice: facts + "Allow fewer false commands before arming an output.",
		}
	default:
		e.Verdict = Verdict{Grade: poor, Headline: "Not ready for use", Advice: facts + tryAgain}
	}
	return e
}

func judgeSelections(s *evaluation.Transfer) Verdict {
	facts := fmt.Sprintf("%.0f %% of choices among %d targets were right, at %.1f s each: %.0f bits a "+
		"minute. ", 100*s.Accuracy, s.Targets, s.Seconds, s.BitsAMinute)
	switch {
	case s.Accuracy >= 0.9:
		return Verdict{Grade: good, Headline: "Ready for use", Advice: facts + "Go on to use."}
	case s.Accuracy >= 0.7: // below it, corrections take over
		return Verdict{
			Grade: fair, Headline: "Usable, but slow", Advice: facts + "A longer calibration may help.",
		}
	}
	return Verdict{Grade: poor, Headline: "Not ready for use", Advice: facts + tryAgain}
}

// allowForLate keeps a result from passing as good while the display cannot keep up.
func (v *Verdict) allowForLate(late, frames int) {
	if late*10 <= frames {
		return
	}
	if v.Grade == good {
		v.Grade, v.Headline = fair, "Usable, but the display is not keeping up"
	}
	v.Advice += fmt.Sprintf(" %d %% of frames came late, which slows commands: close other programs, or "+
		"make the window or the video smaller.", 100*late/frames)
}
