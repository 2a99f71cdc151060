package report

import (
	"bytes"
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"maps"
	"slices"
	"strings"

	"fovea/internal/analysis/evaluation"
	"fovea/internal/analysis/figures"
	"fovea/internal/atomicfile"
	"fovea/internal/record"
)

//go:embed page
var page embed.FS

// maxEvents is how many of a recording's events the page lists, besides every note.
const maxEvents = 100

// Save writes a report's page to a file.
func Save(path string, r *figures.Report) error {
	html, err := draw(r)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, html)
}

// draw returns a report as one page that needs no other file and runs no script.
func draw(r *figures.Report) ([]byte, error) {
	var html bytes.Buffer
	of := whole{r}
	t, err := template.New("report.html").Funcs(template.FuncMap{
		"percent": figures.Percent, "secs": figures.Seconds, "length": figures.Length,
		"join": strings.Join, "methodName": figures.MethodName, "runName": runName, "latency": latency,
		"capital":      func(words string) string { return strings.ToUpper(words[:1]) + words[1:] },
		"milliseconds": func(seconds float64) string { return fmt.Sprintf("%.1f\u00a0ms", 1000*seconds) },
		"gazeShift":    evaluation.GazeShift.Seconds,
		"participants": r.Participants, "cycleSeconds": of.cycleSeconds, "leftOut": of.leftOut,
		"heading": of.heading, "hourly": figures.Hourly, "counted": figures.Counted,
		"settings": settingRows, "listedEvents": listedEvents, "chosenMost": chosenMost, "elapsed": elapsed,

		"templateScale": templateScale, "templateMap": templateMap, "correlationMap": correlationMap,
		"responseChart": responseChart, "accuracyChart": accuracyChart, "zeroClassChart": zeroClassChart,
		"confusionChart": confusionChart, "commandChart": commandChart, "recordingChart": recordingChart,
		"weightMap": weightMap, "isSparse": isSparse, "dayChart": dayChart,
		"trackChart": trackChart, "spectrumChart": spectrumChart, "sequenceCharts": sequenceCharts,
	}).ParseFS(page, "page/*")
	if err == nil {
		err = t.Execute(&html, r)
	}
	if err != nil {
		return nil, fmt.Errorf("writing the report: %w", err)
	}
	return html.Bytes(), nil
}

// whole has what the page needs of the report where its template has only a part.
type whole struct{ *figures.Report }

type heading struct {
	Title     string
	Simulated bool
}

func (r whole) heading(title string) heading { return heading{title, r.Simulated} }

func (r whole) cycleSeconds() (seconds float64) {
	for _, c := range r.Channels {
		seconds = max(seconds, float64(len(c.Template))*r.Cycles.Step)
	}
	return seconds
}

// leftOut lists the channels for each reason.
func (r whole) leftOut() string {
	names := map[string][]string{}
	for _, c := range r.Channels {
		if c.LeftOut != "" {
			names[c.LeftOut] = append(names[c.LeftOut], c.Name)
		}
	}
	var parts []string
	for _, reason := range slices.Sorted(maps.Keys(names)) {
		parts = append(parts, fmt.Sprintf("%s (%s)", strings.Join(names[reason], ", "), reason))
	}
	return strings.Join(parts, "; ")
}

func latency(seconds *float64) string {
	if seconds == nil {
		return "not reached"
	}
	return figures.Seconds(*seconds)
}

func listedEvents(events []figures.Event) (listed []figures.Event) {
	others := 0
	for _, e := range events {
		if e.Kind != record.NoteEvent {
			others++
		}
		if e.Kind == record.NoteEvent || others <= maxEvents {
			listed = append(listed, e)
		}
	}
	return listed
}

type setting struct{ Name, Value string }

// settingRows words the settings that it knows, and shows any other by its key.
func settingRows(raw json.RawMessage) (rows []setting) {
	var values map[string]any
	if json.Unmarshal(raw, &values) != nil {
		return nil
	}
	known := map[string]setting{
		"refresh_hz": {"Refresh at start", " Hz"}, "vsync": {"Vsync", ""},
		"window_width_cm": {"Window width", " cm"}, "window_height_cm": {"Window height", " cm"},
		"distance_cm": {"Viewing distance", " cm"}, "video": {"Video", ""}, "replay": {"Replay", ""},
		"frame_timing": {"Frames timed by", ""}, "brightness_cd_m2": {"Rated for a white of", " cd/m²"},
		"mode":  {"Mode", ""},
		"adapt": {"Adapting at start", ""}, "learns": {"Began with no model", ""},
		"accept_flicker":         {"Flicker confirmed", ""},
		"false_commands_an_hour": {"False commands allowed", " an hour"},
	}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		row, isKnown := known[key]
		if !isKnown {
			row.Name = key
		}
		switch value := values[key].(type) {
		case float64:
			row.Value = fmt.Sprintf("%.4g%s", value, row.Value)
		case bool:
			row.Value = map[bool]string{true: "yes", false: "no"}[value]
		default:
			row.Value = fmt.Sprint(value)
		}
		rows = append(rows, row)
	}
	return rows
}
