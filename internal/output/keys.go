package output

import (
	"fmt"

	"fovea/internal/inject"
	"fovea/internal/keysym"
	"fovea/paradigm"
)

// Striker is an output that also does what happens once: presses, text and clicks.
type Striker interface {
	Output
	// Strike queues a stroke and does not wait. Any goroutine may call it. The stroke is dropped, or cut
	// short, as soon as [Surroundings.MayStrike] is false.
	Strike(inject.Stroke)
	// IsRecent reports whether a key or button is down, or anything was sent within the last second.
	IsRecent() bool
}

var arrows = map[paradigm.Action]keysym.Chord{
	paradigm.Forward: {keysym.Up}, paradigm.Backward: {keysym.Down},
	paradigm.TurnLeft: {keysym.Left}, paradigm.TurnRight: {keysym.Right},
}

type keys struct{ *inject.Sender }

func openKeys(_ string, around Surroundings) (Output, error) {
	sender, err := inject.Open(around.MayStrike, around.Refused)
	if err != nil {
		return nil, fmt.Errorf("opening the output keys: %w", err)
	}
	return keys{sender}, nil
}

func (keys) String() string { return "keys" }

func (k keys) Send(c Command) error {
	chord, err := c.chord()
	if failure := k.Hold(c.Target, chord); failure != nil {
		return failure
	}
	return err
}

func (c Command) chord() (keysym.Chord, error) {
	switch {
	case c.Target == paradigm.Idle:
		return nil, nil
	case c.Hold == "":
		return arrows[c.Action], nil
	}
	return keysym.ParseChord(c.Hold)
}
