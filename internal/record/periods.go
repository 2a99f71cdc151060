package record

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"fovea/internal/record/table"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// rounding is how far apart, in seconds, two times in a table may be and still mean one moment.
// Onset plus duration is 1.5 ms from the next onset at worst, if all are given in whole milliseconds.
const rounding = 0.0016

// period is a time of flicker, in seconds from the first sample.
type period struct {
	onset, end float64
	watched    string
	line       int // of the events table, or the place among a file's own trials; 0 for a marker
	page       int
	hasPage    bool // or else it is the first, unless the frames table has another
}

// readPeriods returns the flicker periods in order. One that runs up to the next ends at its onset.
// It also returns the lines of other rows that look as if they were meant to be flicker.
func readPeriods(path string, layout *paradigm.Layout) (periods []period, doubtful []int, err error) {
	events, err := table.Read(path, "onset")
	if err != nil {
		return nil, nil, err
	}
	columns, err := events.Columns("onset", "duration", "trial_type", "target")
	if err != nil {
		return nil, nil, err
	}
	pages, hasPages := pageColumn(events, EventsPageColumn, layout)
	for row, err := range events.Rows() {
		if err != nil {
			return nil, nil, err
		}
		switch kind := row.Text(columns[2]); {
		case strings.EqualFold(kind, "flicker"):
			p, err := parsePeriod(row, columns[0], columns[1])
			p.hasPage = hasPages
			if err == nil && hasPages {
				p.page, err = parsePage(row, pages, layout)
			}
			if err != nil {
				return nil, nil, err
			}
			if p.watched, err = findWatched(row.Text(columns[3]), layout.PageAt(p.page)); err != nil {
				return nil, nil, row.Errorf("%w", err)
			}
			periods = append(periods, p)
		case row.Mentions("flicker"):
			doubtful = append(doubtful, row.Line)
		}
	}
	if len(periods) == 0 {
		return nil, nil, fmt.Errorf(`%s: no row has "flicker" under trial_type, and only those count`, path)
	}
	return periods, doubtful, joinPeriods(periods, layout.BitRate, events)
}

func joinPeriods(periods []period, bitRate float64, events *table.Table) error {
	slices.SortStableFunc(periods, func(a, b period) int { return cmp.Compare(a.onset, b.onset) })
	for i, next := range periods[1:] {
		p := &periods[i]
		// A logger that counts frames can overshoot by one.
		if p.end-next.onset > rounding+1/bitRate || next.onset-p.onset <= rounding {
			return events.Errorf(next.line, "the period starts at %g s, inside that of line %d, "+
				"which lasts until %.4f s: periods may not overlap", next.onset, p.line, p.end)
		}
		if p.end > next.onset-rounding {
			p.end = next.onset
		}
	}
	return nil
}

func parsePeriod(row table.Row, onsetColumn, durationColumn int) (period, error) {
	onset, err := parseSeconds(row, onsetColumn)
	if err != nil {
		return period{}, err
	}
	duration, err := parseSeconds(row, durationColumn)
	if err != nil {
		return period{}, err
	}
	if duration <= rounding {
		return period{}, row.Errorf("the duration is %g: give the seconds of flicker", duration)
	}
	return period{onset: onset, end: onset + duration, line: row.Line}, nil
}

func parseSeconds(row table.Row, column int) (float64, error) {
	seconds, err := row.Number(column)
	if err == nil && math.Abs(seconds) > maxSeconds {
		err = row.Errorf("%s s is over the limit of a year: times count from the first sample",
			row.Text(column))
	}
	return seconds, err
}

func isMissing(cell string) bool {
	return slices.Contains([]string{"", "n/a", "na", "#n/a", "nan"}, strings.ToLower(cell))
}

// findWatched returns the id that a cell means, [paradigm.Idle], or "" for not known.
func findWatched(text string, layout *paradigm.Layout) (string, error) {
	for _, id := range []string{textfile.FromCell(text), text} {
		if _, found := layout.Find(id); found {
			return id, nil
		}
	}
	switch {
	case isMissing(text):
		return "", nil
	case strings.ToLower(text) == paradigm.Idle:
		return paradigm.Idle, nil
	}
	// Spreadsheets change letter case, and turn 07 into 7 or 7.0.
	number, notNumber := textfile.Number(text)
	similar := slices.DeleteFunc(layout.IDs(), func(id string) bool {
		value, err := textfile.Number(id)
		return !strings.EqualFold(id, text) && (notNumber != nil || err != nil || value != number)
	})
	if len(similar) == 1 {
		return similar[0], nil
	}
	return "", fmt.Errorf("the target %.40q is not idle, n/a or one of the layout's (%.200s)",
		text, strings.Join(layout.IDs(), ", "))
}
