package main

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// errSkipped marks a part that cannot be measured here, which is no failure.
var errSkipped = errors.New("skipped")

// row is one figure. With no bar it is only shown.
type row struct {
	name, format string
	value        float64
	bar, peer    string
	isMissed     bool
}

func figure(name, format string, value float64) row {
	return row{name: name, format: format, value: value}
}

func (r row) against(relation string, bar float64, holds bool) row {
	r.bar, r.isMissed = relation+" "+fmt.Sprintf(r.format, bar), !holds
	return r
}

func (r row) atMost(bar float64) row  { return r.against("≤", bar, r.value <= bar) }
func (r row) atLeast(bar float64) row { return r.against("≥", bar, r.value >= bar) }
func (r row) below(bar float64) row   { return r.against("<", bar, r.value < bar) }
func (r row) above(bar float64) row   { return r.against(">", bar, r.value > bar) }

func (r row) beside(peer float64) row {
	r.peer = fmt.Sprintf(r.format, peer)
	return r
}

func (r row) cells() []string {
	verdict := ""
	if r.isMissed {
		verdict = "MISSED"
	} else if r.bar != "" {
		verdict = "holds"
	}
	return []string{"  " + r.name, fmt.Sprintf(r.format, r.value), r.bar, r.peer, verdict}
}

// section is a part's result: the rows that it has, and why there are no more.
type section struct {
	title string
	rows  []row
	err   error
}

type table []section

func (t table) String() string {
	heading := []string{"", "Fovea", "Bar", "Peer", ""}
	widths := make([]int, len(heading))
	widen := func(cells []string) {
		for i, cell := range cells {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	widen(heading)
	for _, s := range t {
		for _, r := range s.rows {
			widen(r.cells())
		}
	}
	line := func(cells []string) string {
		text := fmt.Sprintf("%-*s", widths[0], cells[0])
		for i := 1; i < len(cells)-1; i++ {
			text += fmt.Sprintf("   %*s", widths[i], cells[i])
		}
		return strings.TrimRight(text+"   "+cells[len(cells)-1], " ")
	}
	lines := []string{line(heading)}
	for _, s := range t {
		lines = append(lines, s.title)
		for _, r := range s.rows {
			lines = append(lines, line(r.cells()))
		}
		if errors.Is(s.err, errSkipped) {
			lines = append(lines, "  "+s.err.Error())
		} else if s.err != nil {
			lines = append(lines, "  FAILED: "+s.err.Error())
		}
		lines = append(lines, "")
	}
	return strings.Join(lines, "\n")
}

// verdict returns an error if a bar was missed or a measurement failed.
func (t table) verdict() error {
	missed, failed := 0, 0
	for _, s := range t {
		if s.err != nil && !errors.Is(s.err, errSkipped) {
			failed++
		}
		for _, r := range s.rows {
			if r.isMissed {
				missed++
			}
		}
	}
	if missed+failed > 0 {
		return fmt.Errorf("bars missed: %d; parts that failed: %d. Times count only on an idle machine",
			missed, failed)
	}
	return nil
}
