package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/demo"
	"fovea/internal/freeuse"
	"fovea/internal/monotonic"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim/arena"
	"fovea/internal/task"
	"fovea/paradigm"
)

type demoCommand struct {
	Scene    string `enum:"drive,track,speller,day" default:"drive" help:"One of: ${enum}."`
	Headless bool   `help:"Open no window, and run in simulated time."`
	Data     string `placeholder:"DIR" help:"Keep the recordings and the model in this folder."`
	JSON     bool   `name:"json" help:"Print the results as JSON."`
	Source   string `placeholder:"S" help:"Who to simulate. Default: sim:strong; for the track, sim:good."`
	Text     string `default:"all human beings are born free and equal" help:"What the speller writes."`
	Camera   bool   `help:"Show the arena from the robot's camera."`
	falseCommandsFlag
	adaptFlag
	trainingFlags
	windowFlags
}

func (*demoCommand) Help() string {
	return `The virtual participant is calibrated, and then drives a robot or writes. Move the mouse to
take over its gaze. In a window the flicker is faint unless you pass --accept-flicker.

	drive    a quick tour with a fast robot, in about a minute
	track    the study of Kapeller et al. 2013 at its own speed, against the keyboard
	speller  a sentence with word prediction; headless, also without
	day      alone with the layout home: writes, speaks, drives, calls, rests, and loses the amplifier

Nothing real moves, so drive and speller allow 60 false commands an hour, which makes them
quicker, unless you pass --false-commands. The demos' participants respond better than the
typical one, who is as slow as real people: to watch that one, pass --scene track --source sim.

Example:

	fovea demo --scene track --headless --json`
}

func (c *demoCommand) Validate() error { return c.check() }

func (c *demoCommand) Run(ctx context.Context, out *console) (err error) {
	scene := demo.Scenes[c.Scene]
	chosen := setup.Setup{Source: cmp.Or(c.Source, scene.Source), Headless: c.Headless}
	if !chosen.IsVirtual() {
		return setup.Mistakef("a demo's --source is the virtual participant, such as sim:ecog,seed=2")
	}
	c.setWindow(&chosen)
	if !c.Headless && !hasDisplay() {
		out.say("There is no display, so the demo runs headless, in simulated time.")
		chosen.Headless = true
	}
	if err := new(patchFlag).setLayout(&chosen, scene.Layout); err != nil {
		return err
	}
	data := c.Data
	if data == "" {
		if data, err = os.MkdirTemp("", "fovea-demo-"); err != nil {
			return fmt.Errorf("there is no room for the recordings, so pass --data: %w", err)
		}
		defer func() {
			if err := os.RemoveAll(data); err != nil {
				out.say("The demo's files stay in %s, which you can delete: %v", data, err)
			}
		}()
	}
	rate, err := c.rateFor(nil)
	if err != nil {
		return err
	}
	controller := control.New(control.Options{
		DataDir: datadir.Dir(data), Setup: chosen, FalseCommands: cmp.Or(rate, scene.FalseCommands),
		Adapt: c.Adapt, Training: c.options(out), NoReports: true,
		Terminal: &observer{console: out, hidesFiles: c.Data == "", hidesResults: true},
		Adjust:   func(config *session.Config) { c.adjust(config, scene, chosen.Headless) },
	})
	audience := demo.Audience{Tell: out.print, Figures: func(any) error { return nil }}
	if c.JSON {
		audience = demo.Audience{Tell: func(string, ...any) error { return nil }, Figures: out.printJSON}
	}
	dictation := strings.Join(strings.Fields(c.Text), " ")
	writing := freeuse.Writing{Dictation: dictation, Silent: chosen.Headless}
	err = scene.Play(ctx, controller, task.Request{Training: c.options(out), Writing: writing}, audience)
	if errors.Is(err, safety.ErrStopped) && !c.JSON {
		return nil
	}
	return err
}

func (c *demoCommand) adjust(config *session.Config, scene demo.Scene, isHeadless bool) {
	if config.Arena != nil {
		config.Arena = arena.New(scene.SpeedCmPerS)
		if c.Camera {
			config.Arena.UseCamera()
		}
	}
	if isHeadless {
		config.Clock = monotonic.SimulatedTime()
	} else if !c.AcceptFlicker {
		config.Layout = faintAndLarge(config.Layout, config.BrightnessCdM2)
	}
}

// faintAndLarge makes up in area for some of the contrast that safety costs.
func faintAndLarge(layout *paradigm.Layout, brightnessCdM2 float64) *paradigm.Layout {
	layout = layout.SubduedAt(brightnessCdM2)
	if layout.Writes() || len(layout.Pages) > 0 {
		return layout
	}
	for k := range layout.Targets {
		layout.Targets[k].Width = paradigm.Length{Value: 0.15}
		layout.Targets[k].Height = paradigm.Length{Value: 0.18}
	}
	return layout
}
