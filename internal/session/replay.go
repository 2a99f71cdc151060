package session

import (
	"context"
	"time"

	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/paradigm"
)

const replayBlocksASecond = 50

// replay passes a recording's frames and samples on at the pace at which they were recorded, for at
// most the limit if there is one. Meanwhile the window illustrates them.
func (s *Session) replay(ctx context.Context, p *pipeline, q *queues, limit time.Duration) error {
	r := s.Input.Replay
	script := &illustration{
		recording: r, clock: s.Clock, offset: p.offset, length: r.Duration, done: make(chan error, 1),
		scene: paradigm.Scene{Levels: make([]float32, len(s.Layout.Targets))},
	}
	if limit > 0 {
		script.length = min(limit, r.Duration)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	go func() { script.done <- script.feed(ctx, q) }()
	stopped := s.play(ctx, script, nil)
	cancel(stopped)
	s.endFlicker(nil)
	if err := <-script.done; stopped == nil {
		return err
	}
	return stopped
}

// illustration is the script of a replay.
type illustration struct {
	recording      *record.Recording
	clock          Clock
	offset, length time.Duration
	done           chan error
	scene          paradigm.Scene
	next           int // the first frame that lies in the future
}

func (i *illustration) feed(ctx context.Context, q *queues) error {
	r := i.recording
	for next, err := range offline.Items(ctx, r, int(r.Info.RateHz)/replayBlocksASecond+1) {
		if err != nil {
			return err
		}
		if !next.IsBlock() {
			q.addFrame(next.Frame, i.Progress())
			continue
		}
		last := next.Block.Times[len(next.Block.Times)-1]
		if last-r.Start > i.length {
			break
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(last - i.offset - i.clock.Now()):
			q.addBlock(next.Block)
		}
	}
	return nil
}

func (i *illustration) Scene(_ int64, feedback string) *paradigm.Scene {
	if len(i.done) > 0 {
		return nil
	}
	frames, now := i.recording.Frames, i.clock.Now()+i.offset
	for i.next < len(frames) && frames[i.next].Time <= now {
		i.next++
	}
	clear(i.scene.Levels)
	if i.next > 0 {
		copy(i.scene.Levels, frames[i.next-1].Levels)
	}
	i.scene.Feedback = feedback
	return &i.scene
}

func (*illustration) Shown(frame paradigm.Frame) paradigm.Frame { return frame }

func (i *illustration) Progress() float64 {
	return min(1, (i.clock.Now()+i.offset-i.recording.Start).Seconds()/i.length.Seconds())
}
