package paradigm

import (
	"fmt"
	"maps"
	"math"
	"strings"
)

// expandKeys turns <keys>A B</keys> into one target for each word, with the element's attributes.
func expandKeys(keys *element, open []*element) error {
	for label := range strings.FieldsSeq(keys.content.String()) {
		e := &element{name: "target", line: keys.line, unread: maps.Clone(keys.unread)}
		e.unread["id"], e.unread["label"] = strings.ToLower(label), label
		if e.unread["key"] == "" {
			e.unread["key"] = string(Letter)
		}
		if err := addChild(open, e); err != nil {
			return err
		}
	}
	return keys.err
}

// placeInRows gives each target that has no place of its own the next one in the page's rows.
func placeInRows(page *element) {
	const margin, aspect = 0.012, 16.0 / 9
	columns, rows := page.whole("columns", 0, 1, maxTargets), page.whole("rows", 0, 1, maxTargets)
	top, gap := page.number("top", 0.125, 0, 0.9), page.number("gap", 0.016, 0, 0.5)
	if (columns == 0) != (rows == 0) {
		page.fail("has only one of columns and rows: give both")
	}
	if columns == 0 || rows == 0 {
		return
	}
	width := (1 - 2*margin - float64(columns-1)*gap) / float64(columns)
	height := (1 - top - margin*aspect - float64(rows-1)*gap*aspect) / float64(rows)
	if min(width, height) <= 0 {
		page.fail("has no room for %d columns and %d rows: make its gap smaller", columns, rows)
	}
	for _, e := range page.all("target") {
		if e.slot < 0 {
			continue
		}
		if e.slot >= columns*rows {
			e.fail("is one too many for %d columns and %d rows: give the page more", columns, rows)
		}
		for name, value := range map[string]float64{
			"x":     margin + width/2 + float64(e.slot%columns)*(width+gap),
			"y":     top + height/2 + float64(e.slot/columns)*(height+gap*aspect),
			"width": width, "height": height,
		} {
			if e.unread[name] == "" {
				e.unread[name] = fmt.Sprint(rounded(value))
			}
		}
	}
}

// rounded keeps a fraction short, to a fifth of a pixel or so.
func rounded(fraction float64) float64 { return math.Round(1e4*fraction) / 1e4 }
