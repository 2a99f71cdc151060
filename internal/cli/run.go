package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/session"
	"fovea/paradigm"
	"fovea/render"
)

type runCommand struct {
	Source      string   `required:"" placeholder:"S" help:"${source} Or replay:FILE."`
	Output      []string `sep:"none" placeholder:"O" help:"Send the free run's commands to: lsl."`
	Layout      string   `placeholder:"L" help:"A layout's file or name. Default: drive, or a replay's own."`
	Video       string   `placeholder:"V" help:"${video}"`
	Model       string   `placeholder:"M" help:"The model for runs that come before any calibration."`
	Participant string   `placeholder:"ID" help:"The participant's code, never a name."`
	Data        string   `placeholder:"DIR" help:"The folder for recordings. Default: ~/fovea-data."`
	Headless    bool     `help:"Open no window."`
	Seconds     seconds  `placeholder:"N" help:"The free run's length. Default: until Escape or Ctrl+C."`
	falseCommandsFlag
	protocolFlags
	trainingFlags
	sourceFlags
	triggerFlag
	windowFlags
	patchFlag
}

func (*runCommand) Help() string {
	return `Records each run, and prints the free run's decisions as decode does.

Example:

	fovea run --source sim --protocol calibrate,evaluate,free --seconds 60`
}

func (c *runCommand) Validate() error {
	free := slices.Index(c.Protocol, paradigm.Free)
	if free >= 0 && free+1 < len(c.Protocol) && c.Seconds == 0 &&
		!strings.HasPrefix(c.Source, "replay:") {
		return wrongCallf("the free run would never end and let the next begin: give --seconds")
	}
	return cmp.Or(c.protocolFlags.check(), c.trainingFlags.check(), c.windowFlags.check())
}

func (c *runCommand) Run(ctx context.Context, out *console) error {
	config := newConfig(nil, out)
	if err := c.setInput(&config, out); err != nil {
		return err
	}
	model, err := c.firstModel(&config)
	if err != nil {
		return err
	}
	if config.FalseCommandsAnHour, err = c.rateFor(config.Input.Replay); err != nil {
		return err
	}
	drives := func(t paradigm.Target) bool { return t.Action != "" }
	if c.Video == "" && slices.ContainsFunc(config.Layout.Targets, drives) {
		c.Video = "arena"
	}
	if err := setVideo(&config, c.Video); err != nil {
		return err
	}
	if config.DataDir = c.Data; c.Data == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return fmt.Errorf("there is no home folder for the recordings, so pass --data: %w", err)
		}
		config.DataDir = filepath.Join(home, "fovea-data")
	}
	defer closeOutputs(&config)
	if err := openOutputs(&config, c.Output, c.Trigger, c.network()); err != nil {
		return err
	}
	if !c.Headless {
		window, err := c.open(config.Layout)
		if errors.Is(err, render.ErrNoDisplay) {
			return fmt.Errorf("%w; --headless runs without a window", err)
		} else if err != nil {
			return err
		}
		defer window.Close()
		config.Window, config.AcceptFlicker = window, c.AcceptFlicker
	}
	return withSession(ctx, config, func(s *session.Session) error { return c.follow(s, model, out) })
}

func (c *runCommand) setInput(config *session.Config, out *console) (err error) {
	path, isReplay := strings.CutPrefix(c.Source, "replay:")
	if isReplay {
		return c.setReplay(config, path, out)
	}
	if config.Input, err = c.input(c.Source, config.Clock); err != nil {
		return err
	}
	if config.Participant = c.Participant; config.Input.Virtual != nil {
		config.Participant = cmp.Or(c.Participant, virtualCode)
	}
	if config.Layout, err = loadShownLayout(c.Layout); err == nil {
		c.placePatch(config.Layout, c.Photodiode)
	}
	return err
}

func (c *runCommand) setReplay(config *session.Config, path string, out *console) error {
	if path == "" || len(c.Trigger) > 0 {
		return wrongCallf("a replay needs its file, as in replay:run.xdf, and takes no --trigger")
	}
	config.Input.Labels = c.labels()
	config.Input.Labels.Names = c.Channels
	layout, err := loadLayout(c.Layout)
	if err != nil {
		return err
	}
	if config.Input.Replay, err = new(alignmentFlags).openRecording(path, layout, out); err != nil {
		return err
	}
	config.Participant = cmp.Or(c.Participant, "replay")
	config.Layout = illustrating(config.Input.Replay.Layout)
	return nil
}

// illustrating returns a replay's layout as it is drawn: faint, and with a name on every target.
func illustrating(recorded *paradigm.Layout) *paradigm.Layout {
	layout := recorded.Subdued()
	for k := range layout.Targets {
		if t := &layout.Targets[k]; t.Label == "" && t.Icon == "" {
			t.Label = t.ID
		}
	}
	return layout
}

// firstModel returns the model for the runs before the first calibration, if there are any.
func (c *runCommand) firstModel(config *session.Config) (*decode.Model, error) {
	switch needsModel := c.Protocol[0] != paradigm.Calibrate; {
	case !needsModel && c.Model != "":
		return nil, wrongCallf("the calibration would replace --model before it is used: drop one of them")
	case !needsModel:
		return nil, nil
	case config.Input.Replay != nil:
		return modelFor(config.Input.Replay, c.Model)
	case c.Model == "":
		return nil, wrongCallf("the run %s needs a model: pass --model, or begin --protocol with calibrate",
			c.Protocol[0])
	}
	return offline.LoadModel(c.Model)
}

func (c *runCommand) follow(s *session.Session, model *decode.Model, out *console) (err error) {
	for _, run := range c.Protocol {
		switch run {
		case paradigm.Calibrate:
			if model, err = s.Calibrate(c.timing(), c.options(out)); err == nil {
				out.say("%s", describeModel(model))
			}
		case paradigm.Evaluate:
			var result offline.Evaluation
			if result, err = s.Evaluate(c.timing(), model); err == nil {
				out.say("%s", describeEvaluation(&result, s.Info().Simulated))
			}
		case paradigm.Free:
			if err = out.print(decisionHeader); err == nil {
				err = s.Free(c.timing(), time.Duration(c.Seconds), model)
			}
			if errors.Is(err, session.ErrStopped) {
				return nil // the usual end of a free run
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}
