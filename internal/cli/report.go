package cli

import (
	"bytes"
	"context"
	"path/filepath"
	"strings"

	"fovea/internal/offline"
	"fovea/internal/report"
	"fovea/internal/rig"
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
		return rig.Mistakef("--out must end in .html, so that it cannot replace a recording")
	}
	return nil
}

func (c *reportCommand) Run(ctx context.Context, out *console) error {
	built, err := c.build(ctx, out)
	if err != nil {
		return err
	}
	var html bytes.Buffer
	if err := built.WriteHTML(&html); err != nil {
		return err
	}
	path := c.Out
	if last := c.Recordings[len(c.Recordings)-1]; path == "" {
		path = strings.TrimSuffix(last, filepath.Ext(last)) + ".report.html"
	}
	if err := offline.WriteWhole(path, html.Bytes()); err != nil {
		return err
	}
	if c.JSON {
		out.say("Saved %s", path)
		return out.printJSON(built)
	}
	return out.print("%s", path)
}

func (c *reportCommand) build(ctx context.Context, out *console) (*report.Report, error) {
	layout, err := rig.LoadLayout(c.Layout)
	if err != nil {
		return nil, err
	}
	options := report.Options{
		Version:  commit,
		Progress: func(share float64) { out.progress("Report", share) },
	}
	if c.Model != "" {
		if options.Model, err = offline.LoadModel(c.Model); err != nil {
			return nil, err
		}
	}
	inputs := make([]report.Input, len(c.Recordings))
	for i, path := range c.Recordings {
		inputs[i].Name = filepath.Base(path)
		if inputs[i].Recording, err = c.openWith(c.opener().OpenAny, path, layout, out); err != nil {
			return nil, err
		}
	}
	defer out.progress("Report", 1)
	return report.Build(ctx, inputs, options)
}
