// Package pointer reaches any pixel of a screen by narrowing a grid, and turns what is asked there into
// strokes of the mouse.
package pointer

import (
	"image"

	"fovea/internal/inject"
	"fovea/internal/keysym"
	"fovea/paradigm"
)

// mostSteps is how many can be taken back.
const mostSteps = 64

var wholeScreen = paradigm.Rect{Max: paradigm.Point{X: 1, Y: 1}}

// Pointer is where the participant is pointing. Use [New].
type Pointer struct {
	step
	history []step
}

// step is what going back restores.
type step struct {
	area     paradigm.Rect
	dragFrom *paradigm.Point // nil unless a drag waits for its end
	page     int             // on which the next step was chosen
}

// New returns a pointer whose grid covers the screen.
func New() *Pointer { return &Pointer{step: step{area: wholeScreen}} }

// Grid returns what to draw on a page, or nil if it has no cells.
func (p *Pointer) Grid(page *paradigm.Layout) *paradigm.Grid {
	columns, rows := page.GridSize()
	if columns == 0 {
		return nil
	}
	return &paradigm.Grid{Area: p.area, Columns: columns, Rows: rows, DragFrom: p.dragFrom}
}

// Can reports whether a target would do anything now, on a screen of these pixels.
func (p *Pointer) Can(in paradigm.Input, screen image.Rectangle) bool {
	switch in.Pointer {
	case "":
		return (p.area.Max.X-p.area.Min.X)*float64(screen.Dx()) > 1 ||
			(p.area.Max.Y-p.area.Min.Y)*float64(screen.Dy()) > 1
	case paradigm.Back:
		return len(p.history) > 0
	default:
		return (in.Pointer == paradigm.Drop) == (p.dragFrom != nil)
	}
}

// Do takes a step that [Pointer.Can] allows, from the page at an index. It returns the stroke to send,
// and the page to be on, which differs only after going back.
func (p *Pointer) Do(in paradigm.Input, layout *paradigm.Layout, page int, screen image.Rectangle,
) (stroke inject.Stroke, next int) {
	if in.Pointer == paradigm.Back {
		last := len(p.history) - 1
		p.step, p.history = p.history[last], p.history[:last]
		if p.area != wholeScreen {
			stroke.MoveTo = pixel(middle(p.area), screen)
		}
		return stroke, p.page
	}
	p.remember(page)
	if in.Pointer == "" {
		p.area = Narrowed(*p.Grid(layout.PageAt(page)), in.Cell)
		return inject.Stroke{MoveTo: pixel(middle(p.area), screen)}, page
	}
	here, from := middle(p.area), p.dragFrom
	p.step = step{area: wholeScreen}
	stroke = inject.Stroke{MoveTo: pixel(here, screen), Press: keysym.Chord{keysym.LeftButton}}
	switch in.Pointer {
	case paradigm.DoubleClick:
		stroke.Times = 2
	case paradigm.RightClick:
		stroke.Press = keysym.Chord{keysym.RightButton}
	case paradigm.Drag:
		p.dragFrom, stroke.Press = &here, nil
	case paradigm.Drop:
		stroke.MoveTo, stroke.DragTo = pixel(*from, screen), stroke.MoveTo
	}
	return stroke, page
}

// Leave widens the grid and drops a drag, as the participant leaves the page at an index for one with
// no cells. They can still go back.
func (p *Pointer) Leave(page int) {
	if p.area != wholeScreen || p.dragFrom != nil {
		p.remember(page)
		p.step = step{area: wholeScreen}
	}
}

func (p *Pointer) remember(page int) {
	p.page = page
	p.history = append(p.history[max(0, len(p.history)+1-mostSteps):], p.step)
}

// Narrowed returns the part of the screen that a cell of a grid covers.
func Narrowed(g paradigm.Grid, cell paradigm.Cell) paradigm.Rect {
	corner := func(column, row int) paradigm.Point {
		return paradigm.Point{
			X: g.Area.Min.X + (g.Area.Max.X-g.Area.Min.X)*float64(column)/float64(g.Columns),
			Y: g.Area.Min.Y + (g.Area.Max.Y-g.Area.Min.Y)*float64(row)/float64(g.Rows),
		}
	}
	return paradigm.Rect{Min: corner(cell.Column-1, cell.Row-1), Max: corner(cell.Column, cell.Row)}
}

func middle(r paradigm.Rect) paradigm.Point {
	return paradigm.Point{X: (r.Min.X + r.Max.X) / 2, Y: (r.Min.Y + r.Max.Y) / 2}
}

func pixel(at paradigm.Point, screen image.Rectangle) *image.Point {
	return new(screen.Min.Add(image.Pt(int(at.X*float64(screen.Dx())), int(at.Y*float64(screen.Dy())))))
}
