package inject

import (
	"image"
	"time"

	"fovea/internal/keysym"
)

// Stroke is something done once to the program that has the focus, or lies under the pointer. Its parts
// are done in the order of the fields, and it leaves nothing down.
type Stroke struct {
	// MoveTo, unless nil, takes the pointer to a pixel of the desktop.
	MoveTo *image.Point
	// Press goes down and up again Times times, or once for 0. It stays down for Length, or for 0 as long
	// as programs need to notice it.
	Press  keysym.Chord
	Times  int
	Length time.Duration
	// DragTo, unless nil, is where the pointer travels while Press is down.
	DragTo *image.Point
	// Text is typed as it stands, whatever the keyboard's layout and locks.
	Text string
}
