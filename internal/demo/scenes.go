// Package demo has the scenes in which the virtual participant shows Fovea to a newcomer.
package demo

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/control"
	"fovea/internal/session"
	"fovea/internal/sim/arena"
	"fovea/internal/task"
	"fovea/paradigm"
)

const (
	farewell = 2 * time.Second
	// spellerFalseCommands an hour make it quicker. A wrong key is taken back, at a cost that the
	// writing's speed includes. A command cannot be, so the scenes that drive keep Fovea's default.
	spellerFalseCommands = 60
)

// Scene is one kind of demo, with its default set-up.
type Scene struct {
	Source, Layout             string
	SpeedCmPerS, FalseCommands float64
	// play returns the figures for JSON, and the last words in the window.
	play func(*stage) (figures any, words string)
}

// Scenes is the table of demos.
var Scenes = map[string]Scene{
	"drive":   {"sim:strong", "drive", arena.DemoSpeedCmPerS, 1, drive},
	"track":   {"sim:good", "drive", arena.PaperSpeedCmPerS, 1, track},
	"day":     {"sim:strong", "home", arena.DemoSpeedCmPerS, 1, day},
	"speller": {"sim:strong", "speller", 0, spellerFalseCommands, spell},
}

// Audience takes a scene's results: in words as they come, and as figures at the end.
type Audience struct {
	Tell    func(format string, values ...any) error
	Figures func(any) error
}

// Play goes through the scene. A speller writes the request's dictation.
func (scene Scene) Play(ctx context.Context, c *control.Controller, r task.Request, to Audience) error {
	return c.Follow(ctx, paradigm.Calibrate, func() error {
		s := &stage{controller: c, session: c.Session(), request: r, audience: to}
		figures, words := scene.play(s)
		if s.err != nil {
			return s.err
		}
		return cmp.Or(to.Figures(figures), s.session.Say("The end\n"+words, farewell))
	})
}

// stage keeps a scene's first error, after which its steps do nothing.
type stage struct {
	controller *control.Controller
	session    *session.Session
	request    task.Request
	audience   Audience
	err        error
}

func (s *stage) run(name string, length time.Duration) (result task.Result, isWhole bool) {
	if s.err == nil {
		s.request.Length = length
		result, s.err = s.controller.Run(name, s.request)
	}
	return result, s.err == nil
}

func (s *stage) tell(format string, values ...any) {
	if s.err == nil {
		s.err = s.audience.Tell(format, values...)
	}
}

// calibrated begins every scene's JSON.
type calibrated struct {
	Simulated   bool           `json:"simulated"`
	Strength    string         `json:"strength"`
	Calibration decode.Figures `json:"calibration"`
}

// calibrate gives every later run the same model, so that they can be compared.
func (s *stage) calibrate(timing paradigm.Timing) calibrated {
	strength := s.session.Source.Virtual.Strength.String()
	s.tell("The virtual participant is a %s responder.", strength)
	s.request.Timing = timing
	result, isWhole := s.run(paradigm.Calibrate, 0)
	if !isWhole {
		return calibrated{}
	}
	s.request.Model = result.Model
	s.tell("%s", analysis.DescribeModel(result.Model, result.Layout, result.Viewing))
	if rate := s.session.Rule(true).FalseCommandsAnHour; rate != 1 {
		s.tell("This demo allows %g false commands an hour; a command's expected time is for 1.", rate)
	}
	return calibrated{true, strength, result.Model.Figures()}
}

func (s *stage) drive(name string, patience time.Duration) arena.Drive {
	result, _ := s.run(name, patience)
	return *cmp.Or(result.Drive, &arena.Drive{})
}

type driven struct {
	calibrated
	Evaluation *analysis.Evaluation `json:"evaluation,omitempty"`
	arena.Drive
	KeyboardSeconds     float64 `json:"keyboard_seconds,omitempty"`
	KeyboardDeviationCm float64 `json:"keyboard_deviation_cm,omitempty"`
}

func drive(s *stage) (any, string) {
	d := driven{calibrated: s.calibrate(paradigm.Timing{
		Instruction: 2 * time.Second, Settle: 2 * time.Second, Cycles: 20,
		Trials: 8, Rest: 500 * time.Millisecond, Flicker: 3 * time.Second,
	})}
	if result, isWhole := s.run(paradigm.Evaluate, 0); isWhole {
		d.Evaluation = result.Evaluation
		s.tell("%s", analysis.DescribeEvaluation(d.Evaluation, true))
	}
	d.Drive = s.drive("track", time.Minute)
	s.tell("Drive (simulated): %v.", d.Drive)
	return d, fmt.Sprintf("It drove %v.", d.Drive)
}

func track(s *stage) (any, string) {
	const patience = 15 * time.Minute
	timing := s.session.Layout.PaperTiming()
	if s.session.Window != nil {
		timing = s.session.Layout.AutoTiming()
	}
	d := driven{calibrated: s.calibrate(timing)}
	d.Drive = s.drive("track", patience)
	s.tell("By the decoder (simulated): %v.", d.Drive)
	keyboard := s.drive("keyboard", patience)
	comparison := fmt.Sprintf("The decoder took %.2f times as long as the keyboard.",
		d.Seconds/keyboard.Seconds)
	if !d.Finished || !keyboard.Finished {
		comparison = "The times cannot be compared, since a drive did not reach the finish."
	}
	s.tell("By the keyboard (simulated): %v.\n%s People in Kapeller et al. 2013 took 2.4 times as long.",
		keyboard, comparison)
	d.KeyboardSeconds, d.KeyboardDeviationCm = keyboard.Seconds, keyboard.DeviationCm
	return d, comparison
}

// written is how the virtual participant's writing went.
type written struct {
	Text              string  `json:"text"`
	Seconds           float64 `json:"seconds"`
	CharactersAMinute float64 `json:"characters_a_minute"` // correct ones
}

func (s *stage) write() (w written) {
	const patience = 15 * time.Second // for each character
	want := []rune(strings.ToLower(s.request.Writing.Dictation))
	start := s.session.Clock.Now() + s.request.Timing.Instruction
	if _, isWhole := s.run(paradigm.Free, time.Duration(len(want))*patience); !isWhole {
		return w
	}
	w.Text = strings.TrimSpace(s.session.Display.View().Writing.Text)
	w.Seconds = (s.session.Clock.Now() - start).Seconds()
	got, correct := []rune(strings.ToLower(w.Text)), 0
	for correct < min(len(got), len(want)) && got[correct] == want[correct] {
		correct++
	}
	w.CharactersAMinute = 60 * float64(correct) / w.Seconds
	return w
}

func spell(s *stage) (any, string) {
	var result struct {
		calibrated
		written
		Unaided *written `json:"without_prediction,omitempty"`
	}
	result.calibrated = s.calibrate(
		paradigm.Timing{Instruction: 2 * time.Second, Settle: 2 * time.Second, Cycles: 25},
	)
	result.written = s.write()
	s.tell("Written (simulated): %q, at %.1f correct characters a minute.", result.Text,
		result.CharactersAMinute)
	if s.session.Window == nil {
		s.request.Writing.Unaided = true
		result.Unaided = new(s.write())
		s.tell("Without prediction (simulated): %.1f.", result.Unaided.CharactersAMinute)
	}
	return result, result.Text
}
