package record

import (
	"fmt"
	"strings"

	"fovea/internal/record/table"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// The columns that name the page, in the tables of a layout with pages.
const (
	EventsPageColumn = "page"
	FramesPageColumn = "fovea_page"
)

// PositionLabels names the levels of a layout with pages, whose ids differ from page to page.
func PositionLabels(mostTargets int) (labels []string) {
	for k := range mostTargets {
		labels = append(labels, fmt.Sprint("target ", k+1))
	}
	return labels
}

// pageColumn returns the position of a table's column of pages, if the layout has any use for it.
func pageColumn(t *table.Table, name string, layout *paradigm.Layout) (column int, found bool) {
	columns, err := t.Columns(name)
	if err != nil || len(layout.Pages) == 0 {
		return 0, false
	}
	return columns[0], true
}

func parsePage(row table.Row, column int, layout *paradigm.Layout) (int, error) {
	text := row.Text(column)
	for _, name := range []string{textfile.FromCell(text), text} {
		if page, found := layout.FindPage(name); found {
			return page, nil
		}
	}
	var names []string
	for page := range layout.AllPages() {
		names = append(names, layout.PageName(page))
	}
	return 0, row.Errorf("the page %.40q is not one of the layout's (%.200s)", text,
		strings.Join(names, ", "))
}

// place gives each period the page of its rows, which must be the one that it has, if it has any.
func (s *shown) place(periods []period, layout *paradigm.Layout) error {
	for i := 0; i < len(periods) && len(layout.Pages) > 0; i++ {
		p := &periods[i]
		for _, row := range s.rows[s.search(p.onset-rounding):s.search(max(p.onset, p.end)-rounding)] {
			if p.hasPage && row.page != p.page {
				return fmt.Errorf("%s: line %d: the frame is of the page %.40q, but its flicker period is of "+
					"%.40q: a period has one page, which the column %s must name",
					s.path, row.line, layout.PageName(row.page), layout.PageName(p.page), FramesPageColumn)
			}
			p.page, p.hasPage = row.page, true
		}
		_, isThere := layout.PageAt(p.page).Find(p.watched)
		if !isThere && p.watched != "" && p.watched != paradigm.Idle {
			return fmt.Errorf("%s has the page %.40q at %g s, where there is no target %.40q to watch: "+
				"check that period's marker or row", s.path, layout.PageName(p.page), p.onset, p.watched)
		}
	}
	return nil
}

// addStills makes a still frame of each row outside the periods, which says when a page was turned.
func (l *frameLog) addStills(rows []change) {
	near, ahead := fromSeconds(rounding), l.frames
	l.frames = make([]paradigm.Frame, 0, len(ahead))
	for _, row := range rows {
		at := l.start + fromSeconds(row.onset)
		for ; len(ahead) > 0 && ahead[0].Time <= at+near; ahead = ahead[1:] {
			l.frames = append(l.frames, ahead[0])
		}
		last := len(l.frames) - 1
		if last >= 0 && l.frames[last].Trial != 0 {
			continue
		}
		if last >= 0 && l.frames[last].Time >= at-near { // the one that ends a period
			at, l.frames = l.frames[last].Time, l.frames[:last]
		}
		still := l.still(row.page)
		still.Time = at
		l.frames = append(l.frames, still)
	}
	l.frames = append(l.frames, ahead...)
	for i := range l.frames {
		l.frames[i].Blank = int64(i)
	}
}
