package session

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/arena"
	"fovea/paradigm"
)

// TrackRun is the name of the run in which the arena's robot is driven along its track.
const TrackRun = "track"

// Track says how the track is driven.
type Track struct {
	// Model decodes the commands. With none the keyboard drives, and nothing flickers.
	Model *decode.Model
	// Patience ends the run so long after its start or, in a demo, the last move of the mouse. With 0
	// only the finish does.
	Patience time.Duration
}

// Drive records one attempt at the track. The result holds even with an error, as far as it got.
func (s *Session) Drive(ctx context.Context, timing paradigm.Timing, track Track) (arena.Drive, error) {
	if s.Arena == nil || s.Input.Replay != nil {
		return arena.Drive{}, errors.New("the track needs a live signal, and the arena as the video")
	}
	run := paradigm.FreeRun(timing, 0)
	run.Name = TrackRun
	if instruction := &run.Phases[0]; instruction.Text != "" {
		instruction.Text = "The track\nDrive the robot to the finish, as close to the line as you can."
	}
	trip := &trip{byKeyboard: track.Model == nil}
	run.Phases[len(run.Phases)-1].Flicker = !trip.byKeyboard
	s.Arena.Reset()
	if s.virtual != nil {
		s.virtual.takeTheWheel(s.Arena)
	}
	s.trip.Store(trip)
	defer s.trip.Store(nil)
	patientFrom := s.Clock.Now() + timing.Instruction
	_, err := s.record(ctx, take{
		run: run, title: "Track", model: track.Model, isFree: true,
		isDone: func() bool {
			if s.virtual != nil {
				patientFrom = max(patientFrom, s.virtual.mouseUntil)
			}
			return trip.isFinished.Load() || track.Patience > 0 && s.Clock.Now() > patientFrom+track.Patience
		},
		beforeClosing: func() { s.noteJSON(arena.DriveEvent, trip.result()) },
	})
	return trip.result(), err
}

// trip follows one attempt at the track.
type trip struct {
	byKeyboard bool
	isFinished atomic.Bool // spares the render loop the lock

	mutex      sync.Mutex
	drive      arena.Drive
	last, told time.Duration
	action     paradigm.Action
}

// follow is called each time the robot has moved. It reports whether its pose should be recorded:
// at each change of action, and every second.
func (t *trip) follow(now time.Duration, status arena.Status, action paradigm.Action, isOn bool) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.drive.Finished {
		return false
	}
	if isOn && t.last > 0 {
		t.drive.Seconds += (now - t.last).Seconds()
	}
	t.drive.Finished, t.drive.DeviationCm = status.Finished, status.DeviationCm
	t.drive.ProgressCm, t.drive.TrackCm = status.ProgressCm, status.LengthCm
	t.isFinished.Store(status.Finished)
	isNews := action != t.action || now-t.told >= time.Second || status.Finished
	if t.last, t.action = now, action; isNews {
		t.told = now
	}
	return isNews
}

func (t *trip) result() arena.Drive {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	drive := t.drive
	drive.Keyboard, drive.Seconds = t.byKeyboard, math.Round(100*drive.Seconds)/100
	return drive
}

func (s *Session) noteJSON(kind string, value any) {
	if text, err := json.Marshal(value); err == nil { // plain numbers always encode
		s.note(s.Clock.Now(), kind, string(text))
	}
}
