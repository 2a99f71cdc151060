package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"fovea/internal/record"
)

type inspectCommand struct {
	File string `arg:"" help:"An XDF, BrainVision, EDF, BDF or BCI2000 file."`
	JSON bool   `name:"json" help:"Print JSON."`
}

func (*inspectCommand) Help() string {
	return "Example:\n\n\tfovea inspect calibration.xdf --json"
}

func (c *inspectCommand) Run(out *console) error {
	r, err := record.Open(c.File)
	if err != nil {
		return err
	}
	d, err := r.Describe()
	if err != nil {
		return err
	}
	if c.JSON {
		return out.printJSON(d)
	}
	for _, warning := range d.Warnings {
		out.say("%s: %s", c.File, warning)
	}
	return out.print("%s\n%s", table(recordingFacts(&d)),
		strings.TrimSuffix(table(channelRows(&d)), "\n"))
}

func recordingFacts(d *record.Description) []string {
	var rows []string
	add := func(name, value string) {
		if value != "" {
			rows = append(rows, name+"\t"+value)
		}
	}
	add("Format", d.Format)
	add("Participant", d.Participant)
	add("Run", d.Run)
	if !d.Started.IsZero() {
		add("Started", d.Started.Format(time.RFC3339))
	}
	add("Device", d.Device+simulatedLabel(d.Simulated))
	add("Signal", fmt.Sprintf("%.1f s of %d channels, %d samples lost in %d gaps",
		d.Seconds, len(d.Channels), d.Lost, d.Gaps))
	add("Targets", strings.Join(d.Targets, ", "))
	if d.Frames > 0 {
		add("Stimulus", fmt.Sprintf("%d trials, %d frames", d.Trials, d.Frames))
	}
	if d.HasModel {
		add("Decisions", fmt.Sprintf("%d, with their model", d.Decisions))
	}
	return rows
}

func channelRows(d *record.Description) []string {
	rows := []string{"Channel\tUnit\tRate\tSamples\tSD"}
	for _, c := range d.Channels {
		rows = append(rows, fmt.Sprintf("%s\t%s\t%g\t%d\t%.4g", c.Name, c.Unit, c.RateHz, c.Samples, c.SD))
	}
	return rows
}

func table(rows []string) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	// A strings.Builder never fails.
	_, _ = fmt.Fprintln(columns, strings.Join(rows, "\n"))
	_ = columns.Flush()
	return text.String()
}
