package session

import (
	"time"

	"fovea/internal/display"
	"fovea/paradigm"
	"fovea/render"
)

// Panel is a window that also shows an onlooker what the session is doing.
type Panel interface {
	display.Window
	// Open returns the window that it draws in, which the session closes.
	Open(*paradigm.Layout, render.Options) (*render.Window, error)
	// Watch is called before the first frame. What it returns paints, and is called as the arena is
	// painted: many times a second, and in real time on a goroutine of its own.
	Watch(*Session) (paint func())
}

// openPanel puts the panel in the window's place.
func (c *Config) openPanel(options render.Options) (err error) {
	if c.window, err = c.Panel.Open(c.Layout, options); err == nil {
		c.Window = c.Panel
	}
	return err
}

func (s *Session) startPanel() {
	if s.Panel == nil || s.Window == nil {
		return
	}
	paint := s.Panel.Watch(s)
	if !s.Clock.IsSimulated() {
		s.repeat(worldPeriod, paint)
		return
	}
	var due time.Duration
	s.Display.AfterFrame = func() {
		s.moveWorld()
		if now := s.Clock.Now(); now >= due {
			due = now + worldPeriod - time.Millisecond // or rounding would skip a frame more
			paint()
		}
	}
}
