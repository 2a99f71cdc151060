package record

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"fovea/paradigm"
)

// idsByPage returns the ids of each page's targets, from the first.
func idsByPage(layout *paradigm.Layout) (ids [][]string) {
	for _, page := range layout.AllPages() {
		ids = append(ids, page.IDs())
	}
	return ids
}

const useRecorded = "leave out --layout to use the recorded one"

// matchLayout makes recorded frames fit a layout, or says why they cannot.
func (r *Recording) matchLayout(layout *paradigm.Layout) error {
	if len(r.targets) > 1 {
		return r.matchPages(r.targets, layout)
	}
	recorded, ids := r.targets[0], layout.IDs()
	from, isSameSet := origins(recorded, ids)
	if !isSameSet {
		return fmt.Errorf("%s was recorded with the targets %.200q, but the layout has %.200q: %s",
			r.path, strings.Join(recorded, ", "), strings.Join(ids, ", "), useRecorded)
	}
	if slices.IsSorted(from) {
		return nil
	}
	r.Frames, r.targets = slices.Clone(r.Frames), [][]string{ids}
	for i := range r.Frames {
		r.Frames[i].Levels = reordered(r.Frames[i].Levels, from)
	}
	r.reorderEvents(from)
	return nil
}

// matchPages takes no other order, since the decoder follows a target's position from page to page.
func (r *Recording) matchPages(recorded [][]string, layout *paradigm.Layout) error {
	given := idsByPage(layout)
	if len(given) != len(recorded) {
		return fmt.Errorf("%s was recorded with %d pages, but the layout has %d: %s",
			r.path, len(recorded), len(given), useRecorded)
	}
	for page, ids := range recorded {
		if !slices.Equal(ids, given[page]) {
			return fmt.Errorf("%s was recorded with the targets %.200q where the layout's page %.40q has "+
				"%.200q, and pages need the same order: %s", r.path, strings.Join(ids, ", "),
				layout.PageName(page), strings.Join(given[page], ", "), useRecorded)
		}
	}
	return nil
}

// origins returns each id's position among the recorded ones.
func origins(recorded, ids []string) (from []int, isSameSet bool) {
	for _, id := range ids {
		from = append(from, slices.Index(recorded, id))
	}
	return from, len(ids) == len(recorded) && !slices.Contains(from, -1)
}

// reorderEvents changes those that name targets by their positions.
func (r *Recording) reorderEvents(from []int) {
	if slices.IsSorted(from) {
		return
	}
	r.Events = slices.Clone(r.Events)
	for i, event := range r.Events {
		r.Events[i].Text = reorderedText(event, from)
	}
}

// reordered leaves alone values that are not one for each target.
func reordered[T any](values []T, from []int) []T {
	moved := slices.Clone(values)
	for k := 0; len(values) == len(from) && k < len(from); k++ {
		moved[k] = values[from[k]]
	}
	return moved
}

// reorderedText leaves a damaged text for the decoder to refuse.
func reorderedText(e Event, from []int) string {
	var priors []float64
	var positions []int
	text := []byte(e.Text)
	switch {
	case e.Kind == PriorsEvent && json.Unmarshal(text, &priors) == nil:
		text, _ = json.Marshal(reordered(priors, from)) // they were read from JSON
	case e.Kind == HoldEvent && json.Unmarshal(text, &positions) == nil:
		for i, k := range positions {
			positions[i] = slices.Index(from, k)
		}
		text, _ = json.Marshal(positions)
	}
	return string(text)
}
