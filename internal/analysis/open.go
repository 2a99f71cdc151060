package analysis

import (
	"fovea/internal/record"
	"fovea/paradigm"
)

// Open opens a recording with its stimulus. A nil layout stands for the recording's own.
func Open(path string, layout *paradigm.Layout) (*record.Recording, error) {
	return Opener{}.Open(path, layout)
}

// Opener has the rarer choices in opening a recording.
type Opener struct {
	Markers record.MarkerMap // another lab's, which tell of the flicker
	File    record.Options
	// SignalWillDo lets one be opened that has no layout and is given none.
	SignalWillDo bool
}

// Open is as the function [Open].
func (o Opener) Open(path string, layout *paradigm.Layout) (*record.Recording, error) {
	r, err := o.File.Open(path)
	if err != nil || o.SignalWillDo && layout == nil && r.Layout == nil && len(o.Markers.Starts) == 0 {
		return r, err
	}
	return r, r.LoadMarked(layout, o.Markers)
}
