package session

import (
	"fmt"

	"fovea/acquisition"
	"fovea/internal/participant"
	"fovea/internal/record"
)

// Input is where the signal comes from. At most one field is set.
type Input struct {
	// Source is an amplifier, which the caller closes.
	Source acquisition.Source
	// Virtual is the virtual participant.
	Virtual *participant.Profile
	// Replay is a recording with its stimulus, which each run plays from its start.
	Replay *record.Recording
}

func (in *Input) isRealParticipant() bool {
	return in.Source != nil && !in.Source.Info().Simulated
}

// Info describes the signal.
func (s *Session) Info() acquisition.Info {
	switch {
	case s.virtual != nil:
		return s.virtual.Info()
	case s.Input.Replay != nil:
		return s.Input.Replay.Info
	}
	return s.Input.Source.Info()
}

// acquire reads for the whole session, so that the amplifier's clock stays locked between runs.
func (s *Session) acquire(source acquisition.Source) {
	for {
		block, err := source.Read(s.ctx)
		if err != nil {
			s.cancel(fmt.Errorf("reading the amplifier: %w", err))
			return
		}
		if q := s.tap.Load(); q != nil {
			q.addBlock(block)
		}
	}
}
