package output

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"fovea/paradigm"
)

const (
	relayPoll   = 5 * time.Millisecond
	relayRepeat = 100 * time.Millisecond
)

// Relay keeps outputs and triggers supplied, each from a goroutine of its own.
type Relay struct {
	Now     func() time.Duration
	Alarm   func(text string)
	Workers *sync.WaitGroup // of its goroutines, which end with their context

	Sequencer  *paradigm.Sequencer
	flickering bool
	queues     []chan Mark
}

// AddOutput keeps an output told of the command. A decision wakes it, and it polls for what no one
// announces, such as evidence growing old. Its last word is idle.
func (r *Relay) AddOutput(
	ctx context.Context, to Output, command func(now time.Duration) Command, decided <-chan struct{},
) {
	complain := r.complainer("output", to)
	r.Workers.Go(func() {
		ticker := time.NewTicker(relayPoll)
		defer ticker.Stop()
		var sent Command
		for {
			select {
			case <-ctx.Done():
				complain(to.Send(Idle(r.Now())))
				return
			case <-ticker.C:
			case <-decided:
			}
			next := command(r.Now())
			if next.Target != sent.Target || next.Time-sent.Time > relayRepeat-relayPoll/2 {
				sent = next
				complain(to.Send(next))
			}
		}
	})
}

// AddTrigger has a trigger fired at each sequence onset. Call it before the first frame.
func (r *Relay) AddTrigger(ctx context.Context, trigger Trigger) {
	queue, complain := make(chan Mark, 2), r.complainer("trigger", trigger)
	r.queues = append(r.queues, queue)
	r.Workers.Go(func() {
		for {
			select {
			case mark := <-queue:
				complain(trigger.Fire(mark))
			case <-ctx.Done():
				for range len(queue) {
					complain(trigger.Fire(<-queue))
				}
				return
			}
		}
	})
}

// Shown takes each frame from the render loop, and never waits.
func (r *Relay) Shown(frame paradigm.Frame) {
	cycle, isOnset := r.Sequencer.Next(&frame)
	hasEnded := r.flickering && frame.Trial == 0
	r.flickering = frame.Trial != 0
	if !isOnset && !hasEnded {
		return
	}
	for _, queue := range r.queues {
		select {
		case queue <- Mark{Time: frame.Time, Trial: frame.Trial, Cycle: cycle, Watched: frame.Watched}:
		default: // a late trigger is worse than none
		}
	}
}

// complainer returns a function that raises an alarm for an error, but not again for a while,
// unless a robot is out of control anew.
func (r *Relay) complainer(kind string, who fmt.Stringer) func(error) {
	const quietFor = 30 * time.Second
	quietUntil := time.Duration(0)
	return func(err error) {
		if now := r.Now(); err != nil && now >= quietUntil || errors.Is(err, errMayMove) {
			quietUntil = now + quietFor
			r.Alarm(
				fmt.Sprintf("The %s %v fails: %v. Check that it is connected and listening.", kind, who, err),
			)
		}
	}
}
