package session

import (
	"math"
	"math/rand/v2"
	"sync"
	"time"

	"fovea/paradigm"
)

// keyHold is how long a key counts without being repeated, so that a lost release stops the robot.
const keyHold = 250 * time.Millisecond

// keys is the keyboard that drives the arena's robot: a person's, or else the virtual participant's.
type keys struct {
	mutex   sync.Mutex
	action  paradigm.Action
	pressed time.Duration // 0 before a person has pressed any

	random  *rand.Rand
	wish    paradigm.Action
	coming  []keystroke
	virtual paradigm.Action
}

type keystroke struct {
	at     time.Duration
	action paradigm.Action
}

// Steer holds a key down for a moment, or with no action lets go. It drives only the arena's robot,
// and only in a track run by keyboard. Any goroutine may call it.
func (s *Session) Steer(action paradigm.Action) {
	s.keys.mutex.Lock()
	defer s.keys.mutex.Unlock()
	s.keys.action, s.keys.pressed = action, s.Clock.Now()
}

// want has the virtual participant press a key, after a reaction time like that of its gaze.
func (k *keys) want(now time.Duration, action paradigm.Action, seed uint64) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.random == nil {
		k.random = rand.New(rand.NewPCG(seed, 0))
	}
	if action != k.wish {
		reaction := 0.15 + 0.12*math.Exp(0.4*k.random.NormFloat64())
		k.wish, k.coming = action, append(k.coming, keystroke{now + time.Duration(reaction*1e9), action})
	}
}

func (k *keys) down(now time.Duration) paradigm.Action {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	for ; len(k.coming) > 0 && k.coming[0].at <= now; k.coming = k.coming[1:] {
		k.virtual = k.coming[0].action
	}
	switch since := now - k.pressed; {
	case k.pressed == 0 || since > mouseHold:
		return k.virtual
	case since <= keyHold:
		return k.action
	}
	return ""
}
