package overlay

import (
	"image"
	"image/color"
	"math"

	"fovea/internal/typeset"
	"fovea/paradigm"
)

// Each line is yellow with a black shadow, so that it shows on any program.
var gridInk, dragInk = color.RGBA{255, 214, 10, 255}, color.RGBA{255, 90, 200, 255}

// leastCellPx is the smallest cell that its lines would not hide.
const leastCellPx = 10

// grid is the pointer's, kept until it changes.
type grid struct {
	of         *paradigm.Grid
	quads      []quad
	isAwaiting bool // some of its names
}

// addGrid comes before the targets, so that it hides none of their flicker.
func (o *Overlay) addGrid(scene *paradigm.Scene) {
	if scene.State == nil || scene.State.Grid == nil || len(scene.Levels) == 0 {
		return
	}
	if g := &o.grid; scene.State.Grid != g.of || g.isAwaiting && !o.typesetter.isBusy() {
		g.isAwaiting = false
		g.of, g.quads = scene.State.Grid, o.appendGrid(g.quads[:0], scene.State.Grid)
	}
	o.quads = append(o.quads, o.grid.quads...)
}

func (o *Overlay) appendGrid(quads []quad, g *paradigm.Grid) []quad {
	edges := func(from, to float64, cells, sizePx int) (all []int) {
		for i := range cells + 1 {
			all = append(all, int(math.Round((from+(to-from)*float64(i)/float64(cells))*float64(sizePx))))
		}
		return all
	}
	xs := edges(g.Area.Min.X, g.Area.Max.X, g.Columns, o.size.X)
	ys := edges(g.Area.Min.Y, g.Area.Max.Y, g.Rows, o.size.Y)
	area := image.Rect(xs[0], ys[0], xs[g.Columns], ys[g.Rows])
	isWhole := area.Size() == o.size
	hasCells := min(area.Dx()/g.Columns, area.Dy()/g.Rows) >= leastCellPx
	var lines []image.Rectangle
	for i, x := range xs {
		if isInner := i > 0 && i < g.Columns; hasCells && (isInner || !isWhole) {
			lines = append(lines, image.Rect(x, area.Min.Y, x+1, area.Max.Y+1))
		}
	}
	for i, y := range ys {
		if isInner := i > 0 && i < g.Rows; hasCells && (isInner || !isWhole) {
			lines = append(lines, image.Rect(area.Min.X, y, area.Max.X+1, y+1))
		}
	}
	if !hasCells {
		middle := paradigm.Point{X: (g.Area.Min.X + g.Area.Max.X) / 2, Y: (g.Area.Min.Y + g.Area.Max.Y) / 2}
		lines = o.crosshair(middle)
	}
	quads = appendLines(quads, lines, gridInk)
	if hasCells && !isWhole { // on the whole screen, each target lies in its own cell
		quads = o.appendCellNames(quads, xs, ys)
	}
	if g.DragFrom != nil {
		quads = appendLines(quads, o.crosshair(*g.DragFrom), dragInk)
	}
	return quads
}

// crosshair returns four arms that point at a pixel, and leave clear what is around it.
func (o *Overlay) crosshair(at paradigm.Point) []image.Rectangle {
	x, y := int(at.X*float64(o.size.X)), int(at.Y*float64(o.size.Y))
	near, far := max(6, o.size.Y/90), max(20, o.size.Y/24)
	return []image.Rectangle{
		image.Rect(x-far, y-1, x-near, y+2), image.Rect(x+near+1, y-1, x+far+1, y+2),
		image.Rect(x-1, y-far, x+2, y-near), image.Rect(x-1, y+near+1, x+2, y+far+1),
	}
}

func appendLines(quads []quad, lines []image.Rectangle, ink color.RGBA) []quad {
	for _, l := range lines {
		quads = append(quads, solid(l.Add(image.Pt(1, 1)), keyline))
	}
	for _, l := range lines {
		quads = append(quads, solid(l, ink))
	}
	return quads
}

// appendCellNames puts the columns' letters and the rows' numbers outside the grid, where there is
// room.
func (o *Overlay) appendCellNames(quads []quad, xs, ys []int) []quad {
	const gapPx = 3
	a, right, bottom := o.atlas, xs[len(xs)-1], ys[len(ys)-1]
	sizePx := max(minTextPx, min(xs[1]-xs[0], ys[1]-ys[0], o.size.Y/40))
	side := sizePx * 5 / 4
	top, left := ys[0]-gapPx-side, xs[0]-gapPx-side
	if top < 0 {
		top = bottom + gapPx
	}
	if half := o.size.X / 2; left < 0 || left < half && xs[0] >= half { // the keys are in the other half
		left = right + gapPx
	}
	quads = append(quads, solid(image.Rect(xs[0]-1, top, right+2, top+side), keyline),
		solid(image.Rect(left, ys[0]-1, left+side, bottom+2), keyline))
	name := func(r rune, place image.Rectangle) {
		if l := lettered(o, oneLine{string(r), typeset.Medium, sizePx, sizePx, 2 * side}); l != nil {
			quads = a.write(quads, l.glyphs, centred(l.size, place).Min, gridInk)
		} else {
			o.grid.isAwaiting = true
		}
	}
	for i := range len(xs) - 1 {
		name('A'+rune(i), image.Rect(xs[i], top, xs[i+1], top+side))
	}
	for i := range len(ys) - 1 {
		name('1'+rune(i), image.Rect(left, ys[i], left+side, ys[i+1]))
	}
	return quads
}
