package session

import (
	"time"

	"fovea/internal/record"
)

const maxWaitingAlarms = 64

// alarm notes a text in the present recording and tells the observer, without waiting for it.
func (s *Session) alarm(text string) {
	s.note(s.Clock.Now(), "alarm", text)
	if s.isSimulated() {
		s.Observer.Notice(text)
		return
	}
	select {
	case s.alarms <- text:
	default: // the observer is stuck, and the recording has it
	}
}

func (s *Session) tellAlarms() {
	for {
		select {
		case text := <-s.alarms:
			s.Observer.Notice(text)
		case <-s.ctx.Done():
			for range len(s.alarms) {
				s.Observer.Notice(<-s.alarms)
			}
			return
		}
	}
}

// note adds an event to the recording of the present run, if there is one.
func (s *Session) note(now time.Duration, kind, text string) {
	// The lock keeps the recording from being closed meanwhile.
	s.noting.Lock()
	defer s.noting.Unlock()
	if p := s.running; p != nil {
		p.writer.AddEvent(record.Event{Time: now + p.offset, Kind: kind, Text: text})
	}
}

func (s *Session) noteInto(p *pipeline) {
	s.noting.Lock()
	defer s.noting.Unlock()
	s.running = p
}
