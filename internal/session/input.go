package session

import (
	"fmt"

	"fovea/acquisition"
	"fovea/internal/amplifier"
	"fovea/internal/participant"
	"fovea/internal/record"
)

// Input is where the signal comes from. At most one of Open, Virtual and Replay is set.
type Input struct {
	// Open connects to an amplifier, at the start and again whenever it is lost.
	Open amplifier.Opener
	// Virtual is the virtual participant.
	Virtual *participant.Profile
	// Replay is a recording with its stimulus, which each run plays from its start.
	Replay *record.Recording
	Labels amplifier.Labels
}

// Info describes the signal.
func (s *Session) Info() acquisition.Info { return s.info }

// connect sets the source, if the input is one that runs by itself, and the signal's description.
func (s *Session) connect() (err error) {
	switch in := &s.Input; {
	case in.Open != nil:
		if s.source, err = amplifier.KeepConnected(s.ctx, in.Open, s.alarm); err != nil {
			return err
		}
	case in.Virtual != nil:
		s.virtual = newVirtual(&s.Config, &s.isFree)
		s.source = s.virtual.Source(s.Clock.Now)
	case in.Replay != nil:
		s.info, err = in.Labels.Apply(in.Replay.Info)
		return err
	default:
		return nil
	}
	if s.info, err = s.Input.Labels.Apply(s.source.Info()); err != nil {
		return err
	}
	for _, warning := range s.info.Warnings {
		s.Observer.Notice(warning)
	}
	s.signal = newSignalWatch(s.info, s.alarm, s.notice)
	return nil
}

// acquire reads for the whole session, so that the amplifier's clock stays locked between runs.
func (s *Session) acquire() {
	for {
		block, err := s.source.Read(s.ctx)
		if err != nil {
			s.cancel(fmt.Errorf("reading the amplifier: %w", err))
			return
		}
		if tap := s.tap.Load(); tap != nil {
			(*tap)(block)
		}
		s.gate.rateSource(s.signal.add(block))
	}
}

// listen has every block go to a function that does not wait, until stop is called.
func (s *Session) listen(tap func(acquisition.Block)) (stop func()) {
	s.tap.Store(&tap)
	return func() { s.tap.Store(nil) }
}
