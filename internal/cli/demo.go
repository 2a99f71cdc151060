package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"fovea/decode"
	"fovea/internal/arena"
	"fovea/internal/offline"
	"fovea/internal/participant"
	"fovea/internal/session"
	"fovea/paradigm"
	"fovea/render"
)

const (
	demoPatience = 60 * time.Second
	demoFarewell = 2 * time.Second
	// demoFalseCommands an hour do a drawn robot no harm, and make it livelier.
	demoFalseCommands = 60
)

func demoTiming() paradigm.Timing {
	return paradigm.Timing{
		Instruction: 2 * time.Second, Settle: 2 * time.Second, Cycles: 12,
		Trials: 4, Rest: 500 * time.Millisecond, Flicker: 2500 * time.Millisecond,
	}
}

type demoCommand struct {
	Scene    string `enum:"drive" default:"drive" help:"One of: ${enum}."`
	Headless bool   `help:"Open no window, and run in simulated time."`
	Data     string `placeholder:"DIR" help:"Keep the recordings and the model in this folder."`
	JSON     bool   `name:"json" help:"Print the results as JSON."`
	Seed     uint64 `placeholder:"N" help:"Picks the virtual participant's noise."`
	windowFlags
}

func (*demoCommand) Help() string {
	return `A strong virtual participant is calibrated and evaluated, and drives a robot along a track.
Move the mouse to take over its gaze. The flicker is faint unless you pass --accept-flicker.

Example:

	fovea demo --headless --json`
}

// demoResult is the demo's JSON.
type demoResult struct {
	Simulated   bool               `json:"simulated"`
	Calibration decode.Figures     `json:"calibration"`
	Evaluation  offline.Evaluation `json:"evaluation"`
	Finished    bool               `json:"finished"`
	Seconds     float64            `json:"seconds"`
	ProgressCm  float64            `json:"progress_cm"`
	TrackCm     float64            `json:"track_cm"`
	DeviationCm float64            `json:"deviation_cm"`
}

func (c *demoCommand) Validate() error { return c.check() }

func (c *demoCommand) Run(ctx context.Context, out *console) (err error) {
	layout, err := loadShownLayout(defaultLayout)
	if err != nil {
		return err
	}
	if !c.AcceptFlicker {
		layout = faintAndLarge(layout)
	}
	config := newConfig(layout, out)
	config.Observer = &observer{console: out, hidesFiles: c.Data == "", hidesDecisions: true}
	config.Input.Virtual = &participant.Profile{Strength: participant.Strong, Seed: c.Seed}
	config.Participant = virtualCode
	config.FalseCommandsAnHour = demoFalseCommands
	config.Arena, config.AcceptFlicker = arena.New(arena.DemoSpeedCmPerS), c.AcceptFlicker
	if config.DataDir = c.Data; c.Data == "" {
		if config.DataDir, err = os.MkdirTemp("", "fovea-demo-"); err != nil {
			return fmt.Errorf("there is no room for the recordings, so pass --data: %w", err)
		}
		defer func() { err = errors.Join(err, os.RemoveAll(config.DataDir)) }()
	}
	if !c.Headless {
		switch window, err := c.open(layout); {
		case errors.Is(err, render.ErrNoDisplay):
			out.say("There is no display, so the demo runs headless, in simulated time.")
		case err != nil:
			return fmt.Errorf("%w; --headless runs without a window", err)
		default:
			defer window.Close()
			config.Window = window
		}
	}
	if config.Window == nil {
		config.Clock = session.SimulatedTime()
	}
	err = withSession(ctx, config, func(s *session.Session) error { return c.perform(s, out) })
	if errors.Is(err, session.ErrStopped) && !c.JSON {
		return nil
	}
	return err
}

// faintAndLarge makes up in area for some of the contrast that safety costs.
func faintAndLarge(layout *paradigm.Layout) *paradigm.Layout {
	layout = layout.Subdued()
	for k := range layout.Targets {
		layout.Targets[k].Width = paradigm.Length{Value: 0.15}
		layout.Targets[k].Height = paradigm.Length{Value: 0.18}
	}
	return layout
}

func (c *demoCommand) perform(s *session.Session, out *console) error {
	tell := func(text string) error {
		if c.JSON {
			return nil
		}
		return out.print("%s", text)
	}
	model, err := s.Calibrate(demoTiming(), decode.Options{})
	if err != nil {
		return err
	}
	if err := tell(describeModel(model)); err != nil {
		return err
	}
	result := demoResult{Simulated: true, Calibration: model.Figures()}
	if result.Evaluation, err = s.Evaluate(demoTiming(), model); err != nil {
		return err
	}
	if err := tell(describeEvaluation(&result.Evaluation, true)); err != nil {
		return err
	}
	taken, err := s.Drive(demoTiming(), demoPatience, model)
	if err != nil {
		return err
	}
	status := s.Arena.Status()
	result.Finished, result.Seconds = status.Finished, taken.Seconds()
	result.DeviationCm = status.DeviationCm
	result.ProgressCm, result.TrackCm = status.ProgressCm, status.LengthCm
	if c.JSON {
		err = out.printJSON(result)
	} else {
		err = out.print("Drive (simulated): %s", result.describeDrive())
	}
	if err != nil {
		return err
	}
	return s.Say("The end\n"+result.describeDrive(), demoFarewell)
}

func (r *demoResult) describeDrive() string {
	distance := fmt.Sprintf("%.0f of %.0f cm", r.ProgressCm, r.TrackCm)
	if r.Finished {
		distance = fmt.Sprintf("all %.0f cm", r.TrackCm)
	}
	return fmt.Sprintf("%s in %.0f s, on average %.1f cm from the track.",
		distance, r.Seconds, r.DeviationCm)
}
