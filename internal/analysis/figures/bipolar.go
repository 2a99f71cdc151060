package figures

import (
	"context"
	"errors"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/paradigm"
)

// Bipolar is table 1 of Bin et al. 2011.
type Bipolar struct {
	Missing string   `json:"missing,omitempty"`
	Trials  int      `json:"trials,omitempty"`
	Pair    OneCycle `json:"pair,omitzero"`
	CCA     OneCycle `json:"cca,omitzero"`
}

// OneCycle is the accuracy of the method correlation over one cycle.
type OneCycle struct {
	Channels    []string `json:"channels"`
	Calibration float64  `json:"calibration"`
	Evaluation  *float64 `json:"evaluation"` // nil without cued trials
}

func (b *builder) comparePair(ctx context.Context, tests []test) *Bipolar {
	var scored []trial
	if b.Evaluation.Missing == "" && b.Evaluation.Basis != crossValidated {
		scored = tests[0].scored
	}
	all, err := b.correlationModel(ctx)
	if errors.Is(err, decode.ErrNoResponse) {
		return &Bipolar{Missing: "The method correlation found no response in the calibration."}
	}
	var pair *decode.Model
	if err == nil {
		pair, err = decode.TrainPair(calibrations(ctx, b.trialsOf(calibration)), b.leaveOut)
	}
	result := &Bipolar{Trials: len(scored)}
	if err == nil {
		result.Pair, err = scoreOneCycle(ctx, pair, scored)
	}
	if err == nil {
		result.CCA, err = scoreOneCycle(ctx, all, scored)
	}
	if err != nil {
		return &Bipolar{Missing: analysis.Sentence(err)}
	}
	return result
}

// correlationModel returns that of the whole calibration, and trains one only if there is none yet.
func (b *builder) correlationModel(ctx context.Context) (*decode.Model, error) {
	for _, d := range b.Evaluation.Decoders {
		if d.Method == decode.Correlation && len(d.models) == 1 {
			return d.models[0], nil
		}
	}
	return train(ctx, b.trialsOf(calibration),
		decode.Options{Method: decode.Correlation, LeaveOut: b.leaveOut})
}

func scoreOneCycle(ctx context.Context, model *decode.Model, trials []trial) (OneCycle, error) {
	figures := model.Figures()
	result := OneCycle{Channels: model.Channels(), Calibration: figures.Accuracy}
	rule := evaluation.Rule()
	rule.Window = time.Duration(figures.WindowSeconds * float64(time.Second))
	var selections []evaluation.Selection
	for _, group := range byRun(trials) {
		made, err := analysis.Decisions(ctx, group[0].run.Recording, model, rule)
		if err != nil {
			return result, err
		}
		for _, t := range group {
			selections = append(selections, evaluation.Select([]paradigm.Trial{t.Trial}, nil, made)...)
		}
	}
	if len(trials) > 0 {
		result.Evaluation = new(float64(evaluation.CountChoices(selections).Reached) / float64(len(trials)))
	}
	return result, nil
}
