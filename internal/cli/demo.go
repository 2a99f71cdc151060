package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"fovea/decode"
	"fovea/internal/arena"
	"fovea/internal/rig"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/paradigm"
)

const demoFarewell = 2 * time.Second

type demoCommand struct {
	Scene    string `enum:"drive,track,speller" default:"drive" help:"One of: ${enum}."`
	Headless bool   `help:"Open no window, and run in simulated time."`
	Data     string `placeholder:"DIR" help:"Keep the recordings and the model in this folder."`
	JSON     bool   `name:"json" help:"Print the results as JSON."`
	Source   string `placeholder:"S" help:"The virtual participant. Default: sim:strong, or sim for the track."`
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

Nothing real moves, so drive and speller allow 60 false commands an hour, which makes them
quicker, unless you pass --false-commands.

Example:

	fovea demo --scene track --headless --json`
}

func (c *demoCommand) Validate() error { return c.check() }

// scene is one kind of demo.
type scene struct {
	source, layout string
	speedCmPerS    float64
	falseCommands  float64
	perform        func(context.Context, *session.Session, *demoStage) error
}

// demoStage is what a scene needs of the command line.
type demoStage struct {
	*console
	asJSON   bool
	training decode.Options
}

// tell prints a result in words, unless JSON is wanted.
func (d *demoStage) tell(format string, values ...any) error {
	if d.asJSON {
		return nil
	}
	return d.print(format, values...)
}

// end prints the JSON if it is wanted, and shows the last words.
func (d *demoStage) end(s *session.Session, result any, words string) error {
	if d.asJSON {
		if err := d.printJSON(result); err != nil {
			return err
		}
	}
	return s.Say("The end\n"+words, demoFarewell)
}

func (c *demoCommand) Run(ctx context.Context, out *console) (err error) {
	scene := map[string]scene{
		"drive": driveScene(), "track": trackScene(), "speller": spellerScene(c.Text),
	}[c.Scene]
	setup := rig.Setup{Source: cmp.Or(c.Source, scene.source), Headless: c.Headless}
	if !setup.IsVirtual() {
		return rig.Mistakef("a demo's --source is the virtual participant, such as sim:ecog,seed=2")
	}
	if c.setWindow(&setup); !c.Headless && !hasDisplay() {
		out.say("There is no display, so the demo runs headless, in simulated time.")
		setup.Headless = true
	}
	if err := new(patchFlag).setLayout(&setup, scene.layout); err != nil {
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
	adjust := func(config *session.Config) error {
		rate, err := c.rateFor(nil)
		config.DataDir, config.FalseCommandsAnHour = data, cmp.Or(rate, scene.falseCommands)
		config.Adapt = c.Adapt == nil || *c.Adapt
		if config.Arena != nil {
			if config.Arena = arena.New(scene.speedCmPerS); c.Camera {
				config.Arena.UseCamera()
			}
		}
		if setup.Headless {
			config.Clock = session.SimulatedTime()
		} else if !c.AcceptFlicker {
			config.Layout = faintAndLarge(config.Layout)
		}
		return err
	}
	stage := &demoStage{out, c.JSON, c.options(out)}
	err = withSession(ctx, &setup, &observer{console: out, hidesFiles: c.Data == ""}, adjust,
		func(s *session.Session) error { return scene.perform(ctx, s, stage) })
	if errors.Is(err, safety.ErrStopped) && !c.JSON {
		return nil
	}
	return err
}

// faintAndLarge makes up in area for some of the contrast that safety costs.
func faintAndLarge(layout *paradigm.Layout) *paradigm.Layout {
	if layout = layout.Subdued(); layout.Writes() {
		return layout
	}
	for k := range layout.Targets {
		layout.Targets[k].Width = paradigm.Length{Value: 0.15}
		layout.Targets[k].Height = paradigm.Length{Value: 0.18}
	}
	return layout
}
