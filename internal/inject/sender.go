package inject

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"
	"time"

	"fovea/internal/keysym"
)

const (
	// poll is how often the focus and the leave to strike are looked at while something is down.
	poll = 20 * time.Millisecond
	// holdLimit is two missed calls of Hold.
	holdLimit   = 250 * time.Millisecond
	wheelRepeat = time.Second / 3
	recentFor   = time.Second
	redialPause = time.Second
	queueLength = 64
)

// hold is a chord that is to stay down for a target.
type hold struct {
	target string
	chord  keysym.Chord
}

func (h hold) equal(other hold) bool {
	return h.target == other.target && slices.Equal(h.chord, other.chord)
}

// Sender holds chords and does strokes, on a goroutine of its own. Any goroutine may call its methods,
// and only Close waits.
type Sender struct {
	mayStrike func() bool
	refused   func(error)
	dial      func(context.Context) (link, error)
	strokes   chan Stroke
	wake      chan struct{}
	cancel    context.CancelFunc
	done      chan struct{}

	mutex    sync.Mutex
	wanted   hold
	wantedAt time.Time
	sentAt   time.Time
	loss     error // why the link is gone, or was since the last call of Hold
	isLost   bool

	// Only the goroutine uses the rest.
	link       link
	isDown     bool
	held       hold
	heldAt     time.Time
	complained hold // whose refusal has been told
	closeError error
}

// Open starts a guardian, so the program must call [RunGuardianIfAsked]. Strokes are done only while
// mayStrike is true, and refused is told of what was not sent. Either may be nil.
func Open(mayStrike func() bool, refused func(error)) (*Sender, error) {
	return open(dial, mayStrike, refused)
}

func open(dial func(context.Context) (link, error), mayStrike func() bool, refused func(error),
) (*Sender, error) {
	if mayStrike == nil {
		mayStrike = func() bool { return false }
	}
	if refused == nil {
		refused = func(error) {}
	}
	first, err := dial(context.Background())
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.Background())
	s := &Sender{
		mayStrike: mayStrike, refused: refused, dial: dial, link: first, cancel: cancel,
		strokes: make(chan Stroke, queueLength), wake: make(chan struct{}, 1), done: make(chan struct{}),
	}
	go s.run(ctx)
	return s, nil
}

// Hold keeps a chord down, or none, for the next 250 ms. It goes down anew for another target. Hold
// fails while nothing can be sent, and at least once for each such loss.
func (s *Sender) Hold(target string, chord keysym.Chord) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.wanted, s.wantedAt = hold{target, chord}, time.Now()
	select {
	case s.wake <- struct{}{}:
	default:
	}
	loss := s.loss
	if !s.isLost {
		s.loss = nil
	}
	return loss
}

// Strike queues a stroke.
func (s *Sender) Strike(stroke Stroke) {
	err := errNotArmed
	if s.mayStrike() {
		err = s.enqueue(stroke)
	}
	if err != nil {
		s.report(stroke, err)
	}
}

func (s *Sender) enqueue(stroke Stroke) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.isLost {
		return s.loss
	}
	select {
	case s.strokes <- stroke:
		return nil
	default:
		return fmt.Errorf("%d strokes are still waiting: choose more slowly", queueLength)
	}
}

// IsRecent reports whether a key or button is down, or anything was sent within the last second.
func (s *Sender) IsRecent() bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return time.Since(s.sentAt) < recentFor
}

// Close lets go of everything. It may be called again.
func (s *Sender) Close() error {
	s.cancel()
	<-s.done
	return s.closeError
}

func (s *Sender) run(ctx context.Context) {
	defer close(s.done)
	ticker := time.NewTicker(poll)
	defer ticker.Stop()
	for ctx.Err() == nil {
		var tick <-chan time.Time
		if s.isDown || len(s.present().chord) > 0 {
			tick = ticker.C
		}
		select {
		case <-ctx.Done():
		case stroke := <-s.strokes:
			s.strike(ctx, stroke)
		case <-s.wake:
		case <-tick:
		}
		if len(s.strokes) == 0 && ctx.Err() == nil {
			s.keepHolding()
		}
		if s.link == nil {
			s.redial(ctx)
		}
	}
	if s.link != nil {
		s.closeError = s.link.close()
	}
	s.setLoss(errors.New("the output keys is closed"))
	s.dropQueue(errNotArmed)
}

// present returns what is to be down now.
func (s *Sender) present() hold {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if time.Since(s.wantedAt) >= holdLimit {
		return hold{}
	}
	return s.wanted
}

func (s *Sender) keepHolding() {
	wanted := s.present()
	isNotchDue := slices.ContainsFunc(s.held.chord, keysym.Key.IsWheel) &&
		time.Since(s.heldAt) >= wheelRepeat
	if !wanted.equal(s.held) || isNotchDue {
		s.release()
	}
	if !wanted.equal(s.complained) {
		s.complained = hold{}
	}
	var err error
	switch {
	case s.isDown:
		if err = s.do(request{Do: doWatch}); err != nil {
			s.release()
		}
	case len(wanted.chord) == 0:
		_ = s.do(request{Do: doRest}) // it is asked again, and Hold tells of a loss
	default:
		if err = s.press(doPress, wanted.chord); err == nil {
			s.held, s.heldAt, s.complained = wanted, time.Now(), hold{}
		}
	}
	isPassing := errors.Is(err, errNotYet) || errors.Is(err, errLapsed) || errors.Is(err, errBroken)
	if err != nil && !isPassing && !wanted.equal(s.complained) {
		s.complained = wanted
		s.refused(fmt.Errorf("a key or button is not held: %w", err))
	}
}

// press asks first, so that what is refused does not count as recent and lock the operator out.
func (s *Sender) press(how verb, chord keysym.Chord) error {
	if err := s.do(request{Do: doAllow, Chord: chord}); err != nil {
		return err
	}
	s.isDown = true
	err := s.do(request{Do: how, Chord: chord})
	if err != nil {
		s.release()
	}
	s.isDown = err == nil && how == doPress
	return err
}

func (s *Sender) release() {
	if s.isDown {
		_ = s.do(request{Do: doRelease}) // the guardian goes on trying, and Hold tells of a loss
	}
	s.isDown, s.held = false, hold{}
}

func (s *Sender) do(r request) error {
	_, err := s.ask(r)
	return err
}

func (s *Sender) ask(r request) (image.Point, error) {
	if s.link == nil {
		return image.Point{}, errBroken
	}
	if s.isDown || r.Do == doMove {
		s.markSent() // before any program can see it
		defer s.markSent()
	}
	place, err := s.link.ask(r)
	if errors.Is(err, errBroken) {
		s.setLoss(errors.Join(err, s.link.close()))
		s.link, s.isDown, s.held = nil, false, hold{}
	}
	return place, err
}

func (s *Sender) markSent() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.sentAt = time.Now()
}

// setLoss takes nil when the link is back.
func (s *Sender) setLoss(err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.isLost = err != nil
	if s.isLost {
		s.loss = err
	}
}

// redial returns with a link, or when the context ends.
func (s *Sender) redial(ctx context.Context) {
	s.dropQueue(errBroken)
	for pause := redialPause; ; pause *= 2 { // each attempt may put a question to the operator
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		if fresh, err := s.dial(ctx); err == nil {
			s.link = fresh
			s.setLoss(nil)
			return
		}
	}
}
