package record

import (
	"cmp"
	"fmt"
	"slices"

	"fovea/internal/record/table"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// shown is a frames table: what was on the screen during someone else's recording.
type shown struct {
	path     string
	bitRate  float64
	rows     []change // in order
	hasBits  bool     // as one of Fovea's exports does
	hasPages bool     // or else all rows are of the first
}

func readShown(path string, layout *paradigm.Layout, clock *ExportClock) (*shown, error) {
	frames, err := table.Read(path, "onset")
	if err != nil {
		return nil, err
	}
	pages, hasPages := pageColumn(frames, FramesPageColumn, layout)
	columns, err := levelColumns(frames, layout, hasPages)
	if err != nil {
		return nil, err
	}
	bits, noBits := frames.Columns(BitColumn)
	s := &shown{path: path, bitRate: layout.BitRate, hasBits: noBits == nil, hasPages: hasPages}
	for row, err := range frames.Rows() {
		if err != nil {
			return nil, err
		}
		if len(s.rows) == maxFrames {
			return nil, row.Errorf("more rows than the limit of %d", maxFrames)
		}
		c := change{line: row.Line}
		if c.onset, err = parseSeconds(row, columns[0]); err != nil {
			return nil, err
		}
		c.onset = clock.toSource(c.onset)
		if s.hasBits {
			if c.bit, err = row.Number(bits[0]); err != nil {
				return nil, err
			}
			if c.bit < 0 || c.bit > maxSeconds*layout.BitRate {
				return nil, row.Errorf("%s is %g, which no trial reaches: export it again", BitColumn, c.bit)
			}
		}
		if hasPages {
			if c.page, err = parsePage(row, pages, layout); err != nil {
				return nil, err
			}
		}
		if c.levels, err = parseLevels(row, columns[1:], layout, c.page); err != nil {
			return nil, err
		}
		s.rows = append(s.rows, c)
	}
	slices.SortStableFunc(s.rows, func(a, b change) int { return cmp.Compare(a.onset, b.onset) })
	for i := 1; i < len(s.rows); i++ {
		if a, b := s.rows[i-1], s.rows[i]; fromSeconds(a.onset) == fromSeconds(b.onset) {
			return nil, frames.Errorf(b.line, "the onset %g is also that of line %d: give each frame "+
				"once, with onsets to a millisecond or finer", b.onset, a.line)
		}
	}
	return s, nil
}

// levelColumns returns the position of the onsets, and then those of the levels.
func levelColumns(frames *table.Table, layout *paradigm.Layout, hasPages bool) ([]int, error) {
	names := []string{"onset"}
	if hasPages {
		return frames.Columns(append(names, PositionLabels(layout.MostTargets())...)...)
	}
	for _, id := range layout.IDs() {
		names = append(names, textfile.Cell(id))
	}
	if columns, err := frames.Columns(names...); err == nil {
		return columns, nil
	}
	return frames.Columns(append(names[:1], layout.IDs()...)...)
}

func parseLevels(row table.Row, columns []int, layout *paradigm.Layout, page int) ([]float32, error) {
	targets := layout.PageAt(page).Targets
	levels := make([]float32, len(targets))
	for k, column := range columns[:len(targets)] {
		level, err := row.Number(column)
		if err != nil {
			return nil, err
		}
		if level < 0 || level > 1 {
			return nil, row.Errorf("the level of %q is %g: levels go from 0 (dark) to 1 (light)",
				targets[k].ID, level)
		}
		levels[k] = float32(level)
	}
	for _, column := range columns[len(targets):] {
		if !isMissing(row.Text(column)) {
			return nil, row.Errorf("there are more levels than the %d targets of the page %.40q: check its "+
				"name, and put n/a after them", len(targets), layout.PageName(page))
		}
	}
	return levels, nil
}

// search returns the first row that is not before a time.
func (s *shown) search(seconds float64) int {
	i, _ := slices.BinarySearchFunc(s.rows, seconds, func(c change, seconds float64) int {
		return cmp.Compare(c.onset, seconds)
	})
	return i
}

// during returns what was shown in a period, from seconds from to seconds to.
func (s *shown) during(p period, from, to float64) ([]change, error) {
	if s.search(p.onset-rounding) == s.search(p.end-rounding) {
		return nil, fmt.Errorf("%s has no row in this period, from %g s on: do both tables count "+
			"seconds from the first sample?", s.path, p.onset)
	}
	first := s.search(from - rounding)
	changes := slices.Clone(s.rows[first:s.search(to-rounding)])
	// A table may list only changes, so that an earlier row still holds at the onset.
	holds := first > 0 && s.rows[first-1].page == p.page
	if holds && (len(changes) == 0 || changes[0].onset > from+0.75/s.bitRate) {
		changes = slices.Insert(changes, 0, change{onset: from, levels: s.rows[first-1].levels})
	}
	for i := range changes {
		if !s.hasBits || changes[i].line == 0 {
			changes[i].bit = max(0, (changes[i].onset-p.onset)*s.bitRate)
		}
	}
	return changes, nil
}
