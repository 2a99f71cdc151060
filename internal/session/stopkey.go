package session

import (
	"errors"
	"fmt"

	"fovea/internal/record"
	"fovea/internal/safety"
	"fovea/internal/stopkey"
)

// listenForStop gives STOP a key where another program has the focus, so that Escape does not come
// here.
func (s *Session) listenForStop() error {
	if !s.needsStopKey {
		return nil
	}
	listener, err := stopkey.Listen(s.stopByKey, func(cause error) {
		s.stop()
		s.cancel(fmt.Errorf("the STOP key is lost, since %w: mend that, and connect again", cause))
	})
	if errors.Is(err, stopkey.ErrNotOffered) {
		s.Observer.Notice(fmt.Sprintf("Keep the operator's page or this terminal at hand: %v. Stop with "+
			"the page's STOP, or with Ctrl+C in the terminal.", err))
		return nil
	}
	if err != nil {
		return err
	}
	s.StopKey, s.closers = listener.String(), append(s.closers, listener)
	s.Observer.Notice(fmt.Sprintf("To STOP, press %s in any program.", s.StopKey))
	return nil
}

func (s *Session) stopByKey() {
	wasStopped := s.Latch.Err() != nil
	s.stop()
	if !wasStopped {
		s.Events.Notice("The STOP key was pressed.")
	}
}

func (s *Session) stop() {
	if s.Latch.Stop(safety.ErrStopped) {
		s.Events.Add(record.OutputsEvent, "disarmed")
	}
}
