// Package sound plays Fovea's own sounds on this computer.
package sound

import (
	"context"
	"errors"
)

// Sound is one of Fovea's.
type Sound int

// The sounds.
const (
	Choice Sound = iota // soft and short
	Call                // one round of the alarm
)

// Play returns when a sound has been played, at a volume up to 1.
func Play(context.Context, Sound, float64) error { return errors.New("no sound") }
