package inject

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"os"
	"time"

	"fovea/internal/guardian"
)

const (
	// consentLimit is how long the operator has to answer the desktop's question.
	consentLimit = 2 * time.Minute
	// answerLimit holds while nothing is down. A change of the keymap can occupy an X server for long.
	answerLimit = 3 * time.Second
)

// link is the way to a guardian.
type link interface {
	// ask returns the pointer's place for doLocate. After errBroken the link can only be closed.
	ask(request) (image.Point, error)
	// close lets go of everything, and puts back what was changed.
	close() error
}

type processLink struct {
	process  *guardian.Process
	requests *json.Encoder
	replies  chan reply
	changes  changes // as last reported
}

func dial(ctx context.Context) (link, error) {
	process, err := guardian.Start(role)
	if err != nil {
		return nil, fmt.Errorf("starting the process that sends keys: %w", err)
	}
	l := &processLink{
		process: process, requests: json.NewEncoder(process.Input), replies: make(chan reply),
	}
	go l.listen()
	defer context.AfterFunc(ctx, process.Kill)()
	us := owner{Process: uint32(os.Getpid()), Terminal: terminal()}
	if _, err := l.ask(request{Do: doOpen, Owner: us}); err != nil {
		return nil, errors.Join(err, l.close())
	}
	return l, nil
}

func (l *processLink) listen() {
	defer close(l.replies)
	for replies := json.NewDecoder(l.process.Output); ; {
		var r reply
		if replies.Decode(&r) != nil {
			return
		}
		l.replies <- r
	}
}

func (l *processLink) ask(r request) (image.Point, error) {
	limit := answerLimit
	if r.Do == doOpen {
		limit += consentLimit
	} else if len(l.changes.Down) > 0 {
		limit = silenceLimit
	}
	_ = l.requests.Encode(r) // if it has ended, so have its replies
	answer, err := l.await(limit)
	if err == nil && answer.Error != "" {
		err = guardianError{answer}
	}
	return answer.Place, err
}

// await counts ticks, not time, so that a pause of this program is not held against the guardian.
func (l *processLink) await(limit time.Duration) (reply, error) {
	ticker := time.NewTicker(poll)
	defer ticker.Stop()
	for ticks := limit / poll; ticks > 0; {
		select {
		case <-ticker.C:
			ticks--
		case r, isAlive := <-l.replies:
			if !isAlive {
				return r, broken(errors.New("the process that sends keys has ended"))
			}
			if r.Changes == nil {
				return r, nil
			}
			l.changes = *r.Changes
		}
	}
	l.process.Kill()
	return reply{}, broken(errors.New("the process that sends keys has stopped answering"))
}

func (l *processLink) close() error {
	l.process.Input.Close()
	for { // to its last word on what is left
		if _, err := l.await(answerLimit); err != nil {
			break
		}
	}
	for r := range l.replies {
		if r.Changes != nil {
			l.changes = *r.Changes
		}
	}
	defer l.process.Dismiss()
	if err := undo(l.changes); err != nil {
		return fmt.Errorf("a key or button may still be down, so press and release it by hand: %w", err)
	}
	return nil
}

// undo does the work of a guardian that could not.
func undo(left changes) error {
	if len(left.Down) == 0 && len(left.Bound) == 0 && left.Unlocked == 0 || endsWithItsProcess() {
		return nil
	}
	d := device{journal: &journal{changes: left, publish: func() {}}}
	var err error
	if d.backend, err = openBackend(owner{}, d.journal); err != nil {
		return err
	}
	defer d.close()
	return d.release()
}
