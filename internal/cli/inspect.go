package cli

import (
	"cmp"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"
	"unicode"

	"fovea/acquisition"
	"fovea/internal/analysis"
	"fovea/internal/montage"
	"fovea/internal/record"
	"fovea/internal/textfile"
)

type inspectCommand struct {
	File string `arg:"" help:"An XDF, BrainVision, EDF, BDF, BCI2000 or OpenBCI file."`
	JSON bool   `name:"json" help:"Print JSON."`
	fileFlags
}

func (*inspectCommand) Help() string {
	return "Example:\n\n\tfovea inspect calibration.xdf --json"
}

func (c *inspectCommand) Run(out *console) error {
	r, err := c.fileOptions().Open(c.File)
	if err != nil {
		return err
	}
	if r.Layout != nil && len(r.Layout.Pages) > 0 { // an export's pages are in its tables
		if err := r.LoadStimulus(nil); err != nil {
			r.Warnings = append(r.Warnings, "the time on each page is not known: "+err.Error())
		}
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
	tables := []string{table(recordingFacts(&d)), table(channelRows(&d))}
	if len(d.Pages) > 0 {
		tables = append(tables, table(pageRows(d.Pages)))
	}
	if len(d.Markers) > 0 {
		tables = append(tables, table(markerRows(d.Markers)))
	}
	return out.print("%s", strings.TrimSuffix(strings.Join(tables, "\n"), "\n"))
}

func recordingFacts(d *record.Description) []string {
	var rows []string
	add := func(name, value string) {
		if value != "" {
			rows = append(rows, name+"\t"+oneCell(value))
		}
	}
	add("Format", d.Format)
	add("Participant", d.Participant)
	add("Run", d.Run)
	if !d.Started.IsZero() {
		add("Started", d.Started.Format(time.RFC3339))
	}
	add("Device", d.Device+analysis.SimulatedLabel(d.Simulated))
	add("Signal", fmt.Sprintf("%.1f s of %d channels, %d samples lost in %d gaps",
		d.Seconds, len(d.Channels), d.Lost, d.Gaps))
	add("Targets", strings.Join(d.Targets, ", "))
	if len(d.Pages) > 0 {
		add("Pages", fmt.Sprintf("%d, and those targets are the first one's", len(d.Pages)))
	}
	if d.Frames > 0 {
		add("Stimulus", fmt.Sprintf("%d trials, %d frames", d.Trials, d.Frames))
	}
	if d.HasModel {
		add("Decisions", fmt.Sprintf("%d, with their model", d.Decisions))
	}
	return rows
}

func channelRows(d *record.Description) []string {
	rows := []string{"Channel\tUnit\tRate\tSamples\tSD\tType"}
	for _, c := range d.Channels {
		kind := string(c.Type)
		if c.Type == montage.Unstated && c.Unit == acquisition.Microvolts {
			kind = "EEG"
		}
		if c.Bad {
			kind += ", bad"
		}
		rows = append(rows, fmt.Sprintf("%s\t%s\t%g\t%d\t%.4g\t%s",
			oneCell(c.Name), oneCell(c.Unit), c.RateHz, c.Samples, c.SD, cmp.Or(kind, "n/a")))
	}
	return rows
}

func pageRows(pages []record.PageDescription) []string {
	rows := []string{"Page\tTargets\tVisits\tTime"}
	for _, p := range pages {
		rows = append(rows, fmt.Sprintf("%.60s\t%d\t%d\t%.1f s",
			oneCell(p.Name), len(p.Targets), p.Visits, p.Seconds))
	}
	return rows
}

func markerRows(markers []record.MarkerCount) []string {
	const most = 40
	rows := []string{"Marker\tSource\tCount\tFirst at"}
	for _, m := range markers[:min(len(markers), most)] {
		rows = append(rows, fmt.Sprintf("%.60s\t%.40s\t%d\t%.3f s",
			oneCell(m.Text), oneCell(m.Source), m.Count, m.First))
	}
	if len(markers) > most {
		rows = append(rows, fmt.Sprintf("and %d rarer ones, which --json lists", len(markers)-most))
	}
	return rows
}

// oneCell keeps a file's text from breaking a table.
func oneCell(text string) string {
	return textfile.Cell(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
}

func table(rows []string) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	// A strings.Builder never fails.
	_, _ = fmt.Fprintln(columns, strings.Join(rows, "\n"))
	_ = columns.Flush()
	return text.String()
}
