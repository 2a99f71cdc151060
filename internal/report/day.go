package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fovea/internal/analysis/figures"
)

func dayChart(d *figures.Day) *drawing {
	const mostLanes = 12
	var lanes []lane
	for _, page := range d.Visited() {
		lanes = append(lanes, lane{page.Name, "shade4", page.Visits})
	}
	if len(lanes) > mostLanes {
		others := lane{name: "Other pages", class: "shade4"}
		for _, l := range lanes[mostLanes-1:] {
			others.periods = append(others.periods, l.periods...)
		}
		slices.SortFunc(others.periods,
			func(a, b figures.Period) int { return cmp.Compare(a.From, b.From) })
		lanes = append(lanes[:mostLanes-1], others)
	}
	calls, faults := lane{name: "Bell", class: "trouble"}, lane{name: "Faults", class: "trouble"}
	for _, c := range d.Calls {
		length := cmp.Or(c.AcknowledgedAfter, c.WithdrawnAfter, new(d.Seconds-c.Time))
		calls.periods = append(calls.periods, figures.Period{From: c.Time, To: c.Time + *length})
	}
	for _, f := range d.Faults {
		faults.periods = append(faults.periods, f.Period)
	}
	if !d.Replay {
		lanes = append(lanes, calls, faults)
	}
	return timeline("Pages, calls and faults over time", 0, d.Seconds, lanes)
}

func chosenMost(page figures.PageUse) string {
	const most = 6
	var parts []string
	for _, c := range page.Chosen[:min(most, len(page.Chosen))] {
		parts = append(parts, fmt.Sprintf("%s\u00a0(%d)", c.Target, c.Count))
	}
	if more := len(page.Chosen) - most; more > 0 {
		parts = append(parts, fmt.Sprintf("and\u00a0%d\u00a0more", more))
	}
	return strings.Join(parts, ", ")
}

// elapsed gives a time in a recording as hours, minutes and seconds.
func elapsed(seconds float64) string {
	whole := int(max(0, seconds))
	return fmt.Sprintf("%d:%02d:%02d", whole/3600, whole/60%60, whole%60)
}
