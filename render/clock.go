package render

import "fovea/internal/blank"

// Clock counts a monitor's vertical blanks, from the times at which buffer swaps return. It is not safe
// for concurrent use, and allocates only when its problem or warning changes.
//
//   - Next(now) returns the blank that a frame begun now is meant for.
//   - Swapped(at) takes the time at which a swap returned, and gives the blank at which its frame
//     appeared and that blank's time. Both rise strictly.
//   - State() says how far the clock can be trusted, and RefreshHz() what it has measured.
//   - Problem() names the cause and the remedy while it is [Unsynced], and Warning() what the operator
//     should know while it is [Locked].
//
// Swaps paced by a timer look just like vsync: stop asking the clock once a timer takes over.
type Clock = blank.Clock

// State says how far a [Clock] can be trusted.
type State = blank.State

// The states. A clock can leave each of them, so look at its state in every frame.
const (
	Measuring = blank.Measuring // at the start and after a stall, for about a second
	Locked    = blank.Locked    // swaps follow a steady vertical blank
	Unsynced  = blank.Unsynced  // they do not
)

// NewClock returns a clock for a monitor that claims this refresh rate, or 0 if it claims none.
func NewClock(reportedHz float64) *Clock { return blank.NewClock(reportedHz) }
