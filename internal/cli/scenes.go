package cli

import (
	"context"
	"fmt"
	"time"

	"fovea/decode"
	"fovea/internal/arena"
	"fovea/internal/offline"
	"fovea/internal/session"
	"fovea/paradigm"
)

// arenaFalseCommands an hour do a drawn robot no harm, and make it livelier.
const arenaFalseCommands = 60

// sceneResult is the JSON of a scene.
type sceneResult struct {
	Simulated   bool                `json:"simulated"`
	Calibration decode.Figures      `json:"calibration"`
	Evaluation  *offline.Evaluation `json:"evaluation,omitempty"`
	arena.Drive
	KeyboardSeconds     float64 `json:"keyboard_seconds,omitempty"`
	KeyboardDeviationCm float64 `json:"keyboard_deviation_cm,omitempty"`
}

func (d *demoStage) calibrate(ctx context.Context, s *session.Session, timing paradigm.Timing,
) (*decode.Model, *sceneResult, error) {
	model, err := s.Calibrate(ctx, timing, d.training)
	if err != nil {
		return nil, nil, err
	}
	return model, &sceneResult{
			Simulated:   true,
			Calibration: model.Figures(),
		}, d.tell(
			"%s",
			describeModel(model),
		)
}

func driveScene() scene {
	timing := paradigm.Timing{
		Instruction: 2 * time.Second, Settle: 2 * time.Second, Cycles: 12,
		Trials: 4, Rest: 500 * time.Millisecond, Flicker: 2500 * time.Millisecond,
	}
	perform := func(ctx context.Context, s *session.Session, d *demoStage) error {
		model, result, err := d.calibrate(ctx, s, timing)
		if err != nil {
			return err
		}
		evaluation, err := s.Evaluate(ctx, timing, model)
		if result.Evaluation = &evaluation; err == nil {
			err = d.tell("%s", describeEvaluation(&evaluation, true))
		}
		if err == nil {
			result.Drive, err = s.Drive(ctx, timing, session.Track{Model: model, Patience: time.Minute})
		}
		if err == nil {
			err = d.tell("Drive (simulated): %v.", result.Drive)
		}
		if err != nil {
			return err
		}
		return d.end(s, result, fmt.Sprintf("It drove %v.", result.Drive))
	}
	return scene{"sim:strong", arena.DemoSpeedCmPerS, arenaFalseCommands, perform}
}

func trackScene() scene {
	const patience = 15 * time.Minute
	perform := func(ctx context.Context, s *session.Session, d *demoStage) error {
		timing := paradigm.PaperTiming()
		if s.Window != nil {
			timing = paradigm.QuickTiming()
		}
		model, result, err := d.calibrate(ctx, s, timing)
		if err != nil {
			return err
		}
		var keyboard arena.Drive
		result.Drive, err = s.Drive(ctx, timing, session.Track{Model: model, Patience: patience})
		if err == nil {
			err = d.tell("By the decoder (simulated): %v.", result.Drive)
		}
		if err == nil {
			keyboard, err = s.Drive(ctx, timing, session.Track{Patience: patience})
		}
		comparison := fmt.Sprintf("The decoder took %.2f times as long as the keyboard.",
			result.Seconds/keyboard.Seconds)
		if err == nil {
			err = d.tell("By the keyboard (simulated): %v.\n%s People in Kapeller et al. 2013 took 2.4 "+
				"times as long.", keyboard, comparison)
		}
		if err != nil {
			return err
		}
		result.KeyboardSeconds, result.KeyboardDeviationCm = keyboard.Seconds, keyboard.DeviationCm
		return d.end(s, result, comparison)
	}
	return scene{"sim", arena.PaperSpeedCmPerS, 1, perform}
}
