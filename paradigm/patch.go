package paradigm

import "math"

// Corner is a corner of the window. The zero Corner is none.
type Corner string

// The corners.
const (
	TopLeft     Corner = "top-left"
	TopRight    Corner = "top-right"
	BottomLeft  Corner = "bottom-left"
	BottomRight Corner = "bottom-right"
)

const patchCm = 1.5

// PatchBounds returns where the photodiode's patch lies when it is in a corner.
func (v Viewing) PatchBounds(corner Corner) Rect {
	r := Rect{Max: Point{patchCm / v.WidthCm, patchCm / v.HeightCm}}
	if corner == TopRight || corner == BottomRight {
		r.Min.X, r.Max.X = 1-r.Max.X, 1
	}
	if corner == BottomLeft || corner == BottomRight {
		r.Min.Y, r.Max.Y = 1-r.Max.Y, 1
	}
	return r
}

// Sequencer finds the sequence onsets in a log of frames: the first frame of each trial, and of each
// further cycle.
type Sequencer struct {
	bits         float64
	trial, cycle int
}

// NewSequencer returns a sequencer for the start of a log.
func NewSequencer(layout *Layout) *Sequencer {
	if bits := layout.CycleBits(); bits > 0 {
		return &Sequencer{bits: float64(bits)}
	}
	return &Sequencer{bits: math.Inf(1)}
}

// Next takes the next frame, and returns its cycle within the trial, from 0.
func (s *Sequencer) Next(frame *Frame) (cycle int, isOnset bool) {
	cycle = int(frame.Bit / s.bits)
	isOnset = frame.Trial != 0 && (frame.Trial != s.trial || cycle != s.cycle)
	s.trial, s.cycle = frame.Trial, cycle
	return cycle, isOnset
}
