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

func (j *job) writeEvents(w io.Writer) error {
	type event struct {
		onset, duration float64
		rest            string
	}
	var events []event
	for _, p := range j.periods {
		rest := row(flickerKind, idCell(cmp.Or(p.Watched, unknown)), unknown, unknown)
		events = append(events, event{p.onset, p.end - p.onset, rest})
	}
	for _, m := range j.marks {
		rest := row(textCell(m.kind), unknown, cmp.Or(m.confidence, unknown), textCell(m.text))
		events = append(events, event{m.onset, m.duration, rest})
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.onset, b.onset) })
	_, err := io.WriteString(w, row("onset", "duration", "trial_type", "target", "confidence", "text"))
	for i := 0; i < len(events) && err == nil; i++ {
		e := events[i]
		_, err = fmt.Fprintf(w, "%s\t%s\t%s", exact(e.onset), exact(e.duration), e.rest)
	}
	return err
}

func (j *job) writeFrames(w io.Writer) error {
	ids := j.recording.Layout.IDs()
	names := []string{"onset"}
	for _, id := range ids {
		names = append(names, idCell(id))
	}
	if _, err := io.WriteString(w, row(append(names, record.BitColumn)...)); err != nil {
		return err
	}
	var line []byte
	for _, p := range j.periods {
		for _, frame := range p.Frames {
			line = append(line[:0], exact(j.signal.place(frame.Time))...)
			for k := range ids {
				level := float32(0)
				if k < len(frame.Levels) {
					level = frame.Levels[k]
				}
				line = strconv.AppendFloat(append(line, '\t'), float64(level), 'f', -1, 32)
			}
			line = append(strconv.AppendFloat(append(line, '\t'), frame.Bit, 'f', -1, 64), '\n')
			if _, err := w.Write(line); err != nil {
				return err
			}
		}
	}
	return nil
}
