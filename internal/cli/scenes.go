package cli

import (
	"context"
	"fmt"
	"strings"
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
	}, d.tell("%s", describeModel(model))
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
	return scene{"sim:strong", "drive", arena.DemoSpeedCmPerS, arenaFalseCommands, perform}
}

func trackScene() scene {
	const patience = 15 * time.Minute
	perform := func(ctx context.Context, s *session.Session, d *demoStage) error {
		timing := s.Layout.PaperTiming()
		if s.Window != nil {
			timing = s.Layout.AutoTiming()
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
	return scene{"sim", "drive", arena.PaperSpeedCmPerS, 1, perform}
}

// written is how the virtual participant's writing went.
type written struct {
	Text              string  `json:"text"`
	Seconds           float64 `json:"seconds"`
	CharactersAMinute float64 `json:"characters_a_minute"` // correct ones
}

func write(
	ctx context.Context,
	s *session.Session,
	model *decode.Model,
	timing paradigm.Timing,
) (written, error) {
	const patience = 15 * time.Second // for each character
	want := []rune(strings.ToLower(s.Writing.Dictation))
	start := s.Clock.Now() + timing.Instruction
	if err := s.Free(ctx, timing, time.Duration(len(want))*patience, model); err != nil {
		return written{}, err
	}
	w, correct := written{
		Text:    strings.TrimSpace(s.Written().Text),
		Seconds: (s.Clock.Now() - start).Seconds(),
	}, 0
	got := []rune(strings.ToLower(w.Text))
	for correct < min(len(got), len(want)) && got[correct] == want[correct] {
		correct++
	}
	w.CharactersAMinute = 60 * float64(correct) / w.Seconds
	return w, nil
}

func spellerScene(text string) scene {
	perform := func(ctx context.Context, s *session.Session, d *demoStage) error {
		timing := paradigm.Timing{Instruction: 2 * time.Second, Settle: 2 * time.Second, Cycles: 25}
		model, calibrated, err := d.calibrate(ctx, s, timing)
		if err != nil {
			return err
		}
		result := struct {
			Simulated   bool           `json:"simulated"`
			Calibration decode.Figures `json:"calibration"`
			written
			Unaided *written `json:"without_prediction,omitempty"`
		}{Simulated: true, Calibration: calibrated.Calibration}
		s.Writing.Dictation = strings.Join(strings.Fields(text), " ")
		if result.written, err = write(ctx, s, model, timing); err == nil {
			err = d.tell("Written (simulated): %q, at %.1f correct characters a minute.",
				result.Text, result.CharactersAMinute)
		}
		if err == nil && s.Window == nil {
			s.Writing.Unaided, result.Unaided = true, &written{}
			if *result.Unaided, err = write(ctx, s, model, timing); err == nil {
				err = d.tell("Without prediction (simulated): %.1f.", result.Unaided.CharactersAMinute)
			}
		}
		if err != nil {
			return err
		}
		return d.end(s, result, result.Text)
	}
	return scene{
		source:        "sim:strong",
		layout:        "speller",
		falseCommands: arenaFalseCommands,
		perform:       perform,
	}
}
