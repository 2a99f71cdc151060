package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/record"
	"fovea/internal/setup"
)

type trainingFlags struct {
	Method   string   `enum:"${methods}" default:"whitened" help:"One of: ${enum}."`
	Buffer   seconds  `placeholder:"S" help:"The template's buffer: 1.05, 2.1 (default) or 3.15 seconds."`
	LeaveOut []string `placeholder:"CHANNEL" help:"Channels not to use. Bad ones are found without this."`
}

func (f *trainingFlags) options(out *console) decode.Options {
	return decode.Options{
		Method: decode.Method(f.Method), Buffer: time.Duration(f.Buffer), LeaveOut: f.LeaveOut,
		Progress: func(share float64) { out.progress("Training", share) },
	}
}

func (f *trainingFlags) check() error {
	if f.Buffer != 0 && decode.Method(f.Method) != decode.Template {
		return setup.Mistakef("--buffer belongs to --method template")
	}
	return nil
}

type trainCommand struct {
	Recordings []string `arg:"" name:"recording" help:"Calibration or evaluation runs of one participant."`
	Layout     string   `placeholder:"L" help:"A layout's file or name. Fovea's recordings hold their own."`
	Out        string   `required:"" placeholder:"MODEL" help:"The model's file."`
	trainingFlags
	alignmentFlags
	markerFlags
}

func (*trainCommand) Help() string {
	return "Example:\n\n\tfovea train calibration.xdf --out model.json"
}

func (c *trainCommand) Validate() error { return c.check() }

func (c *trainCommand) Run(ctx context.Context, out *console) error {
	layout, err := new(setup.Setup).OpenLayout(ctx, c.Layout, out.notice)
	if err != nil {
		return err
	}
	if err := datadir.CheckModelPath(c.Out); err != nil {
		return err
	}
	recordings := make([]*record.Recording, len(c.Recordings))
	for i, path := range c.Recordings {
		if recordings[i], err = c.openWith(c.opener(false, c.LeaveOut...), path, layout, out); err != nil {
			return err
		}
	}
	tellOfParticipants(recordings, out)
	model, err := analysis.Train(ctx, recordings, c.options(out))
	if err != nil {
		return fmt.Errorf("%s: %w", strings.Join(c.Recordings, ", "), err)
	}
	if err := datadir.SaveModel(c.Out, model); err != nil {
		return err
	}
	first := recordings[0]
	return out.print("%s", analysis.DescribeModel(model, first.Layout, first.Noted().Viewing()))
}

// tellOfParticipants keeps the runs of two people from passing for one's.
func tellOfParticipants(recordings []*record.Recording, out *console) {
	var codes []string
	for _, r := range recordings {
		if r.Participant != "" && !slices.Contains(codes, r.Participant) {
			codes = append(codes, r.Participant)
		}
	}
	if len(codes) > 1 {
		out.say("The recordings are of different participants, %q, and are used as if of one.", codes)
	}
}
