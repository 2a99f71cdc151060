package blank

import "time"

// slowSwap is well under the second that X gives each swap of a hidden window or a blanked screen
// (xserver, present_fake.c and xwayland-present.c), and well over any late frame.
const slowSwap = 750 * time.Millisecond

// Stall says whether frames have stopped appearing.
type Stall int

// The kinds of stall.
const (
	NoStall  Stall = iota
	Settling       // there was a slow swap, and the blanks have yet to be found again
	Hidden         // one slow swap follows another
)

// SlowSwaps counts those that have come in a row. Its zero value has seen no swap.
type SlowSwaps struct {
	last   time.Duration
	hasAny bool
	inARow int
}

// Add takes the time of a swap, and reports whether it was a slow one.
func (s *SlowSwaps) Add(at time.Duration) (isSlow bool) {
	isSlow = s.hasAny && at-s.last > slowSwap
	s.last, s.hasAny = at, true
	if isSlow {
		s.inARow++
	} else {
		s.inARow = 0
	}
	return isSlow
}

// IsHidden reports whether they come as those of a hidden window do.
func (s *SlowSwaps) IsHidden() bool { return s.inARow >= 2 }
