package analysis

import (
	"fovea/internal/record"
	"fovea/paradigm"
)

// Open opens a recording with its stimulus. A nil layout stands for the recording's own.
func Open(path string, layout *paradigm.Layout) (*record.Recording, error) {
	return Opener{}.Open(path, layout)
}

// OpenAny is [Open], but a recording with no layout of its own and none given is opened for its signal.
func OpenAny(path string, layout *paradigm.Layout) (*record.Recording, error) {
	return Opener{}.OpenAny(path, layout)
}

// Opener opens recordings whose flicker is told by another lab's markers.
type Opener struct{ Markers record.MarkerMap }

// Open is as the function [Open].
func (o Opener) Open(path string, layout *paradigm.Layout) (*record.Recording, error) {
	r, err := record.Open(path)
	if err != nil {
		return nil, err
	}
	return r, r.LoadMarked(layout, o.Markers)
}

// OpenAny is as the function [OpenAny].
func (o Opener) OpenAny(path string, layout *paradigm.Layout) (*record.Recording, error) {
	r, err := record.Open(path)
	if err != nil || layout == nil && r.Layout == nil && len(o.Markers.Starts) == 0 {
		return r, err
	}
	return r, r.LoadMarked(layout, o.Markers)
}
