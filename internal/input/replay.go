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
		levels: make([]float32, r.Layout.MostTargets()), states: pageStates(r),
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
	levels         []float32
	states         []pageState // those that lie in the future
	next           int         // the first frame that lies in the future
}

func (i *illustration) feed(ctx context.Context, q *pipeline.Queues) error {
	r := i.recording
	covered := r.Start // by the frames so far
	for next, err := range analysis.Items(ctx, r, int(r.Info.RateHz)/replayBlocksASecond+1) {
		if err != nil {
			return err
		}
		// A frame comes one ahead of its time, and no sooner: those of a long gap would flood the queue.
		due := covered
		if next.IsBlock() {
			due = next.Block.Times[len(next.Block.Times)-1]
		}
		if due-r.Start > i.length {
			break
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(due - i.offset - i.clock.Now()):
		}
		if next.IsBlock() {
			q.AddBlock(next.Block)
		} else {
			q.AddFrame(next.Frame, i.Progress())
			covered = next.Frame.Time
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
	for ; len(i.states) > 0 && i.states[0].from <= now; i.states = i.states[1:] {
		i.scene.State = &i.states[0].PageState
	}
	clear(i.levels)
	layout, shown := i.recording.Layout, paradigm.Frame{}
	if i.next > 0 {
		shown = frames[i.next-1]
	} else if len(frames) > 0 {
		shown.Page = frames[0].Page
	}
	copy(i.levels, shown.Levels)
	if len(layout.Pages) > 0 && shown.Trial == 0 { // the last choice may have a namesake here
		feedback = ""
	}
	i.scene.Levels = i.levels[:len(layout.PageAt(shown.Page).Targets)]
	i.scene.Page, i.scene.Feedback = shown.Page, feedback
	return &i.scene
}

func (*illustration) Shown(frame paradigm.Frame) paradigm.Frame { return frame }

func (i *illustration) Progress() float64 {
	return min(1, (i.clock.Now()+i.offset-i.recording.Start).Seconds()/i.length.Seconds())
}

// Illustrating returns a replay's layout as it is drawn: faint, and with a name on every target.
func Illustrating(recorded *paradigm.Layout, brightnessCdM2 float64) *paradigm.Layout {
	return recorded.SubduedAt(brightnessCdM2).WithTargets(func(t *paradigm.Target) {
		if t.Label == "" && t.Icon == "" {
			t.Label = t.ID
		}
	})
}
