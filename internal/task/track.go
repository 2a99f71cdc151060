package task

import (
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"fovea/internal/session"
	"fovea/internal/sim/arena"
	"fovea/paradigm"
)

// track records one attempt at the arena's track. With no model the keyboard drives, and nothing
// flickers. It gives up so long after its start or, in a demo, the last move of the mouse.
func track(s *session.Session, r Request) (Result, error) {
	if s.Arena == nil || !s.IsLive() {
		return Result{}, errors.New("the track needs a live signal, and the arena as the video")
	}
	a := &attempt{session: s, drive: arena.Drive{Keyboard: r.Model == nil}}
	run := session.Run{Title: "Track", Model: r.Model, IsFree: true, Move: a.move}
	run.Name, run.Phases = "track", paradigm.FreeRun(r.Timing, 0).Phases
	run.Phases[len(run.Phases)-1].Flicker = r.Model != nil
	instruct(&run, "The track\nDrive the robot to the finish, as close to the line as you can.")
	start := s.Clock.Now() + r.Timing.Instruction
	run.Ends = func(paradigm.Phase) bool {
		return a.isFinished.Load() || r.Length > 0 && s.Clock.Now() > max(start,
			s.Watcher.MouseUntil())+r.Length
	}
	run.Progress = func() float64 { return math.Float64frombits(a.progress.Load()) }
	var drive *arena.Drive
	run.Follower.End = func(error) {
		drive = a.result()
		s.Events.AddJSON(arena.DriveEvent, drive)
	}
	s.Arena.Reset()
	s.Watcher.Drive(s.Arena)
	result, err := play(s, run)
	result.Drive = drive
	return result, err
}

// attempt times one drive along the track.
type attempt struct {
	session    *session.Session
	isFinished atomic.Bool   // spares the render loop the lock
	progress   atomic.Uint64 // likewise: the bits of the share of the track that is behind

	mutex          sync.Mutex
	drive          arena.Drive
	last, recorded time.Duration
	action         paradigm.Action
}

// move drives the robot, and records its pose at each change of action and every second.
func (a *attempt) move(now time.Duration, action paradigm.Action) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	s, isFree := a.session, a.session.Display.IsFree()
	if a.drive.Keyboard {
		key := s.Keyboard.Down(now, s.Watcher.Key(now))
		if isFree {
			action = key
		}
	}
	s.Arena.Advance(now, action)
	if a.drive.Finished {
		return
	}
	if isFree && a.last > 0 {
		a.drive.Seconds += (now - a.last).Seconds()
	}
	status := s.Arena.Status()
	a.drive.Finished, a.drive.DeviationCm = status.Finished, status.DeviationCm
	a.drive.ProgressCm, a.drive.TrackCm = status.ProgressCm, status.LengthCm
	if action != a.action || now-a.recorded >= time.Second || status.Finished {
		a.recorded = now
		s.Events.AddJSON(arena.PoseEvent, status.Pose)
	}
	a.last, a.action = now, action
	a.isFinished.Store(status.Finished)
	a.progress.Store(math.Float64bits(status.ProgressCm / status.LengthCm))
}

func (a *attempt) result() *arena.Drive {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	drive := a.drive
	drive.Seconds = math.Round(100*drive.Seconds) / 100
	return &drive
}
