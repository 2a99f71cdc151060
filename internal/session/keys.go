package session

import (
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"fovea/internal/inject"
	"fovea/internal/output"
)

// keys is the session's side of the output keys, which is opened before the session exists.
type keys struct {
	session atomic.Pointer[Session]

	mutex       sync.Mutex
	refusals    int
	isOwnWindow bool
	quietUntil  time.Duration
}

func (k *keys) mayStrike() bool {
	s := k.session.Load()
	return s != nil && s.Gate.MayStrike(s.Clock.Now())
}

func (k *keys) refused(why error) {
	const quietFor = 10 * time.Second // a held key is refused ten times a second
	s := k.session.Load()
	if s == nil {
		return
	}
	k.mutex.Lock()
	defer k.mutex.Unlock()
	k.refusals, k.isOwnWindow = k.refusals+1, errors.Is(why, inject.ErrOwnWindow)
	if now := s.Clock.Now(); now >= k.quietUntil {
		k.quietUntil = now + quietFor
		s.Events.Notice(fmt.Sprintf("A key or click of the participant's was not sent: %v.", why))
	}
}

func (s *Session) striker() output.Striker {
	for _, to := range s.Outputs {
		if striker, isOne := to.(output.Striker); isOne {
			return striker
		}
	}
	return nil
}

// HasKeys reports whether an output works other programs.
func (s *Session) HasKeys() bool { return s.striker() != nil }

// IsSendingKeys reports whether a key or a click that some window gets now may be Fovea's own.
func (s *Session) IsSendingKeys() bool { return s.HasKeys() && s.striker().IsRecent() }

// Strike sends a stroke to other programs, if the gate allows it. It does not wait.
func (s *Session) Strike(stroke inject.Stroke) {
	isEmpty := stroke.MoveTo == nil && stroke.Press == nil && stroke.Text == ""
	if striker := s.striker(); striker != nil && !isEmpty {
		striker.Strike(stroke)
	}
}

// Refusals counts the strokes that were not sent, and says whether the last was aimed at Fovea itself.
func (s *Session) Refusals() (count int, isOwnWindow bool) {
	s.keys.mutex.Lock()
	defer s.keys.mutex.Unlock()
	return s.keys.refusals, s.keys.isOwnWindow
}
