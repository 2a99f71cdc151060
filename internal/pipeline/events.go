package pipeline

import (
	"context"
	"encoding/json"
	"sync"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/record"
)

const maxWaitingMessages = 64

// Observer is told what happens, from any goroutine but never from within a frame in real time.
type Observer interface {
	Notice(text string)
	// Alarm gives what needs the operator's attention.
	Alarm(text string)
	Progress(work string, share float64)
	// Saved gives the path of each new file, for a person to read.
	Saved(path string)
	// Decided gives a free run's decisions, timed from its first sample. An error ends the run.
	Decided(decode.Decision) error
}

// Events adds to the recording of the present run, if there is one. Any goroutine may use it.
type Events struct {
	Now      func() time.Duration
	Observer Observer

	messages chan func() // nil while the observer is told directly
	running  atomic.Pointer[Pipeline]
	mutex    sync.Mutex     // keeps the recording from being closed during an addition
	notes    []record.Event // that wait for a recording
}

// Deliver has a goroutine tell the observer from now on, so that a slow one holds nothing up.
func (e *Events) Deliver(ctx context.Context, workers *sync.WaitGroup) {
	e.messages = make(chan func(), maxWaitingMessages)
	workers.Go(func() {
		for ctx.Err() == nil || len(e.messages) > 0 {
			select {
			case message := <-e.messages:
				message()
			case <-ctx.Done():
			}
		}
	})
}

func (e *Events) tell(to func(string), text string) {
	if e.messages == nil {
		to(text)
		return
	}
	select {
	case e.messages <- func() { to(text) }:
	default: // the observer is stuck, and the recording has it
	}
}

// Alarm records a text and tells the observer.
func (e *Events) Alarm(text string) {
	e.Add(record.AlarmEvent, text)
	e.tell(e.Observer.Alarm, text)
}

// Notice does the same with what needs no action.
func (e *Events) Notice(text string) {
	e.Add(record.NoticeEvent, text)
	e.tell(e.Observer.Notice, text)
}

// Add records an event. Between runs it is dropped, unless it is a note, which waits for the next.
func (e *Events) Add(kind, text string) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if p := e.running.Load(); p != nil {
		p.AddEvent(e.Now()+p.Offset, kind, text)
	} else if kind == record.NoteEvent {
		e.notes = append(e.notes, record.Event{Time: e.Now(), Kind: kind, Text: text})
	}
}

// AddJSON records a value made of plain numbers, which always encode.
func (e *Events) AddJSON(kind string, value any) {
	if text, err := json.Marshal(value); err == nil {
		e.Add(kind, string(text))
	}
}

// Status returns that of the present run, and between runs the zero value.
func (e *Events) Status() Status {
	if p := e.running.Load(); p != nil {
		return p.Status()
	}
	return Status{}
}

func (e *Events) attach(p *Pipeline) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.running.Store(p)
	for _, note := range e.notes { // there are none while a run is attached
		p.AddEvent(max(0, note.Time+p.Offset), note.Kind, note.Text)
	}
	e.notes = nil
}
