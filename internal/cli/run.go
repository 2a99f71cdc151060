package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fovea/internal/analysis"
	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/freeuse"
	"fovea/internal/operator"
	"fovea/internal/pipeline"
	"fovea/internal/safety"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/paradigm"
)

type runCommand struct {
	Source      string   `placeholder:"S" help:"${source} Or replay:FILE. Default: chosen on the page."`
	Protocol    []string `enum:"${tasks}" placeholder:"RUN" help:"Runs to go through unattended: ${enum}."`
	Output      []string `sep:"none" placeholder:"O" help:"Send commands to ${outputs}."`
	Layout      string   `placeholder:"L" help:"A layout's file or name. Default: drive, or a replay's own."`
	Video       string   `placeholder:"V" help:"${video}"`
	Model       string   `placeholder:"M" help:"The model until a calibration. Default: the participant's last."`
	Afresh      bool     `help:"Do not start from the participant's last model."`
	Participant string   `placeholder:"ID" help:"The participant's code, never a name."`
	Data        string   `placeholder:"DIR" help:"The folder for recordings. Default: ~/fovea-data."`
	Listen      string   `placeholder:"ADDR" help:"The page's address and port. Default: a free one on 127.0.0.1."`
	Host        string   `group:"Window" placeholder:"HOST:PORT" help:"${host}"`
	Headless    bool     `help:"Open no window."`
	Seconds     seconds  `placeholder:"N" help:"A protocol's free run's length, or else the whole session's."`
	Vocabulary  []string `sep:"none" placeholder:"FILE" help:"A text for a speller to learn words from."`
	Voice       string   `placeholder:"ID" help:"Such as espeak-ng:gmw/de. Default: the language's best."`
	Silent      bool     `help:"Keep a speller from speaking."`
	falseCommandsFlag
	adaptFlag
	timingFlags
	trainingFlags
	sourceFlags
	markerFlags
	triggerFlag
	windowFlags
	patchFlag

	opensBrowser bool
}

func (*runCommand) Help() string {
	return `Prints the address of the operator's page, and records each run. With --protocol it goes
through those runs by itself, and prints the free run's decisions as decode does. A free run with
no model learns one, and gives no command until it is sure.

Example:

	fovea run --source sim --protocol calibrate,evaluate,free --seconds 60`
}

func (c *runCommand) Validate() error {
	free := slices.Index(c.Protocol, paradigm.Free)
	switch {
	case len(c.Protocol) > 0 && c.Source == "":
		return setup.Mistakef("--protocol needs a --source")
	case free >= 0 && free+1 < len(c.Protocol) && c.Seconds == 0 &&
		!strings.HasPrefix(c.Source, "replay:"):
		return setup.Mistakef("the free run would never end and let the next begin: give --seconds")
	case len(c.Marker) > 0 && c.Source != "" && !strings.HasPrefix(c.Source, "replay:"):
		return setup.Mistakef("--marker reads a file's markers, so it needs --source replay:FILE")
	case c.Afresh && c.Model != "":
		return setup.Mistakef("--afresh starts with no model: drop it or --model")
	case len(c.Protocol) > 0 && c.Protocol[0] == paradigm.Calibrate && c.Model != "":
		return setup.Mistakef("the calibration would replace --model before it is used: drop one of them")
	}
	return c.check()
}

func (c *runCommand) Run(ctx context.Context, out *console) error {
	options, err := c.controlOptions(ctx, out)
	if err != nil {
		return err
	}
	controller := control.New(options)
	server, err := operator.Listen(cmp.Or(c.Listen, operator.DefaultAddress), controller, options.Log)
	if err != nil {
		return err
	}
	defer func() { _ = server.Close() }() // the recordings are closed by then
	if server.IsExposed {
		out.say("Warning: other computers can reach the operator's page, and it is not encrypted. " +
			"Anyone who can read this network's traffic can see the signal and take control.")
	}
	if len(c.Protocol) > 0 {
		out.say("The operator's page: %s", server.URL)
		printHeader := func() error { return out.print(decisionHeader) }
		return suggestHeadless(controller.Protocol(ctx, c.Protocol, time.Duration(c.Seconds), printHeader))
	}
	return c.attend(ctx, controller, &options.Setup, server.URL, out)
}

// attend leaves the session to the operator.
func (c *runCommand) attend(
	ctx context.Context, controller *control.Controller, chosen *setup.Setup, url string, out *console,
) error {
	if c.Source != "" {
		// A mistake in the flags should show here and now, and not only on the page.
		if _, err := session.Configure(chosen, silent{}); err != nil {
			return err
		}
		if err := controller.Obey(control.Order{Do: control.Connect, Setup: chosen}); err != nil {
			return err
		}
	}
	out.say("The operator's page is at this address. Ctrl+C ends Fovea.")
	if err := out.print("%s", url); err != nil {
		return err
	}
	if c.opensBrowser {
		if err := openBrowser(url); err != nil {
			out.say("Open it in a browser, for none could be started: %v.", err)
		}
	}
	if c.Seconds > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, time.Duration(c.Seconds), safety.ErrStopped)
		defer cancel()
	}
	return controller.Serve(ctx)
}

// silent is the observer of a set-up that is only being checked.
type silent struct{ pipeline.Observer }

func (silent) Notice(string) {}

func (c *runCommand) controlOptions(ctx context.Context, out *console) (o control.Options, err error) {
	o = control.Options{
		DataDir: datadir.Dir(c.Data), Training: c.options(out), Timing: c.timingOf,
		Adapt: c.Adapt, Afresh: c.Afresh,
		Writing:  freeuse.Writing{Vocabulary: c.Vocabulary, Silent: c.Silent},
		Terminal: &observer{console: out, showsDecisions: len(c.Protocol) > 0},
	}
	if o.FalseCommands, err = c.rateFor(nil); err != nil {
		return o, err
	}
	if c.Data == "" {
		if o.DataDir, err = datadir.Default(); err != nil {
			return o, err
		}
	}
	if c.Model != "" {
		if o.Model, err = datadir.LoadModel(c.Model); err != nil {
			return o, err
		}
		o.ModelName = filepath.Base(c.Model)
	}
	o.Log = o.DataDir.Log()
	o.Setup, err = c.setup(ctx, o.DataDir, out)
	return o, err
}

// setup starts from the last one unless the flags name a source.
func (c *runCommand) setup(ctx context.Context, dataDir datadir.Dir, out *console,
) (s setup.Setup, err error) {
	if c.Source == "" {
		if s, err = dataDir.LastSetup(); err != nil {
			out.say("%s", analysis.Sentence(err))
		}
	}
	c.setSource(&s, c.Source)
	if err := c.setWindow(&s); err != nil {
		return s, err
	}
	override(&s.Voice, c.Voice)
	s.Markers = c.markers()
	override(&s.Stream, c.Stream)
	override(&s.CodePage, c.CodePage)
	override(&s.Participant, c.Participant)
	override(&s.Video, c.Video)
	override(&s.Host, c.Host)
	override(&s.Headless, c.Headless)
	overrideList(&s.Outputs, c.Output)
	overrideList(&s.Triggers, c.Trigger)
	name := c.Layout
	if s.Layout == "" && !s.IsReplay() {
		name = cmp.Or(name, setup.DefaultLayout)
	}
	return s, cmp.Or(s.Check(), c.setLayout(ctx, &s, name, out))
}
