package stage

import (
	"context"
	"net"
	"sync"
	"time"

	"fovea/internal/blank"
	"fovea/internal/monotonic"
	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

// maxSilence is how long a state stays in force.
const maxSilence = 300 * time.Millisecond

// Stage is driven by one render thread, which alone may call its methods.
type Stage struct {
	server     *server
	stop       context.CancelFunc
	running    sync.WaitGroup
	reportedHz float64
	viewing    paradigm.Viewing
	pacer      *blank.Pacer

	link  *link        // the controller's, or nil
	told  wire.Status  // what it last heard
	show  *performance // of its layout, or nil
	meant int64        // the blank of the frame being drawn
}

// Open serves a listener until [Stage.Close]. The viewing must pass [wire.CheckViewing].
func Open(listener net.Listener, secret string, viewing paradigm.Viewing, reportedHz float64) *Stage {
	s := &Stage{
		server:     &server{secret: secret, watch: monotonic.Start(), seat: make(chan struct{}, 1)},
		reportedHz: reportedHz, viewing: viewing, pacer: blank.NewPacer(reportedHz),
	}
	s.publish()
	ctx, stop := context.WithCancel(context.Background())
	s.stop = stop
	s.running.Go(func() { s.server.serve(ctx, listener) })
	return s
}

// SetViewing takes effect in the next scene, for which the layout is rated again.
func (s *Stage) SetViewing(viewing paradigm.Viewing) { s.viewing = viewing }

// Scene returns what to draw in the frame begun now, or nils while there is no layout.
func (s *Stage) Scene() (*paradigm.Layout, *paradigm.Scene) {
	orders := s.follow()
	if s.show == nil {
		return nil, nil
	}
	s.show.rate(s.viewing)
	now := s.server.now()
	if now-orders.heard > maxSilence {
		orders.state.Trial, orders.state.Cue, orders.state.Feedback = 0, "", ""
	}
	s.meant = s.pacer.Next(now)
	return s.show.layout, s.show.sceneAt(s.meant, orders.state, s.pacer)
}

// follow catches up with the network.
func (s *Stage) follow() orders {
	link, orders := s.server.takeOrders()
	if link != s.link {
		if s.link != nil && s.pacer.Problem() != nil {
			s.pacer = blank.NewPacer(s.reportedHz) // the operator may have mended the cause
		}
		s.link, s.show, s.told = link, nil, wire.Status{}
	}
	if next := orders.next; next != nil {
		s.show = next
		link.post(report{loaded: &wire.Loaded{ID: next.id, Targets: next.layout.IDs()}})
	}
	return orders
}

// Swapped is called as soon as a frame is on the screen. Without vsync it waits for a timer.
func (s *Stage) Swapped() {
	now := s.server.now()
	number, at := s.pacer.Swapped(now, blank.Stamp{})
	time.Sleep(at - now)
	s.publish()
	if s.show == nil {
		return
	}
	if frame, wasDrawn := s.show.shown(number, at); wasDrawn {
		cycle, isOnset := s.show.sequencer.Next(frame)
		s.link.postFrame(frame, number != s.meant && s.pacer.IsReady(), cycle, isOnset)
	}
}

func (s *Stage) publish() {
	status := wire.Status{
		WidthCm: s.viewing.WidthCm, HeightCm: s.viewing.HeightCm, DistanceCm: s.viewing.DistanceCm,
		RefreshHz: s.pacer.RefreshHz(), Problem: text(s.pacer.Problem()), Warning: s.pacer.Warning(),
	}
	s.server.setStatus(status)
	if s.show != nil {
		status.Refusal = text(s.show.refusal())
	}
	if s.link != nil && status != s.told {
		s.told = status
		s.link.post(report{status: status})
	}
}

func text(err error) string {
	if err == nil {
		return ""
	}
	return err.Error()
}

// Close ends every connection, and the listening.
func (s *Stage) Close() {
	s.stop()
	s.running.Wait()
}
