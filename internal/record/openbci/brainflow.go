package openbci

import (
	"fmt"
	"slices"

	"fovea/internal/record/foreign"
)

// brainFlowBoard is how BrainFlow lays out one board's rows, by its board descriptions. A stamp and a
// marker end each row.
type brainFlowBoard struct {
	name                     string
	rateHz                   float64
	counter, first, channels int
	names                    []string // nil for the GUI's
}

// brainFlowBoards has those that the length of a row tells apart, since the file has no header.
func brainFlowBoards() map[int]brainFlowBoard {
	return map[int]brainFlowBoard{
		15: {"Ganglion", 200, 0, 1, 4, nil},
		19: {"Unicorn", 250, 15, 0, 8, []string{"Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"}},
		24: {"Cyton", 250, 0, 1, 8, nil},
		32: {"Cyton with Daisy", 125, 0, 1, 16, nil},
		35: {"FreeEEG32", 512, 0, 1, 32, nil},
	}
}

// readBrainFlow takes rows with no header above them.
func (h *header) readBrainFlow(out *foreign.File) error {
	usual := h.usualRow()
	h.stamp, h.marker, h.widest = h.width-2, h.width-1, h.width
	columns := h.width
	if h.width > 1 && unixSeconds(usual[h.stamp]) == 0 && unixSeconds(usual[h.marker]) != 0 {
		h.stamp, h.marker, columns = h.marker, absent, h.width+1 // from before BrainFlow had markers
	}
	board, isKnown := brainFlowBoards()[columns]
	if !isKnown {
		return fmt.Errorf("%w. If BrainFlow wrote it, its %d columns are not those of a Cyton, Daisy, "+
			"Ganglion, Unicorn or FreeEEG32: convert it to EDF", errNoHeader, h.width)
	}
	h.board, h.rateHz, h.counter, h.isBrainFlow = board.name, board.rateHz, board.counter, true
	h.names = slices.Clone(board.names)
	for c := range board.channels {
		h.signal = append(h.signal, board.first+c)
		if board.names == nil {
			h.names = append(h.names, fmt.Sprint("EXG Channel ", c))
		}
	}
	out.Warnf("it has no header: by its %d columns it is taken for BrainFlow's file of a %s",
		h.width, board.name)
	return nil
}
