// Package stopkey hears the STOP keys, [keysym.StopKeys], whichever program has the focus.
//
// It listens in two ways. The system's own claim on a key misses no tap, and keeps the key from the
// focused program. A look at the keyboard every 10 ms sees it where that claim does not reach: in an
// open menu, or with modifiers that another program has claimed.
package stopkey

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"fovea/internal/keysym"
)

// ErrNotOffered is what the error of [Listen] wraps on a system where no program can have such a key.
var ErrNotOffered = errors.New("no key works STOP from other programs")

const lookEvery = 10 * time.Millisecond

// Listener holds the keys until it is closed, or the process ends.
type Listener struct {
	keys    []keysym.Key
	closing chan struct{}
	workers sync.WaitGroup
}

// Listen calls stop at each press, on goroutines of its own, and perhaps more than once. It calls lost
// if the keys go later. It fails unless at least one key can be had.
func Listen(stop func(), lost func(error)) (*Listener, error) {
	l := &Listener{closing: make(chan struct{})}
	if err := l.start(stop, lost); err != nil {
		return nil, err
	}
	return l, nil
}

// String names the keys that could be had, as in "Pause or F9".
func (l *Listener) String() string { return names(l.keys) }

// Close gives the keys back.
func (l *Listener) Close() error {
	close(l.closing)
	l.workers.Wait()
	return nil
}

// watch calls stop each time that isDown becomes true, until the listener is closed.
func (l *Listener) watch(isDown func() bool, stop func()) {
	for ticks, wasDown := time.Tick(lookEvery), false; ; {
		select {
		case <-l.closing:
			return
		case <-ticks:
		}
		down := isDown()
		if down && !wasDown {
			stop()
		}
		wasDown = down
	}
}

func names(keys []keysym.Key) string {
	var words []string
	for _, key := range keys {
		name := key.String()
		words = append(words, strings.ToUpper(name[:1])+name[1:])
	}
	return strings.Join(words, " or ")
}

func errTaken() error {
	return fmt.Errorf("STOP needs the key %s, and other programs have taken both: end any other "+
		"Fovea, or free one in the desktop's keyboard shortcuts", names(keysym.StopKeys[:]))
}
