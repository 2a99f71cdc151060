package session

import (
	"fmt"
	"time"

	"fovea/internal/output"
	"fovea/paradigm"
)

const (
	outputPoll   = 5 * time.Millisecond
	outputRepeat = 100 * time.Millisecond
)

// inform keeps one output told of the command. A decision wakes it, and it polls for what no one
// announces, such as evidence growing old. Its last word is idle.
func (s *Session) inform(to output.Output, decided <-chan struct{}) {
	complain := s.complainer("output", to)
	ticker := time.NewTicker(outputPoll)
	defer ticker.Stop()
	var sent output.Command
	for {
		select {
		case <-s.ctx.Done():
			complain(to.Send(idle(s.Clock.Now())))
			return
		case <-ticker.C:
		case <-decided:
		}
		next := s.gate.outgoing(s.Clock.Now())
		if next.Target != sent.Target || next.Time-sent.Time > outputRepeat-outputPoll/2 {
			sent = next
			complain(to.Send(next))
		}
	}
}

// complainer returns a function that raises an alarm for an error, but not again for a while.
func (s *Session) complainer(kind string, who fmt.Stringer) func(error) {
	const quietFor = 30 * time.Second
	quietUntil := time.Duration(0)
	return func(err error) {
		if now := s.Clock.Now(); err != nil && now >= quietUntil {
			quietUntil = now + quietFor
			s.alarm(fmt.Sprintf("The %s %v fails: %v. Check that it is connected and listening.", kind,
				who, err))
		}
	}
}

// marker passes sequence onsets from the render loop to the triggers' goroutines.
type marker struct {
	sequencer  *paradigm.Sequencer
	flickering bool
	queues     []chan output.Mark
}

func (m *marker) mark(frame *paradigm.Frame) {
	cycle, isOnset := m.sequencer.Next(frame)
	hasEnded := m.flickering && frame.Trial == 0
	if m.flickering = frame.Trial != 0; !isOnset && !hasEnded {
		return
	}
	mark := output.Mark{Time: frame.Time, Trial: frame.Trial, Cycle: cycle, Watched: frame.Watched}
	for _, queue := range m.queues {
		select {
		case queue <- mark:
		default: // a late trigger is worse than none
		}
	}
}

func (s *Session) startTrigger(trigger output.Trigger) {
	queue, complain := make(chan output.Mark, 2), s.complainer("trigger", trigger)
	s.marker.queues = append(s.marker.queues, queue)
	s.workers.Go(func() {
		for {
			select {
			case mark := <-queue:
				complain(trigger.Fire(mark))
			case <-s.ctx.Done():
				for range len(queue) {
					complain(trigger.Fire(<-queue))
				}
				return
			}
		}
	})
}
