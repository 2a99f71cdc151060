package input

import (
	"context"
	"time"

	"fovea/acquisition"
	"fovea/internal/analysis"
	"fovea/internal/display"
	"fovea/internal/pipeline"
	"fovea/paradigm"
)

// maxTail is how long a run waits for the samples of its last moment.
const maxTail = time.Second

// Input is where a session's signal comes from.
type Input interface {
	// Open starts a run's pipeline.
	Open(pipeline.Config) (*pipeline.Pipeline, error)
	// Run shows a run, and feeds the pipeline until the run is over. The render loop calls it.
	Run(context.Context, *display.Display, display.Run, *pipeline.Pipeline) error
}

// Live is an amplifier, or the virtual participant in real time.
type Live struct{ *Monitor }

// Open changes nothing in the pipeline.
func (Live) Open(c pipeline.Config) (*pipeline.Pipeline, error) { return pipeline.Open(c) }

// Run queues the frames and blocks as they come.
func (in Live) Run(
	ctx context.Context, d *display.Display, run display.Run, p *pipeline.Pipeline,
) error {
	q := p.StartQueues()
	defer q.Close()
	watchdog := in.Supply(q.AddBlock, p.Fail)
	defer watchdog.Stop()
	if err := show(ctx, d, run, p, q.AddFrame); err != nil {
		return err
	}
	return watchdog.Err()
}

// Simulated is the virtual participant in simulated time.
type Simulated struct {
	*Monitor
	// Poll returns the samples that are due.
	Poll func(now time.Duration) (block acquisition.Block, isDue bool)
}

// Open changes nothing in the pipeline.
func (Simulated) Open(c pipeline.Config) (*pipeline.Pipeline, error) { return pipeline.Open(c) }

// Run takes each frame, and the samples up to it, straight through the pipeline.
func (in Simulated) Run(
	ctx context.Context, d *display.Display, run display.Run, p *pipeline.Pipeline,
) error {
	const superviseEvery = 15 // frames
	in.Poll(d.Clock.Now())    // what came before the run
	return show(ctx, d, run, p, func(frame paradigm.Frame, progress float64) {
		p.Add(&analysis.Item{Frame: frame})
		if block, isDue := in.Poll(d.Clock.Now()); isDue {
			p.Add(&analysis.Item{Block: block})
			in.add(block)
		}
		if frame.Blank%superviseEvery == 0 {
			p.Supervise(progress)
		}
	})
}

func show(ctx context.Context, d *display.Display, run display.Run, p *pipeline.Pipeline,
	sink display.Sink) error {
	if err := d.Show(ctx, run, sink); err != nil {
		return err
	}
	end := d.Shown().Time
	return d.Hold(ctx, "", sink, func() bool { return p.Recorded() > end || d.Clock.Now() > end+maxTail })
}
