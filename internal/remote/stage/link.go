package stage

import (
	"context"

	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

const (
	frameQueue = 512
	// A frame may be dropped, but not a status or an answer, so these have room of their own.
	reportQueue = frameQueue + 64
)

// report is a frame if it has levels, an answer if it has one, and otherwise a status.
type report struct {
	frame   wire.Frame
	cycle   int
	isOnset bool
	loaded  *wire.Loaded
	status  wire.Status
}

// link carries reports from the render thread to the controller.
type link struct {
	reports chan report
	hangUp  func() // must not wait

	// These belong to the render thread. Levels are used in turn, and there are more than can be
	// queued and on their way at once.
	levels  []float32
	turn    int
	dropped int
}

const levelTurns = frameQueue + 2

func newLink(hangUp func()) *link {
	return &link{reports: make(chan report, reportQueue), hangUp: hangUp}
}

func (l *link) post(r report) {
	select {
	case l.reports <- r:
	default:
		l.hangUp()
	}
}

func (l *link) postFrame(frame *paradigm.Frame, isLate bool, cycle int, isOnset bool) {
	if len(l.reports) >= frameQueue {
		l.dropped++
		return
	}
	targets := len(frame.Levels)
	if len(l.levels) != levelTurns*targets {
		l.levels = make([]float32, levelTurns*targets)
	}
	levels := l.levels[l.turn*targets:][:targets]
	copy(levels, frame.Levels)
	l.post(report{cycle: cycle, isOnset: isOnset, frame: wire.Frame{
		Time: frame.Time, Blank: frame.Blank, Trial: frame.Trial, Bit: frame.Bit, Levels: levels,
		Watched: frame.Watched, Late: isLate, Dropped: l.dropped,
	}})
	l.turn, l.dropped = (l.turn+1)%levelTurns, 0
}

func (l *link) send(ctx context.Context, peer *wire.Conn) error {
	for {
		select {
		case <-ctx.Done():
			return nil
		case r := <-l.reports:
			if err := r.write(peer); err != nil {
				return err
			}
		}
	}
}

func (r *report) write(peer *wire.Conn) error {
	f := &r.frame
	switch {
	case r.loaded != nil:
		return peer.Write(wire.TypeLoaded, r.loaded)
	case f.Levels == nil:
		return peer.Write(wire.TypeStatus, r.status)
	case r.isOnset:
		onset := wire.Onset{Time: f.Time, Blank: f.Blank, Trial: f.Trial, Cycle: r.cycle}
		if err := peer.Write(wire.TypeOnset, onset); err != nil {
			return err
		}
	}
	return peer.Write(wire.TypeFrame, f)
}
