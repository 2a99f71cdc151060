package output

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// writeLimit is only reached when the system's buffers are full.
	writeLimit = 100 * time.Millisecond
	// answerLimit is several round trips over Bluetooth or Wi-Fi.
	answerLimit = 250 * time.Millisecond
	// dialLimit allows for Bluetooth, which takes seconds to connect.
	dialLimit   = 5 * time.Second
	redialPause = 200 * time.Millisecond
	closeLimit  = time.Second
	answerPoll  = 2 * time.Millisecond
)

var (
	errUnanswered = fmt.Errorf("no answer within %v", answerLimit)
	errMayMove    = errors.New("the robot may still be moving")
)

// link is one connection. Each tell and stop earns one answer, and none of them waits for it.
type link interface {
	tell(Command) error
	stop() error
	// answers returns how many have come since the last call. It is called with each Send.
	answers() (int, error)
	close()
}

// drainer is a link whose closing would lose what is still on its way.
type drainer interface {
	// drain waits a while for every answer.
	drain() (isDrained bool)
}

// dialler returns a link whose first word was a stop, which has been acknowledged.
type dialler func(context.Context) (link, error)

// keeper makes a lasting output of links that come and go.
type keeper struct {
	name string
	dial dialler

	link     link        // nil while it is gone
	loss     error       // why it is
	told     Command     // last
	awaited  []time.Time // when each unanswered command was sent
	mayMove  bool        // from an action until a stop after it is answered
	isClosed bool
	// stoppedLate is whether the lost link did answer its last stop.
	stoppedLate atomic.Bool

	restored   chan link
	ctx        context.Context
	cancel     context.CancelFunc
	redialling sync.WaitGroup
}

func keep(name string, dial dialler) (Output, error) {
	k := &keeper{name: name, dial: dial, restored: make(chan link, 1)}
	k.ctx, k.cancel = context.WithCancel(context.Background())
	var err error
	if k.link, err = k.connect(); err != nil {
		k.cancel()
		return nil, fmt.Errorf("opening the output %s: %w", name, err)
	}
	return k, nil
}

func (k *keeper) String() string { return k.name }

func (k *keeper) connect() (link, error) {
	ctx, cancel := context.WithTimeout(k.ctx, dialLimit)
	defer cancel()
	return k.dial(ctx)
}

// Send passes a change on at once, so that a stop never waits for an answer. A repeat is left out while
// one is due, so that repeats cannot pile up on their way.
func (k *keeper) Send(c Command) error {
	if err := k.listen(); err != nil {
		return err
	}
	if len(k.awaited) > 0 && c.Target == k.told.Target && c.Action == k.told.Action {
		return nil
	}
	k.told, k.mayMove = c, k.mayMove || c.Action != ""
	return k.await(k.link.tell(c))
}

// listen takes in a restored link and any answers. Unless it fails, there is a link.
func (k *keeper) listen() error {
	if k.link == nil {
		select {
		case k.link = <-k.restored:
			k.told = Command{}
		default:
			return k.loss
		}
	}
	// The time comes before the look, so that a pause of this program is not held against the link.
	now := time.Now()
	n, err := k.link.answers()
	k.awaited = k.awaited[min(n, len(k.awaited)):]
	if len(k.awaited) == 0 && k.told.Action == "" {
		k.mayMove = false
	}
	if err == nil && len(k.awaited) > 0 && now.Sub(k.awaited[0]) > answerLimit {
		err = errUnanswered
	}
	if err != nil {
		return k.lose(err)
	}
	return nil
}

// await takes the outcome of a write.
func (k *keeper) await(err error) error {
	if err != nil {
		return k.lose(err)
	}
	k.awaited = append(k.awaited, time.Now())
	return nil
}

func (k *keeper) lose(cause error) error {
	lost := k.link
	k.link, k.loss, k.awaited = nil, cause, nil
	k.stoppedLate.Store(false)
	k.redialling.Go(func() {
		// Should the last command yet arrive, this stop is right behind it.
		err := lost.stop()
		if slow, canDrain := lost.(drainer); canDrain && err == nil {
			k.stoppedLate.Store(slow.drain())
		}
		lost.close()
		k.redial()
	})
	if k.mayMove {
		return fmt.Errorf("%w, so %w", cause, errMayMove)
	}
	return cause
}

func (k *keeper) redial() {
	for k.ctx.Err() == nil {
		if fresh, err := k.connect(); err == nil {
			k.restored <- fresh
			return
		}
		select {
		case <-k.ctx.Done():
		case <-time.After(redialPause):
		}
	}
}

// Close may be called again, and then does nothing.
func (k *keeper) Close() error {
	if k.isClosed {
		return nil
	}
	k.isClosed = true
	err := k.halt()
	k.cancel()
	k.redialling.Wait()
	if len(k.restored) > 0 {
		k.link = <-k.restored
	}
	if k.link != nil {
		k.link.close()
	}
	k.link, k.loss = nil, fmt.Errorf("%s is closed", k.name)
	if err != nil && !k.stoppedLate.Load() {
		return fmt.Errorf("the robot on %s may still be moving, so stop it by hand: the last stop was "+
			"not acknowledged (%w)", k.name, err)
	}
	return nil
}

// halt sends a stop and waits for its answer, on a new link if need be.
func (k *keeper) halt() error {
	isSent := false
	for deadline := time.Now().Add(closeLimit); ; time.Sleep(answerPoll) {
		isLate := time.Now().After(deadline)
		err := k.listen()
		switch {
		case err != nil:
			isSent = false
		case !isSent:
			isSent = k.await(k.link.stop()) == nil
		case len(k.awaited) == 0:
			return nil
		}
		if isLate && !isSent {
			return k.loss
		}
	}
}
