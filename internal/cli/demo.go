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
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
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
	return `The virtual participant is calibrated, and then drives a robot or writes. Beside the scene are
where it looks, its signal, the evidence for each target, and the command. Move the mouse to take
over its gaze. In a window the flicker is faint unless you pass --accept-flicker.

	drive    a quick tour with a fast robot, in about a minute and a half
	track    the study of Kapeller et al. 2013 at its own speed, against the keyboard
	speller  a sentence with word prediction; headless, also without
	day      alone with the layout home: writes, speaks, drives, calls, rests, and loses the amplifier

A wrong key is taken back, so speller allows 60 false commands an hour, which makes it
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
	if err := c.setWindow(&chosen); err != nil {
		return err
	}
	if !c.Headless && !hasDisplay() {
		out.say("There is no display, so the demo runs headless, in simulated time.")
		chosen.Headless = true
	}
	if err := new(patchFlag).setLayout(ctx, &chosen, scene.Layout, out); err != nil {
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
		Adjust:   func(config *session.Config) { scene.Adjust(config, chosen.Headless, c.Camera) },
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
