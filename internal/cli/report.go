package cli

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"fovea/internal/analysis/figures"
	"fovea/internal/datadir"
	"fovea/internal/record"
	"fovea/internal/report"
	"fovea/internal/setup"
)

type reportCommand struct {
	Recordings []string `arg:"" name:"recording" help:"Runs of one participant."`
	Layout     string   `placeholder:"L" help:"A layout's file or name. Fovea's recordings hold their own."`
	Model      string   `placeholder:"M" help:"Default: the recordings' own, or one trained on them."`
	Out        string   `placeholder:"F.html" help:"Default: beside the last recording, as NAME.report.html."`
	JSON       bool     `name:"json" help:"Print the figures as JSON, in place of the report's name."`
	alignmentFlags
	markerFlags
}

func (*reportCommand) Help() string {
	return "Example:\n\n\tfovea report calibration.xdf evaluation.xdf --out report.html"
}

func (c *reportCommand) Validate() error {
	if suffix := strings.ToLower(filepath.Ext(c.Out)); c.Out != "" && suffix != ".html" &&
		suffix != ".htm" {
		return setup.Mistakef("--out must end in .html, so that it cannot replace a recording")
	}
	return nil
}

func (c *reportCommand) Run(ctx context.Context, out *console) error {
	built, err := c.build(ctx, out)
	if err != nil {
		return err
	}
	path := cmp.Or(c.Out, datadir.ReportOf(c.Recordings[len(c.Recordings)-1]))
	if err := report.Save(path, built); err != nil {
		return err
	}
	if c.JSON {
		out.say("Saved %s", path)
		return out.printJSON(built)
	}
	return out.print("%s", path)
}

func (c *reportCommand) build(ctx context.Context, out *console) (*figures.Report, error) {
	layout, err := new(setup.Setup).OpenLayout(ctx, c.Layout, out.notice)
	if err != nil {
		return nil, err
	}
	options := figures.Options{
		Version: commit, Progress: func(share float64) { out.progress("Report", share) },
	}
	if c.Model != "" {
		if options.Model, err = datadir.LoadModel(c.Model); err != nil {
			return nil, err
		}
	}
	var needed []string
	if options.Model != nil {
		needed = options.Model.Channels()
	}
	recordings := make([]*record.Recording, len(c.Recordings))
	inputs := make([]figures.Input, len(c.Recordings))
	for i, path := range c.Recordings {
		if recordings[i], err = c.openWith(c.opener(true, needed...), path, layout, out); err != nil {
			return nil, err
		}
		inputs[i].Name, inputs[i].Recording = filepath.Base(path), recordings[i]
	}
	tellOfParticipants(recordings, out)
	defer out.progress("Report", 1)
	return figures.Build(ctx, inputs, options)
}
