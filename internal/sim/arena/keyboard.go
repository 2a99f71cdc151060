package arena

import (
	"sync"
	"time"

	"fovea/paradigm"
)

const (
	// keyHold is how long a key counts without being repeated, so that a lost release stops the robot.
	keyHold = 250 * time.Millisecond
	// handsOff is how long after the last key another driver may take over.
	handsOff = 8 * time.Second
)

// Keyboard is a person's arrow keys. Any goroutine may use it.
type Keyboard struct {
	mutex   sync.Mutex
	action  paradigm.Action
	pressed time.Duration // 0 before the first
}

// Press holds a key down for a moment, or with no action lets go.
func (k *Keyboard) Press(now time.Duration, action paradigm.Action) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.action, k.pressed = action, now
}

// Down returns the key that is held, or while nobody is at the keyboard, another driver's.
func (k *Keyboard) Down(now time.Duration, other paradigm.Action) paradigm.Action {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	switch since := now - k.pressed; {
	case k.pressed == 0 || since > handsOff:
		return other
	case since <= keyHold:
		return k.action
	}
	return ""
}
