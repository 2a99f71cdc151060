package session

import (
	"time"

	"fovea/internal/record"
)

const maxWaitingMessages = 64

// alarm notes a text in the present recording and tells the observer, without waiting for it.
func (s *Session) alarm(text string) {
	s.note(s.Clock.Now(), record.AlarmEvent, text)
	s.tell(func() { s.Observer.Alarm(text) })
}

// notice does the same with what needs no action.
func (s *Session) notice(text string) {
	s.note(s.Clock.Now(), record.NoticeEvent, text)
	s.tell(func() { s.Observer.Notice(text) })
}

func (s *Session) tell(message func()) {
	if s.isSimulated() {
		message()
		return
	}
	select {
	case s.messages <- message:
	default: // the observer is stuck, and the recording has it
	}
}

func (s *Session) deliverMessages() {
	for {
		select {
		case message := <-s.messages:
			message()
		case <-s.ctx.Done():
			for range len(s.messages) {
				(<-s.messages)()
			}
			return
		}
	}
}

// Note adds the operator's note to the present recording or, between runs, to the next. Any goroutine
// may call it.
func (s *Session) Note(text string) {
	s.noting.Lock()
	defer s.noting.Unlock()
	s.notes = append(s.notes, record.Event{Time: s.Clock.Now(), Kind: record.NoteEvent, Text: text})
	s.flushNotes()
}

func (s *Session) flushNotes() {
	if p := s.running; p != nil {
		for _, note := range s.notes {
			note.Time = max(0, note.Time+p.offset)
			p.writer.AddEvent(note)
		}
		s.notes = nil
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
	s.flushNotes()
}
