package board

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fovea/paradigm"
)

const maxCells = 10000 // of one board's grid

type placed struct {
	button object
	paradigm.Place
}

// placeButtons returns those that are not hidden, in reading order.
func (s *set) placeButtons(b *board) ([]placed, error) {
	grid, buttons := b.object.object("grid"), b.items("buttons")
	order := asList(grid["order"])
	declaredRows, _ := grid.number("rows")
	declaredColumns, _ := grid.number("columns")
	rows, columns := max(1, len(order)), 1
	for _, row := range order {
		columns = max(columns, len(asList(row)))
	}
	height, width := max(float64(rows), declaredRows), max(float64(columns), declaredColumns)
	if !(height*width <= maxCells) || len(buttons) > maxCells {
		return nil, fmt.Errorf("the board %.40q has %d buttons in a grid of %.0f by %.0f, and the limit "+
			"is %d places: make it smaller", b.title(), len(buttons), height, width, maxCells)
	}
	rows, columns = int(height), int(width)
	buttons = slices.DeleteFunc(buttons, func(button object) bool {
		if button.isOn("hidden") {
			s.notices.add("Hidden buttons stay hidden", nameOf(button))
		}
		return button.isOn("hidden")
	})
	all, rest := inOrder(order, buttons)
	if len(all) == 0 {
		all, rest = byPosition(rest)
		rows, columns = 0, 0
	}
	lastRow := 0
	for _, p := range all {
		lastRow, columns = max(lastRow, p.Row), max(columns, p.Column)
	}
	if len(all) == 0 {
		columns, _ = shapeFor(len(rest))
	}
	for i, button := range rest {
		if lastRow > 0 && nameOf(button) != "" {
			s.notices.add("Buttons that have no place in their board's grid come after the others",
				nameOf(button))
		}
		all = append(all,
			placed{button, paradigm.Place{Row: lastRow + 1 + i/columns, Column: 1 + i%columns}})
	}
	for i := range all {
		all[i].Rows, all[i].Columns = max(rows, all[len(all)-1].Row), columns
	}
	return all, nil
}

func nameOf(button object) string {
	return tidy(cmp.Or(button.text("label"), button.text("vocalization"), button.text("id")))
}

// inOrder puts each button where the grid first names it. Buttons that share an id take its places in
// turn.
func inOrder(order []any, buttons []object) (all []placed, rest []object) {
	waiting, isPlaced := map[string][]int{}, make([]bool, len(buttons))
	for i, button := range buttons {
		waiting[button.text("id")] = append(waiting[button.text("id")], i)
	}
	for r, row := range order {
		for c, cell := range asList(row) {
			if id := asText(cell); id != "" && len(waiting[id]) > 0 {
				i := waiting[id][0]
				waiting[id], isPlaced[i] = waiting[id][1:], true
				all = append(all, placed{buttons[i], paradigm.Place{Row: r + 1, Column: c + 1}})
			}
		}
	}
	for i, button := range buttons {
		if !isPlaced[i] {
			rest = append(rest, button)
		}
	}
	return all, rest
}

// byPosition makes rows of buttons that give their left and top. A row has those whose top lies in the
// upper half of its first.
func byPosition(buttons []object) (all []placed, rest []object) {
	side := func(button object, name string) float64 { value, _ := button.number(name); return value }
	for _, button := range buttons {
		_, hasLeft := button.number("left")
		if _, hasTop := button.number("top"); hasLeft && hasTop {
			all = append(all, placed{button: button})
		} else {
			rest = append(rest, button)
		}
	}
	slices.SortStableFunc(all, func(a, b placed) int {
		return cmp.Compare(side(a.button, "top"), side(b.button, "top"))
	})
	row, reach := 0, math.Inf(-1)
	for i, p := range all {
		if top := side(p.button, "top"); row == 0 || top > reach {
			row, reach = row+1, top+side(p.button, "height")/2
		}
		all[i].Row = row
	}
	slices.SortStableFunc(all, func(a, b placed) int {
		return cmp.Or(a.Row-b.Row, cmp.Compare(side(a.button, "left"), side(b.button, "left")))
	})
	for i := range all {
		all[i].Column = 1
		if i > 0 && all[i-1].Row == all[i].Row {
			all[i].Column = all[i-1].Column + 1
		}
	}
	return all, rest
}
