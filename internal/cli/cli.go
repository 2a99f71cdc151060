package cli

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"fovea/decode"
	"fovea/internal/amplifier"
	"fovea/internal/output"
	"fovea/internal/safety"
	"fovea/internal/setup"
	"fovea/internal/sim/participant"
	"fovea/internal/task"
	"fovea/internal/version"
)

// commit goes into every recording and report.
var commit = version.Commit()

const (
	exitFailed    = 1
	exitWrongCall = 2
)

type commands struct {
	Demo     demoCommand     `cmd:"" help:"Watch a whole session with the virtual participant."`
	Run      runCommand      `cmd:"" help:"Run a live session."`
	Show     showCommand     `cmd:"" help:"Show only the stimulus."`
	List     listCommand     `cmd:"" help:"List the amplifiers, serial ports and LSL streams."`
	Check    checkCommand    `cmd:"" help:"Test the display, the amplifier and the photodiode."`
	Record   recordCommand   `cmd:"" help:"Record only the amplifier."`
	Train    trainCommand    `cmd:"" help:"Fit a model to calibration recordings."`
	Decode   decodeCommand   `cmd:"" help:"Print a model's decisions on a recording."`
	Report   reportCommand   `cmd:"" help:"Write a report on recordings."`
	Simulate simulateCommand `cmd:"" help:"Record the virtual participant in simulated time."`
	Inspect  inspectCommand  `cmd:"" help:"Describe a recording."`
	Export   exportCommand   `cmd:"" help:"Convert a recording to BIDS, EDF+ or BrainVision."`

	Version kong.VersionFlag `help:"Print the commit that this was built from."`
}

const description = `A visual brain-computer interface. Research software, not a medical device.
Flicker can trigger seizures. With no command, the operator's page opens.

Example:

	fovea demo`

func newParser(into *commands) *kong.Kong {
	var tasks, methods []string
	for _, method := range decode.Methods("") {
		methods = append(methods, string(method))
	}
	for _, t := range task.All {
		tasks = append(tasks, t.Name)
	}
	return kong.Must(into, kong.Name("fovea"), kong.Description(description), kong.Vars{
		"version": "fovea " + commit, "simOptions": participant.Usage,
		"source": amplifier.Usage() + ". See fovea simulate --help for sim:OPTIONS.",
		"host":   "Show the targets in this program's overlay. Set FOVEA_OVERLAY_SECRET too.",
		"tasks":  strings.Join(tasks, ","), "methods": strings.Join(methods, ","),
		"outputs": output.Usage(), "corners": "top-left,top-right,bottom-left,bottom-right",
		"trigger": "Send each sequence onset to udp:HOST:PORT, serial:PORT or lsl.",
		"video": "arena, arena:camera, desktop (over other programs), none, a file, camera[:N], " +
			"or an rtsp or http URL.",
	},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}))
}

// Grammar describes the commands and their flags.
func Grammar() *kong.Application { return newParser(&commands{}).Model }

// Main runs the command in os.Args and returns the exit status. It must be called from main.
func Main() int {
	output.RunGuardianIfAsked()
	var all commands
	words := os.Args[1:]
	if len(words) == 0 {
		words = []string{"run"}
	}
	out := &console{results: os.Stdout, messages: os.Stderr}
	call, err := newParser(&all).Parse(words)
	if err != nil {
		out.say("fovea: %v\nSee fovea --help, or a command's own --help.", err)
		return exitWrongCall
	}
	all.Run.opensBrowser = len(os.Args) == 1
	ctx, stop := stopOnSignal()
	defer stop()
	call.BindTo(ctx, (*context.Context)(nil))
	if err = call.Run(out); err == nil {
		return 0
	}
	out.say("fovea %s: %v", call.Selected().Name, err)
	if errors.As(err, &setup.Mistake{}) {
		return exitWrongCall
	}
	return exitFailed
}

// stopOnSignal asks for a clean stop at the first signal. A second one ends the process at once.
func stopOnSignal() (context.Context, func()) {
	// A closed pipe must be an error to handle, or it would end a run without closing its recording.
	signal.Ignore(syscall.SIGPIPE)
	signalled, restore := signal.NotifyContext(context.Background(),
		os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	ctx, cancel := context.WithCancelCause(context.Background())
	context.AfterFunc(signalled, func() {
		restore()
		cancel(safety.ErrStopped)
	})
	return ctx, restore
}
