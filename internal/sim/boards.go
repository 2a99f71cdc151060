package sim

import (
	"slices"

	"fovea/paradigm"
)

// browse says the first word of a layout's first board, and follows the links to a few more and does
// the same there. A layout with no boards gives no errands.
func browse(layout *paradigm.Layout) (errands []Errand) {
	const mostBoards = 4
	seen := map[string]bool{"": true}
	for index, page := range layout.AllPages() {
		k := slices.IndexFunc(page.Targets, func(t paradigm.Target) bool { return t.Key == paradigm.Word })
		if k >= 0 && !seen[page.Board] && len(seen) <= mostBoards {
			seen[page.Board] = true
			errands = append(errands, Open(layout.PageName(index)), Choose(page.Targets[k].ID))
		}
	}
	return errands
}
