package stage

import (
	"context"
	"fmt"
	"net"
	"strings"
	"sync"

	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

// maxTextBytes bounds the work that a text costs the render thread.
const maxTextBytes = 2048

// obey serves the controller until its connection ends.
func (s *server) obey(conn net.Conn, peer *wire.Conn) error {
	ctx, cancel := context.WithCancel(context.Background())
	l := newLink(func() { go conn.Close() })
	var reporting sync.WaitGroup
	reporting.Go(func() {
		if contained(func() error { return l.send(ctx, peer) }) != nil {
			conn.Close()
		}
	})
	defer reporting.Wait()
	defer cancel()
	s.setLink(l)
	defer s.setLink(nil)

	for {
		kind, err := peer.Read(wire.MaxBytes)
		switch {
		case err != nil:
		case kind == wire.TypeState:
			err = s.readState(peer)
		case kind == wire.TypeProbe:
			err = s.answerProbe(peer)
		case kind == wire.TypeLayout:
			err = s.readLayout(peer)
		default:
			err = &wire.Error{Code: wire.CodeMessage, Message: fmt.Sprintf("there is no message of type "+
				"%.40q: send layout, state or probe", kind)}
		}
		if err != nil {
			return err
		}
	}
}

func (s *server) readState(peer *wire.Conn) error {
	var state wire.State
	if err := peer.Decode(&state); err != nil {
		return err
	}
	if state.Trial < 0 {
		return &wire.Error{Code: wire.CodeMessage, Message: fmt.Sprintf("there is no trial %d: number "+
			"trials from 1, and send 0 for still targets", state.Trial)}
	}
	for _, text := range []*string{&state.Watched, &state.Text, &state.Caption} {
		if len(*text) > maxTextBytes {
			*text = strings.ToValidUTF8((*text)[:maxTextBytes], "")
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.orders.state, s.orders.heard = state, s.now()
	return nil
}

func (s *server) answerProbe(peer *wire.Conn) error {
	var probe wire.Probe
	if err := peer.Decode(&probe); err != nil {
		return err
	}
	probe.Time = s.now()
	return peer.Write(wire.TypeProbe, probe)
}

// readLayout answers only a refusal. The render thread confirms a layout, so that the answer lies
// between the old layout's frames and the new one's.
func (s *server) readLayout(peer *wire.Conn) error {
	var request wire.Layout
	if err := peer.Decode(&request); err != nil {
		return err
	}
	status := s.latestStatus()
	next, err := newPerformance(request, paradigm.Viewing{
		WidthCm: status.WidthCm, HeightCm: status.HeightCm, DistanceCm: status.DistanceCm,
	})
	if err != nil {
		return peer.Write(wire.TypeLoaded, wire.Loaded{ID: request.ID, Error: err.Error()})
	}
	s.mutex.Lock()
	replaced := s.orders.next
	s.orders.next = next
	s.mutex.Unlock()
	if replaced == nil {
		return nil
	}
	return peer.Write(wire.TypeLoaded, wire.Loaded{ID: replaced.id, Error: "a later layout came first"})
}
