package paradigm

import (
	"fmt"
	"iter"
	"slices"
)

// FirstPage is the name by which a target opens a layout's first page.
const FirstPage = "home"

// Role is what a page is for, beyond holding targets. Most have none.
type Role string

// The roles. On both, false commands are held to one an hour at most.
const (
	// Resting is the page that a run turns to by itself, after a time with no choice or after a fault.
	Resting Role = "rest"
	// Waking is the second step out of rest. With no choice it soon turns back.
	Waking Role = "waking"
)

// Function is what a target asks of Fovea itself. On a key with a phrase, it goes with the phrase.
type Function string

// The functions.
const (
	Call        Function = "call" // sounds until someone acknowledges it
	Rest        Function = "rest" // turns to the page of rest, or else pauses the speller
	Recalibrate Function = "recalibrate"
	Faster      Function = "faster"
	Slower      Function = "slower"
	Stronger    Function = "stronger" // the flicker's contrast
	Fainter     Function = "fainter"
	Louder      Function = "louder"
	Quieter     Function = "quieter"
)

// PageAt returns the layout itself for 0, and else one of its [Layout.Pages], counted from 1.
func (l *Layout) PageAt(index int) *Layout {
	if index <= 0 || index > len(l.Pages) {
		return l
	}
	return &l.Pages[index-1]
}

// AllPages yields each page with its index, from the first.
func (l *Layout) AllPages() iter.Seq2[int, *Layout] {
	return func(yield func(int, *Layout) bool) {
		for index := range len(l.Pages) + 1 {
			if !yield(index, l.PageAt(index)) {
				return
			}
		}
	}
}

// PageName returns the name of the page at an index.
func (l *Layout) PageName(index int) string {
	if page := l.PageAt(index); page != l {
		return page.Name
	}
	return FirstPage
}

// FindPage returns the index of the page with this name.
func (l *Layout) FindPage(name string) (index int, found bool) {
	for i := 0; i < len(l.Pages) && name != ""; i++ {
		if l.Pages[i].Name == name {
			return i + 1, true
		}
	}
	return 0, name == FirstPage
}

// FindRole returns the index of the first page with this role.
func (l *Layout) FindRole(role Role) (index int, found bool) {
	index = 1 + slices.IndexFunc(l.Pages, func(page Layout) bool { return page.Role == role })
	return index, index > 0
}

// AnyPage reports whether a test, such as [Layout.Writes], holds for some page.
func (l *Layout) AnyPage(holds func(*Layout) bool) bool {
	for _, page := range l.AllPages() {
		if holds(page) {
			return true
		}
	}
	return false
}

// Drives reports whether any target of this page has an [Action].
func (l *Layout) Drives() bool {
	return slices.ContainsFunc(l.Targets, func(t Target) bool { return t.Action != "" })
}

// HasOutputs reports whether the commands of a page go to the outputs: on a layout's only page, and on
// one that drives or asks for it.
func (l *Layout) HasOutputs(index int) bool {
	page := l.PageAt(index)
	return len(l.Pages) == 0 || page.Outputs || page.Drives()
}

// MostTargets returns the number of targets on the fullest page.
func (l *Layout) MostTargets() (most int) {
	for _, page := range l.AllPages() {
		most = max(most, len(page.Targets))
	}
	return most
}

// IsControl reports whether the target only works Fovea itself, and so types nothing and reaches no
// output.
func (t *Target) IsControl() bool {
	return t.Opens != "" && t.Key == "" && t.Input == Input{} || t.Does != "" && t.Phrase == ""
}

// WithTargets returns a copy of the layout in which every target, on every page, has been changed.
func (l *Layout) WithTargets(change func(*Target)) *Layout {
	changed := *l
	changed.Pages = slices.Clone(l.Pages)
	for _, page := range changed.AllPages() {
		page.Targets, page.Fillers = slices.Clone(page.Targets), slices.Clone(page.Fillers)
		for k := range page.Targets {
			change(&page.Targets[k])
		}
	}
	return &changed
}

// StepsTo returns for each page the fewest choices that lead from it to one for which a test holds, or
// -1 if none do. A target that types or clicks on the way does not count.
func (l *Layout) StepsTo(isGoal func(index int) bool) []int {
	steps, sources := slices.Repeat([]int{-1}, len(l.Pages)+1), make([][]int, len(l.Pages)+1)
	var reached []int
	indices := make(map[string]int, len(steps)) // a set of boards has thousands of pages
	for index := range steps {
		indices[l.PageName(index)] = index
	}
	for index, page := range l.AllPages() {
		if isGoal(index) {
			steps[index], reached = 0, append(reached, index)
		}
		for k := range page.Targets {
			if to, found := indices[page.Targets[k].Opens]; found && page.Targets[k].IsControl() {
				sources[to] = append(sources[to], index)
			}
		}
	}
	for i := 0; i < len(reached); i++ {
		for _, from := range sources[reached[i]] {
			if steps[from] < 0 {
				steps[from], reached = steps[reached[i]]+1, append(reached, from)
			}
		}
	}
	return steps
}

// checkWaysBack refuses a page on which a participant would be stuck.
func (l *Layout) checkWaysBack() error {
	stuck := slices.Index(l.StepsTo(func(index int) bool { return index == 0 }), -1)
	if stuck >= 0 {
		return fmt.Errorf("no target leads back from the page %.40q, so the participant would be stuck "+
			"on it: give it one with opens=%q", l.PageName(stuck), FirstPage)
	}
	return nil
}

// onPage names the page, unless it is the first, in an error about it.
func (l *Layout) onPage(index int, err error) error {
	if err == nil || index == 0 {
		return err
	}
	return fmt.Errorf("on the page %.40q, %w", l.PageName(index), err)
}
