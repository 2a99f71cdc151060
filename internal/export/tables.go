package export

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/record"
	"fovea/internal/textfile"
)

const unknown = "n/a"

func decimal(value float64) string { return strconv.FormatFloat(value, 'f', 6, 64) }

// exact writes a time so finely that it reads back to the nanosecond.
func exact(seconds float64) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(seconds, 'f', 10, 64), "0"), ".")
}

func row(cells ...string) string { return strings.Join(cells, "\t") + "\n" }

// textCell puts an apostrophe before a text that would be read as a formula, a quoted or an empty cell.
func textCell(text string) string {
	switch bare := strings.TrimSpace(text); {
	case bare == "":
		return unknown
	case bare == unknown || strings.ContainsAny(bare[:1], `=+-@"`):
		return "'" + text
	}
	return text
}

// idCell holds a target's id, which must read back exactly.
func idCell(id string) string {
	if !strings.HasPrefix(id, `"`) {
		id = textfile.Cell(id)
	}
	if strings.Contains(id, `"`) {
		return `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
	}
	return id
}

func (j *job) hasPages() bool { return len(j.periods) > 0 && len(j.recording.Layout.Pages) > 0 }

func (j *job) pageCell(page int) string { return idCell(j.recording.Layout.PageName(page)) }

func (j *job) writeEvents(w io.Writer) error {
	type event struct {
		onset, duration float64
		rest            string
	}
	cells := func(page string, others ...string) string {
		if j.hasPages() {
			others = append(others, page)
		}
		return row(others...)
	}
	var events []event
	for _, p := range j.periods {
		rest := cells(j.pageCell(p.Frames[0].Page),
			flickerKind, idCell(cmp.Or(p.Watched, unknown)), unknown, unknown)
		events = append(events, event{p.onset, p.end - p.onset, rest})
	}
	for _, m := range j.marks {
		rest := cells(unknown, textCell(m.kind), unknown, cmp.Or(m.confidence, unknown), textCell(m.text))
		events = append(events, event{m.onset, m.duration, rest})
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.onset, b.onset) })
	header := cells(record.EventsPageColumn,
		"onset", "duration", "trial_type", "target", "confidence", "text")
	_, err := io.WriteString(w, header)
	for i := 0; i < len(events) && err == nil; i++ {
		e := events[i]
		_, err = fmt.Fprintf(w, "%s\t%s\t%s", exact(e.onset), exact(e.duration), e.rest)
	}
	return err
}
