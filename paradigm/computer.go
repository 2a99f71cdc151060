package paradigm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/keysym"
)

// Input is what a target does to another program, through the output keys. At most one field is set.
// The first three are chords, such as "ctrl+c".
type Input struct {
	Press string // once
	Hold  string // for as long as the command stands
	// Switch is pressed once, and for long enough that scanning software accepts it.
	Switch string
	// Type is text. On a page that writes, it goes into the speller's text.
	Type    string
	Cell    Cell
	Pointer PointerAction
}

// Cell is a part of the pointer's grid, to which a target narrows it. Both count from 1.
type Cell struct{ Column, Row int }

// String names the cell as a spreadsheet would, such as B3. The zero Cell has no name.
func (c Cell) String() string {
	if c == (Cell{}) {
		return ""
	}
	return fmt.Sprintf("%c%d", 'A'+c.Column-1, c.Row)
}

// PointerAction is done at the middle of the pointer's grid.
type PointerAction string

// The pointer's actions.
const (
	Click       PointerAction = "click"
	DoubleClick PointerAction = "double-click"
	RightClick  PointerAction = "right-click"
	// Drag only marks where to begin. The button goes down when Drop gives the end.
	Drag PointerAction = "drag"
	Drop PointerAction = "drop"
	// Back returns to the grid and the page as they were before the last step.
	Back PointerAction = "back"
)

// Grid is the part of the screen that the pointer has been narrowed to, and its cells.
type Grid struct {
	Area          Rect
	Columns, Rows int
	// DragFrom, unless nil, is where a drag is to begin.
	DragFrom *Point
}

// Points reports whether it works the pointer's grid.
func (in Input) Points() bool { return in.Cell != Cell{} || in.Pointer != "" }

// GridSize returns how many columns and rows this page's cells make. Both are 0 if it has none.
func (l *Layout) GridSize() (columns, rows int) {
	for k := range l.Targets {
		cell := l.Targets[k].Input.Cell
		columns, rows = max(columns, cell.Column), max(rows, cell.Row)
	}
	return columns, rows
}

// SendsKeys reports whether the choices on a page reach the output keys.
func (l *Layout) SendsKeys(index int) bool { return l.HasOutputs(index) || l.PageAt(index).Keys }

// CommandsLast reports whether a command on a page should last as long as the gaze, so that it is not
// given twice. Otherwise it should end as soon as the gaze does, so that what it moves stops.
func (l *Layout) CommandsLast(index int) bool {
	page, holds := l.PageAt(index), false
	for k := range page.Targets {
		in := page.Targets[k].Input
		if in.Hold == "" && in != (Input{}) || page.Targets[k].Phrase != "" && !page.Drives() {
			return true
		}
		holds = holds || in.Hold != ""
	}
	return page.Writes() || !holds && !l.HasOutputs(index)
}

// IsInput reports whether a target of this page works another program by itself, and not through the
// speller.
func (l *Layout) IsInput(t *Target) bool {
	return t.Input != Input{} && (t.Input.Type == "" || !l.Writes())
}

// needsKeys reports whether some target of this page would do nothing without the output keys.
func (l *Layout) needsKeys() bool {
	return slices.ContainsFunc(l.Targets, func(t Target) bool { return l.IsInput(&t) })
}

func parseInput(e *element) Input {
	in := Input{
		Press: e.chord("press"), Hold: e.chord("hold"), Switch: e.chord("switch"),
		Type: e.exactText("type"), Cell: e.cell("cell"),
		Pointer: choice(e, "pointer", "", Click, DoubleClick, RightClick, Drag, Drop, Back),
	}
	given := slices.DeleteFunc(
		[]string{in.Press, in.Hold, in.Switch, in.Type, in.Cell.String(), string(in.Pointer)},
		func(value string) bool { return value == "" })
	if len(given) > 1 {
		e.fail("has more than one of press, hold, switch, type, cell and pointer: keep one of them")
	}
	return in
}

func (e *element) chord(name string) string {
	text := e.text(name)
	if _, err := keysym.ParseChord(text); text != "" && err != nil {
		e.fail("has %s=%.40q, but %v", name, text, err)
	}
	return text
}

const mostCells = 9 // along a side

func (e *element) cell(name string) Cell {
	text := strings.ToUpper(e.take(name))
	if text == "" {
		return Cell{}
	}
	row, _ := strconv.Atoi(text[1:])
	cell := Cell{int(text[0]) - 'A' + 1, row}
	if min(cell.Column, cell.Row) < 1 || max(cell.Column, cell.Row) > mostCells {
		e.fail("has %s=%.40q: give a column and a row, from A1 to %v", name, text,
			Cell{mostCells, mostCells})
		return Cell{}
	}
	return cell
}

// checkGrid refuses cells that would leave a part of the screen out of reach.
func (l *Layout) checkGrid() error {
	columns, rows := l.GridSize()
	if columns*rows > 0 && min(columns, rows) < 2 {
		return fmt.Errorf("the cells make a grid of %d by %d, which never narrows to a point: give it at "+
			"least A1, B1, A2 and B2", columns, rows)
	}
	for i := range columns * rows {
		cell := Cell{i%columns + 1, i/columns + 1}
		if !slices.ContainsFunc(l.Targets, func(t Target) bool { return t.Input.Cell == cell }) {
			return fmt.Errorf("no target has cell=%q, so the pointer could not get there: add one", cell)
		}
	}
	return nil
}
