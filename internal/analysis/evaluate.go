package analysis

import (
	"context"
	"fmt"

	"fovea/decode"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Evaluation is how well a model decodes a recording's cued trials.
type Evaluation struct {
	evaluation.Windows
	Commands evaluation.Commands `json:"commands"`
	// Selections is there, in place of the commands, when each trial was one choice.
	Selections *evaluation.Transfer `json:"selections,omitempty"`
	// Interrupted counts the trials that were not scored because of a pause or a stall.
	Interrupted int `json:"interrupted"`
}

// Evaluate scores a model on a recording, with the rule of its live commands.
func Evaluate(ctx context.Context, r *record.Recording, model *decode.Model, live decode.Rule,
	selects bool,
) (Evaluation, error) {
	trials := evaluation.Cued(r.Frames)
	if len(trials) == 0 {
		return Evaluation{}, fmt.Errorf("no whole trial has a cued target, so there is nothing to "+
			"evaluate: use a recording of the run %q", paradigm.Evaluate)
	}
	windows, err := Decisions(ctx, r, model, evaluation.Rule())
	if err != nil {
		return Evaluation{}, err
	}
	if selects {
		live = decode.Rule{Mode: decode.Select}
	}
	made, err := Decisions(ctx, r, model, live)
	result := Evaluation{
		Windows:     evaluation.ScoreWindows(trials, windows),
		Interrupted: evaluation.Interrupted(r.Frames),
	}
	if selects {
		result.Selections = new(evaluation.ScoreSelections(evaluation.Select(trials, made, windows),
			len(r.Layout.Targets)))
	} else {
		result.Commands = evaluation.ScoreCommands(trials, made)
	}
	return result, err
}
