package setup

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"

	"fovea/internal/board"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// fewTargets is as many as the speller of that name has.
const fewTargets = 8

// BoardOptions returns how boards are fitted to the participant.
func (s *Setup) BoardOptions() board.Options {
	usual := board.DefaultTargets
	if s.Speller == speller.Few {
		usual = fewTargets
	}
	return board.Options{MostTargets: cmp.Or(s.MostTargets, usual), Language: s.Language}
}

// OpenLayout is [LoadLayout] for this participant. It tells of what a board has and the layout lacks.
func (s *Setup) OpenLayout(ctx context.Context, name string, notice func(string),
) (*paradigm.Layout, error) {
	if !board.IsFile(name) {
		return LoadLayout(name)
	}
	if err := s.checkMostTargets(); err != nil {
		return nil, err
	}
	layout, notices, err := board.Open(ctx, name, s.BoardOptions())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no board %s: correct the name", name)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for _, text := range notices {
		notice(text)
	}
	return layout, nil
}

func (s *Setup) checkMostTargets() error {
	if most := s.MostTargets; most != 0 && (most < board.LeastTargets || most > board.GreatestTargets) {
		return Mistakef("the most targets on a board's page are %d: give from %d to %d", s.MostTargets,
			board.LeastTargets, board.GreatestTargets)
	}
	return nil
}

// SplitLayout returns the set-up's layout as XML, if its boards must be split anew, and else "".
func (s *Setup) SplitLayout(shown *paradigm.Layout) string {
	if shown.Board == "" {
		return ""
	}
	layout, err := s.ParseLayout()
	if err != nil || layout.SplitFor == shown.SplitFor {
		return ""
	}
	if layout, err = board.Split(layout, shown.SplitFor); err != nil { // it has been, to be shown
		return ""
	}
	return string(layout.XML())
}
