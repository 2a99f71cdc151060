package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"

	"fovea/internal/session"
)

// commit is set by the linker.
var commit = "unknown"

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
	Simulate simulateCommand `cmd:"" help:"Record the virtual participant in simulated time."`
	Inspect  inspectCommand  `cmd:"" help:"Describe a recording."`

	Version kong.VersionFlag `help:"Print the version."`
}

const description = `A visual brain-computer interface. Research software, not a medical device.
Flicker can trigger seizures.

Example:

	fovea demo`

// wrongCall is an error in the command line itself.
type wrongCall struct{ error }

func wrongCallf(format string, values ...any) error {
	return wrongCall{fmt.Errorf(format, values...)}
}

// Main runs the command in os.Args and returns the exit status. It must be called from main.
func Main() int {
	parser := kong.Must(&commands{}, kong.Name("fovea"), kong.Description(description),
		kong.Vars{
			"version": "fovea " + commit,
			"source":  sourceHelp,
			"corners": "top-left,top-right,bottom-left,bottom-right",
			"trigger": "Send each sequence onset to udp:HOST:PORT, serial:PORT or lsl.",
			"video":   "Behind the targets: arena, none, a file, camera[:N], or an rtsp or http URL.",
		},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}))
	out := &console{results: os.Stdout, messages: os.Stderr}
	call, err := parser.Parse(os.Args[1:])
	if err != nil {
		out.say("fovea: %v\nSee fovea --help, or a command's own --help.", err)
		return exitWrongCall
	}
	ctx, stop := stopOnSignal()
	defer stop()
	call.BindTo(ctx, (*context.Context)(nil))
	if err = call.Run(out); err == nil {
		return 0
	}
	out.say("fovea %s: %v", call.Selected().Name, err)
	if errors.As(err, &wrongCall{}) {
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
		cancel(session.ErrStopped)
	})
	return ctx, restore
}
