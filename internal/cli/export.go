package cli

import (
	"context"

	"fovea/internal/export"
	"fovea/internal/record"
	"fovea/internal/setup"
)

type exportCommand struct {
	Recording string `arg:"" help:"Any recording that Fovea reads."`
	To        string `required:"" enum:"bids,edf,brainvision" placeholder:"bids|edf|brainvision" help:"One of: ${enum}."`
	Out       string `required:"" placeholder:"PATH" help:"A new file, or a folder. For bids, the data set's folder."`
	Layout    string `placeholder:"L" help:"A layout's file or name. Fovea's recordings hold their own."`

	Subject    string  `group:"BIDS" placeholder:"LABEL" help:"Default: the participant's code."`
	Task       string  `group:"BIDS" placeholder:"LABEL" help:"Default: the run's name."`
	Electrodes *string `group:"BIDS" enum:"eeg,ecog,seeg" placeholder:"KIND" help:"One of: ${enum}. The last two give iEEG-BIDS."`
	alignmentFlags
	markerFlags
}

func (*exportCommand) Help() string {
	return `Prints the name of the file to open. No file is overwritten, and a BIDS data set that
exists gains a run. EDF rounds the signal to 16 bits; BrainVision and BIDS keep every value.

Example:

	fovea export evaluation.xdf --to edf --out evaluation.edf
	fovea export evaluation.xdf --to bids --out study --subject 01`
}

func (c *exportCommand) Validate() error {
	if c.To != string(export.BIDS) && (c.Subject != "" || c.Task != "" || c.Electrodes != nil) {
		return setup.Mistakef("--subject, --task and --electrodes are only for --to bids")
	}
	for _, label := range []string{c.Subject, c.Task} {
		if label != export.Label(label) {
			return setup.Mistakef("%.40q is no BIDS label: use only A to Z, a to z and digits", label)
		}
	}
	return nil
}

func (c *exportCommand) Run(ctx context.Context, out *console) error {
	if c.Out == "" {
		return setup.Mistakef("--out is empty: name a file or a folder")
	}
	layout, err := new(setup.Setup).OpenLayout(ctx, c.Layout, out.notice)
	if err != nil {
		return err
	}
	r, err := c.openWith(c.opener(true), c.Recording, layout, out)
	if err != nil {
		return err
	}
	options := export.Options{
		Format: export.Format(c.To), Source: c.Recording, Out: c.Out, Version: commit,
		Subject: c.Subject, Task: c.Task,
		Progress: func(share float64) { out.progress("Exporting", share) },
	}
	if c.Electrodes != nil {
		options.Electrodes = export.Electrodes(*c.Electrodes)
	}
	result, err := export.Write(ctx, r, options)
	out.progress("Exporting", 1)
	if err != nil {
		return err
	}
	if r.Layout == nil && r.Format != record.OwnFormat {
		out.say("With no --layout, only the file's own markers tell of any flicker.")
	}
	for _, note := range result.Notes {
		out.say("%s", note)
	}
	return out.print("%s", result.Path)
}
