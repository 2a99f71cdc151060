package input

import (
	"fmt"
	"sync"
	"time"

	"fovea/internal/monotonic"
	"fovea/internal/pipeline"
)

// recovery is how long an amplifier gets to come back after the computer has slept.
const recovery = 10 * time.Second

// Sleep says that the computer has slept, and keeps the amplifier from being blamed for it. Any
// goroutine may use it, and one must call [Sleep.Watch]. A nil Sleep has never slept.
type Sleep struct {
	watch  monotonic.SleepWatch
	events *pipeline.Events

	mutex sync.Mutex
	held  string // the amplifier's last alarm since waking, unless samples have come since
}

// NewSleep returns one on the events' clock.
func NewSleep(events *pipeline.Events) *Sleep {
	tell := func(slept time.Duration) {
		events.Alarm(fmt.Sprintf("The computer slept, or Fovea was suspended, for %.0f s. Nothing was "+
			"shown or commanded meanwhile. Keep the lid open and the power plugged in.", slept.Seconds()))
	}
	return &Sleep{watch: monotonic.SleepWatch{Now: events.Now, OnWake: tell}, events: events}
}

// Watch is called every [monotonic.WatchEvery]. It raises the alarm of an amplifier that stays away.
func (s *Sleep) Watch() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if _, isRecent := s.watch.Woke(recovery); !isRecent && s.held != "" {
		s.events.Alarm(s.held)
		s.held = ""
	}
}

// AmplifierAlarm raises one, or just after a sleep holds it back.
func (s *Sleep) AmplifierAlarm(text string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.held = text
	if _, isRecent := s.watch.Woke(recovery); !isRecent {
		s.events.Alarm(text)
		s.held = ""
	}
}

// excuses takes the newest sample's time as a block arrives, and reports whether a sleep explains that
// block's delay and its gap.
func (s *Sleep) excuses(newest time.Duration) bool {
	if s == nil {
		return false
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.held = ""
	woke, isRecent := s.watch.Woke(recovery)
	return isRecent && newest < woke
}
