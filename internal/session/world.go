package session

import "time"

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

// moveWorld lets the robot obey the command, and the virtual participant make up its mind.
func (s *Session) moveWorld() {
	now := s.Clock.Now()
	if s.Arena != nil {
		s.Arena.Advance(now, s.gate.action(now))
		s.atFinish.Store(s.Arena.Status().Finished)
		if s.Window != nil {
			s.Arena.Paint(&s.stage.feed, now)
		}
	}
	if s.virtual != nil {
		if wish, isNew := s.virtual.think(now); isNew {
			s.note(now, "wish", wish)
		}
	}
}
