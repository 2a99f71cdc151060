package input

import (
	"cmp"
	"context"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/display"
	"fovea/internal/monotonic"
	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/paradigm"
)

const replayBlocksASecond = 50

// Replay is a recording with its stimulus, which each run plays from its start. It passes the frames
// and samples on at the pace at which they were recorded, while the window illustrates them.
type Replay struct {
	Recording *record.Recording
	Clock     monotonic.Clock
}

// Open records the replayed run's layout and changes, on that run's clock.
func (in Replay) Open(c pipeline.Config) (*pipeline.Pipeline, error) {
	c.Header.Layout, c.Settings.Replay = in.Recording.Layout, true
	c.Offset = in.Recording.Start - in.Clock.Now()
	c.Changes = func(decoder *decode.Decoder) ([]record.Event, error) {
		return analysis.FollowChanges(in.Recording, c.Rule(), decoder)
	}
	return pipeline.Open(c)
}

// Run takes nothing from the run but its limit.
func (in Replay) Run(
	ctx context.Context, d *display.Display, run display.Run, p *pipeline.Pipeline,
) error {
	r, q := in.Recording, p.StartQueues()
	defer q.Close()
	script := &illustration{
		recording: r, clock: in.Clock, offset: p.Offset, done: make(chan error, 1),
		length: min(cmp.Or(run.Limit, r.Duration), r.Duration),
		scene:  paradigm.Scene{Levels: make([]float32, len(r.Layout.Targets))},
	}
	ctx, cancel := context.WithCancelCause(ctx)
	go func() { script.done <- script.feed(ctx, q) }()
	stopped := d.Play(ctx, script, nil)
	cancel(stopped)
	return cmp.Or(stopped, <-script.done)
}

// illustration is the script of a replay.
type illustration struct {
	recording      *record.Recording
	clock          monotonic.Clock
	offset, length time.Duration
	done           chan error
	scene          paradigm.Scene
	next           int // the first frame that lies in the future
}

func (i *illustration) feed(ctx context.Context, q *pipeline.Queues) error {
	r := i.recording
	for next, err := range analysis.Items(ctx, r, int(r.Info.RateHz)/replayBlocksASecond+1) {
		if err != nil {
			return err
		}
		if !next.IsBlock() {
			q.AddFrame(next.Frame, i.Progress())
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
			q.AddBlock(next.Block)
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

// Illustrating returns a replay's layout as it is drawn: faint, and with a name on every target.
func Illustrating(recorded *paradigm.Layout, brightnessCdM2 float64) *paradigm.Layout {
	layout := recorded.SubduedAt(brightnessCdM2)
	for k := range layout.Targets {
		if t := &layout.Targets[k]; t.Label == "" && t.Icon == "" {
			t.Label = t.ID
		}
	}
	return layout
}
