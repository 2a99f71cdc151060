package paradigm

import "fmt"

// Place is where a button lay in the grid of a communication board, counted from 1. It is kept so that
// the board can be split into pages anew. The zero Place is none.
type Place struct{ Row, Rows, Column, Columns int }

// String gives it as in a layout: "2/4 3/5" is row 2 of 4 and column 3 of 5.
func (p Place) String() string {
	if p == (Place{}) {
		return ""
	}
	return fmt.Sprintf("%d/%d %d/%d", p.Row, p.Rows, p.Column, p.Columns)
}

func (e *element) place(name string) (p Place) {
	text := e.take(name)
	if text == "" {
		return p
	}
	_, err := fmt.Sscanf(text, "%d/%d %d/%d", &p.Row, &p.Rows, &p.Column, &p.Columns)
	if err != nil || min(p.Row, p.Column) < 1 || p.Row > p.Rows || p.Column > p.Columns ||
		max(p.Rows, p.Columns) > maxPageTargets {
		e.fail("has %s=%.40q: for row 2 of 4 and column 3 of 5, write 2/4 3/5", name, text)
	}
	return p
}
