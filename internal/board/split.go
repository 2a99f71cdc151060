package board

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"fovea/paradigm"
)

// The most targets on a page. The least leaves room for one button beside the keys that turn pages, and
// the greatest is what one family of codes can tell apart.
const (
	LeastTargets    = 4
	DefaultTargets  = 40
	GreatestTargets = 64
)

// Split returns a layout whose boards have at most so many targets on a page, or the default for 0.
// They may have been split before. A layout with no boards is returned as it is.
func Split(layout *paradigm.Layout, most int) (*paradigm.Layout, error) {
	if layout.Board == "" {
		return layout, nil
	}
	most = cmp.Or(most, DefaultTargets)
	if most < LeastTargets || most > GreatestTargets {
		return nil, fmt.Errorf("the most targets on a page are %d: give from %d to %d", most, LeastTargets,
			GreatestTargets)
	}
	split := layout.WithTargets(func(*paradigm.Target) {})
	leadToMenu(split)
	if split.SplitFor == most {
		return split, nil
	}
	codes, err := paradigm.GoldCodes(63) // as on home's pages
	if err != nil {
		return nil, err
	}
	boards, others := joined(split)
	var pages []paradigm.Layout
	parents := parentsOf(boards)
	for _, b := range boards {
		pages = append(pages, pagesOf(b, parents[b.Name], most)...)
	}
	for i := range pages {
		page := &pages[i]
		page.Paradigm, page.BitRate, page.Background = split.Paradigm, split.BitRate, split.Background
		for k := range page.Targets {
			t := &page.Targets[k]
			t.Code, t.Shift, t.Opacity = codes[k], 0, cmp.Or(t.Opacity, 1)
		}
	}
	split.Targets, split.Pages = pages[0].Targets, slices.Concat(pages[1:], others)
	split.SplitFor, split.Fillers, split.Reference = most, nil, ""
	if split, err = paradigm.ParseLayout(split.XML()); err != nil {
		return nil, fmt.Errorf("the boards make %d pages of at most %d targets, so export fewer or allow "+
			"more on a page: %w", len(pages), most, err)
	}
	return split, nil
}

// joined returns one page for each board, with only its buttons, and the pages of no board.
func joined(layout *paradigm.Layout) (boards, others []paradigm.Layout) {
	indices := map[string]int{}
	for index, page := range layout.AllPages() {
		if page.Board == "" {
			others = append(others, *page)
			continue
		}
		if _, isBegun := indices[page.Board]; !isBegun {
			indices[page.Board] = len(boards)
			boards = append(boards,
				paradigm.Layout{Name: layout.PageName(index), Board: page.Board, Title: page.Title})
		}
		b := &boards[indices[page.Board]]
		b.Targets = append(b.Targets, slices.DeleteFunc(page.Targets, isSideKey)...)
	}
	return boards, others
}

// parentsOf returns the page from which each board is first opened. They come nearest to the root
// first.
func parentsOf(boards []paradigm.Layout) map[string]string {
	parents := map[string]string{paradigm.FirstPage: ""}
	for _, b := range boards {
		for k := range b.Targets {
			if _, isReached := parents[b.Targets[k].Opens]; !isReached {
				parents[b.Targets[k].Opens] = b.Name
			}
		}
	}
	return parents
}

func pagesOf(b paradigm.Layout, parent string, most int) (pages []paradigm.Layout) {
	room := most - sideKeysOf(b.Board, parent, "").count()
	if len(b.Targets) > room {
		room--
	}
	grids := gridsOf(b.Targets, room)
	name := func(i int) string {
		if i %= len(grids); i > 0 {
			return b.Name + "/" + strconv.Itoa(i+1)
		}
		return b.Name
	}
	for i, g := range grids {
		next := ""
		if len(grids) > 1 {
			next = name(i + 1)
		}
		pages = append(pages, paradigm.Layout{
			Name: name(
				i,
			), Board: b.Board, Title: b.Title, Targets: g.laidOut(sideKeysOf(b.Board, parent, next)),
		})
	}
	return pages
}

// grid is a page's buttons, each in a cell that counts from 0.
type grid struct {
	columns, rows int
	buttons       []paradigm.Target
	cells         [][2]int // column and row
}

// gridsOf keeps the buttons' places unless that would make them small, or take more pages. It tries
// the board's own grid, then that without its empty rows and columns, and else fills rows in reading
// order.
func gridsOf(buttons []paradigm.Target, room int) (grids []grid) {
	count := max(1, (len(buttons)+room-1)/room)
	hasNoPlace := func(t paradigm.Target) bool { return t.Place == paradigm.Place{} }
	if len(buttons) > 0 && !slices.ContainsFunc(buttons, hasNoPlace) {
		own := grid{columns: buttons[0].Place.Columns, rows: buttons[0].Place.Rows, buttons: buttons}
		for k := range buttons {
			p := buttons[k].Place
			own.cells = append(own.cells, [2]int{p.Column - 1, p.Row - 1})
			own.columns, own.rows = max(own.columns, p.Column), max(own.rows, p.Row)
		}
		for _, whole := range []grid{own, own.closedUp()} {
			if bands := whole.inBands(count, room); bands != nil {
				return bands
			}
		}
	}
	perPage := max(1, (len(buttons)+count-1)/count)
	columns, rows := shapeFor(perPage)
	for i := range count {
		g := grid{columns: columns, rows: rows}
		g.buttons = buttons[min(i*perPage, len(buttons)):min((i+1)*perPage, len(buttons))]
		for k := range g.buttons {
			g.cells = append(g.cells, [2]int{k % columns, k / columns})
		}
		grids = append(grids, g)
	}
	return grids
}

// shapeFor gives so many buttons cells that are about square on a wide screen.
func shapeFor(buttons int) (columns, rows int) {
	rows = max(1, int(math.Round(math.Sqrt(float64(buttons)/1.7))))
	return max(1, (buttons+rows-1)/rows), rows
}

func (g grid) closedUp() grid {
	g.cells = slices.Clone(g.cells)
	for axis, count := range []*int{&g.columns, &g.rows} {
		var used []int
		for _, cell := range g.cells {
			used = append(used, cell[axis])
		}
		slices.Sort(used)
		used = slices.Compact(used)
		for k := range g.cells {
			g.cells[k][axis], _ = slices.BinarySearch(used, g.cells[k][axis])
		}
		*count = len(used)
	}
	return g
}

// inBands shares the rows among so many pages. It returns nil if one would be empty or too full, or
// have cells much smaller than those of a full page.
func (g grid) inBands(count, room int) []grid {
	const slack = 1.5
	rows := (g.rows + count - 1) / count
	fullColumns, fullRows := shapeFor(room)
	if float64(g.columns) > slack*float64(fullColumns) || float64(rows) > slack*float64(fullRows) {
		return nil
	}
	bands := slices.Repeat([]grid{{columns: g.columns, rows: rows}}, count)
	for k, cell := range g.cells {
		band := &bands[cell[1]/rows]
		band.buttons = append(band.buttons, g.buttons[k])
		band.cells = append(band.cells, [2]int{cell[0], cell[1] % rows})
	}
	for _, band := range bands {
		isTaken := map[[2]int]bool{}
		for _, cell := range band.cells {
			isTaken[cell] = true
		}
		if len(band.buttons) == 0 || len(band.buttons) > room || len(isTaken) < len(band.cells) {
			return nil
		}
	}
	return bands
}

// laidOut returns the page's targets. The room above them is for the text.
func (g grid) laidOut(side sideKeys) (targets []paradigm.Target) {
	const left, right, top, bottom = 0.012, 0.988, 0.22, 0.979
	// The side keys are as wide as the buttons, within reason, and stand a little apart.
	sideWidth := min(max((right-left)/float64(g.columns+1), 0.09), 0.2)
	from := left + sideWidth + 0.012
	for k, t := range g.buttons {
		width, height := (right-from)/float64(g.columns), (bottom-top)/float64(g.rows)
		column, row := float64(g.cells[k][0]), float64(g.cells[k][1])
		targets = append(targets, inCell(t, from+column*width, top+row*height, width, height))
	}
	for slot, t := range side {
		if height := (bottom - top) / float64(len(side)); t.ID != "" {
			targets = append(targets, inCell(t, left, top+float64(slot)*height, sideWidth, height))
		}
	}
	return targets
}

// inCell leaves a gap around a key. One larger than those of Yes and No would only add to the flashing.
func inCell(t paradigm.Target, left, top, width, height float64) paradigm.Target {
	const aspect, mostWidth, mostHeight = 16.0 / 9, 0.26, 0.4
	short := func(fraction float64) float64 { return math.Round(1e4*fraction) / 1e4 }
	gap := 0.13 * min(width, height/aspect)
	t.Centre = paradigm.Point{X: short(left + width/2), Y: short(top + height/2)}
	t.Width = paradigm.Length{Value: short(min(width-gap, mostWidth))}
	t.Height = paradigm.Length{Value: short(min(height-gap*aspect, mostHeight))}
	return t
}
