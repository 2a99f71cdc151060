package session

import (
	"time"

	"fovea/internal/arena"
	"fovea/internal/record"
	"fovea/paradigm"
)

const worldPeriod = time.Second / 30

// keepWorldMoving runs beside the render loop, so the robot stops even while the window is stalled.
func (s *Session) keepWorldMoving() {
	ticker := time.NewTicker(worldPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-ticker.C:
			s.moveWorld()
		}
	}
}

// moveWorld lets the virtual participant make up its mind, and the robot obey.
func (s *Session) moveWorld() {
	now, trip, isFree := s.Clock.Now(), s.trip.Load(), s.isFree.Load()
	action := s.gate.command(now).Action
	if s.virtual != nil {
		wish, isNew := s.virtual.think(now)
		if isNew {
			s.note(now, record.WishEvent, wish.ID)
		}
		if trip != nil && trip.byKeyboard {
			s.keys.want(now, wish.Action, s.Input.Virtual.Seed)
		}
	}
	if key := s.keys.down(now); trip != nil && trip.byKeyboard && isFree {
		action = key
	}
	if s.Arena == nil {
		return
	}
	s.Arena.Advance(now, action)
	if trip != nil {
		if status := s.Arena.Status(); trip.follow(now, status, action, isFree) {
			s.noteJSON(arena.PoseEvent, status.Pose)
		}
	}
	if s.paints() {
		s.Arena.Paint(&s.stage.feed, now)
	}
}

// steerFromWindow passes on the arrow keys, and their release.
func (s *Session) steerFromWindow(key paradigm.Action) {
	if key != "" || s.lastKey != "" {
		s.Steer(key)
	}
	s.lastKey = key
}
