package inject

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"fovea/internal/keysym"
)

func TestMain(m *testing.M) {
	RunGuardianIfAsked()
	goleak.VerifyTestMain(m)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func chord(text string) keysym.Chord { return must(keysym.ParseChord(text)) }

// list is filled by one goroutine and read by another.
type list[T any] struct {
	mutex sync.Mutex
	items []T
}

func (l *list[T]) add(item T) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.items = append(l.items, item)
}

func (l *list[T]) all() []T {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return l.items
}

// user is a Sender with its surroundings.
type user struct {
	*Sender
	isDisarmed atomic.Bool
	refusals   list[error]
}

func (u *user) isArmed() bool { return !u.isDisarmed.Load() }

// newUser sends to whatever desktop the environment names, which must be the test's own.
func newUser(t *testing.T) *user {
	t.Helper()
	u := &user{}
	var err error
	if u.Sender, err = Open(u.isArmed, u.refusals.add); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { u.Close() })
	return u
}

func await(t *testing.T, what string, isSo func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !isSo(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain for " + what)
		}
	}
}
