package inject

import (
	"context"
	"errors"
	"fmt"
	"image"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"fovea/internal/keysym"
)

// fake is a guardian in this process, whose backend writes down what it is sent.
type fake struct {
	*user
	server            server
	start             time.Time
	events            list[string]
	isFocused, isDead atomic.Bool
	at                image.Point
}

var ownWindow = image.Rect(500, 0, 600, 100)

func withFake(t *testing.T, test func(f *fake)) {
	synctest.Test(t, func(*testing.T) {
		f := &fake{user: &user{}, start: time.Now()}
		f.server.device = device{fakeBackend{f}, &journal{publish: func() {}}}
		f.Sender = must(
			open(func(context.Context) (link, error) { return f, nil }, f.isArmed, f.refusals.add),
		)
		defer f.Close()
		test(f)
	})
}

func (f *fake) ask(r request) (image.Point, error) {
	if f.isDead.Swap(false) {
		return image.Point{}, errBroken
	}
	var answer reply
	err := f.server.serve(r, &answer)
	return answer.Place, err
}

func (f *fake) close() error { return f.server.release() }

type fakeBackend struct{ *fake }

func (fakeBackend) resolve(key keysym.Key, _ bool) ([]input, error) {
	return []input{{Code: uint32(key)}}, nil
}

func (b fakeBackend) send(in input, isDown bool) error {
	way := map[bool]string{true: "+", false: "-"}[isDown]
	b.events.add(fmt.Sprintf("%s%v@%d", way, in.Button|keysym.Key(in.Code),
		time.Since(b.start).Milliseconds()))
	return nil
}

func (b fakeBackend) move(to image.Point) error     { b.at = to; return nil }
func (b fakeBackend) pointer() (image.Point, error) { return b.at, nil }
func (b fakeBackend) hasOwnFocus() bool             { return b.isFocused.Load() }
func (fakeBackend) rest() error                     { return nil }
func (fakeBackend) close()                          {}

func (b fakeBackend) isOwnAt(place *image.Point) bool {
	return place == nil && b.at.In(ownWindow) || place != nil && place.In(ownWindow)
}

// hold repeats for some tenths of a second.
func (f *fake) hold(target string, held keysym.Chord, tenths int) {
	for range tenths {
		_ = f.Hold(target, held)
		time.Sleep(100 * time.Millisecond)
	}
}

// expect takes events as +key@ms and -key@ms.
func (f *fake) expect(t *testing.T, events string, refusals ...string) {
	t.Helper()
	time.Sleep(time.Minute)
	if got := strings.Join(f.events.all(), " "); got != events {
		t.Errorf("sent %s\nwant %s", got, events)
	}
	got := f.refusals.all()
	if len(got) != len(refusals) {
		t.Fatalf("refused %q, want %q", got, refusals)
	}
	for i, want := range refusals {
		if !strings.Contains(got[i].Error(), want) {
			t.Errorf("refused %q, want %q", got[i], want)
		}
	}
}

func TestAHoldEndsOnIdleOnAnotherTargetAndInSilence(t *testing.T) {
	withFake(t, func(f *fake) {
		f.hold("a", chord("shift+w"), 5)
		f.hold("idle", nil, 1)
		f.hold("b", chord("up"), 1)
		f.hold("c", chord("up"), 1)
		f.expect(t, "+shift@0 +w@0 -w@500 -shift@500 +up@600 -up@700 +up@700 -up@960")
	})
}

func TestAHeldWheelTurnsThreeNotchesASecond(t *testing.T) {
	withFake(t, func(f *fake) {
		f.hold("a", chord("wheel-down"), 10)
		f.hold("idle", nil, 1)
		f.expect(t, "+wheel-down@0 -wheel-down@340 +wheel-down@340 -wheel-down@680 +wheel-down@680 "+
			"-wheel-down@1000")
	})
}

func TestStrokesKeepTheirOrderAndAHeldChordStandsAside(t *testing.T) {
	withFake(t, func(f *fake) {
		f.hold("a", chord("ctrl"), 1)
		f.Strike(Stroke{Press: chord("backspace"), Times: 2, Text: "é\r\x1b\n"})
		f.Strike(Stroke{Press: chord("space"), Length: 50 * time.Millisecond})
		f.hold("a", chord("ctrl"), 3)
		f.hold("idle", nil, 1)
		f.expect(t, "+ctrl@0 -ctrl@100 +backspace@100 -backspace@140 +backspace@160 -backspace@200 "+
			"+é@225 -é@225 +enter@230 -enter@230 +space@230 -space@280 +ctrl@300 -ctrl@400")
	})
}

func TestDisarmingCutsAStrokeShortAndTellsOfLostText(t *testing.T) {
	withFake(t, func(f *fake) {
		f.Strike(Stroke{Press: chord("ctrl+space"), Length: time.Hour})
		f.Strike(Stroke{Text: "naïve"})
		f.Strike(Stroke{Press: chord("backspace")})
		time.Sleep(110 * time.Millisecond)
		f.isDisarmed.Store(true)
		time.Sleep(time.Second)
		f.Strike(Stroke{Text: "x"})
		f.isDisarmed.Store(false)
		f.expect(t, "+ctrl@0 +space@0 -space@120 -ctrl@120", "5 characters", "a deletion", "a character")
	})
	withFake(t, func(f *fake) {
		f.Strike(Stroke{Text: "abcde"})
		time.Sleep(12 * time.Millisecond)
		f.Close()
		f.Strike(Stroke{Text: "x"})
		f.expect(t, "+a@5 -a@5 +b@10 -b@10", "3 characters", "closed")
	})
}

func TestAFullQueueSaysSo(t *testing.T) {
	withFake(t, func(f *fake) {
		f.Strike(Stroke{Press: chord("a"), Length: time.Second})
		synctest.Wait()
		for range queueLength {
			f.Strike(Stroke{})
		}
		f.Strike(Stroke{Text: "bc"})
		f.expect(t, "+a@0 -a@1000", "2 characters were not typed: 64 strokes")
	})
}

func TestWithNoLeaveNothingIsStruck(t *testing.T) {
	withFake(t, func(f *fake) {
		s := must(open(f.dial, nil, nil))
		defer s.Close()
		s.Strike(Stroke{Text: "a"})
		f.expect(t, "")
	})
}

func TestNoPartOfAChordWithAStopKeyIsSent(t *testing.T) {
	withFake(t, func(f *fake) {
		f.Strike(Stroke{Press: keysym.Chord{keysym.Control, keysym.Pause}})
		f.hold("a", keysym.Chord{keysym.F9}, 2)
		f.expect(t, "", "STOP", "STOP")
	})
}

func TestWhatIsRefusedIsToldOnceAndIsNotRecent(t *testing.T) {
	withFake(t, func(f *fake) {
		f.hold("a", chord("up"), 20)
		if !f.IsRecent() {
			t.Error("a key that is down is not recent")
		}
		f.isFocused.Store(true)
		for tenths := 1; tenths < 20; tenths++ {
			if f.hold("a", chord("up"), 1); f.IsRecent() != (tenths < 10) && tenths != 10 {
				t.Errorf("after %d tenths, recent is %t", tenths, f.IsRecent())
			}
		}
		if got := f.refusals.all(); len(
			got,
		) != 1 || !errors.Is(got[0], ErrOwnWindow) || len(f.events.all()) != 2 {
			t.Errorf("sent %v, and refused %v", f.events.all(), got)
		}
	})
}

func TestADragThatWouldEndOnFoveaDoesNotBegin(t *testing.T) {
	withFake(t, func(f *fake) {
		f.Strike(Stroke{Press: chord("left-button"), DragTo: &ownWindow.Min})
		f.expect(t, "", "the pointer would work Fovea")
	})
}

func TestAfterTheGuardianHasLetGoAHoldGoesOnAndAStrokeDoesNot(t *testing.T) {
	withFake(t, func(f *fake) {
		lapse := func() {
			time.Sleep(10 * time.Millisecond)
			synctest.Wait()
			f.server.lapse()
			f.IsRecent() // its lock orders that before the next request
		}
		_ = f.Hold("a", chord("up"))
		lapse()
		time.Sleep(time.Second)
		f.Strike(Stroke{Press: chord("left-button"), DragTo: &image.Point{99, 99}})
		lapse()
		f.expect(t, "+up@0 -up@10 +up@40 -up@260 +left-button@1010 -left-button@1020", "stood still")
	})
}

func TestALostGuardianIsToldOfAndReplaced(t *testing.T) {
	withFake(t, func(f *fake) {
		_ = f.Hold("a", chord("up"))
		time.Sleep(10 * time.Millisecond)
		f.isDead.Store(true)
		time.Sleep(2 * time.Second)
		if first, second := f.Hold("idle", nil), f.Hold("a", chord("up")); first == nil || second != nil {
			t.Errorf("got %v, then %v", first, second)
		}
		f.expect(t, "+up@0 -up@20 +up@2010 -up@2260")
	})
}
