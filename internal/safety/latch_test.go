package safety

import (
	"errors"
	"sync"
	"testing"
)

func TestStopHoldsUntilItIsReleased(t *testing.T) {
	var l Latch
	if err := l.Arm(); err != nil || !l.IsArmed() {
		t.Fatalf("a new latch cannot be armed: %v", err)
	}
	if !l.Stop(ErrFinished) || l.IsArmed() {
		t.Error("STOP did not disarm")
	}
	l.Disarm()
	if err := l.Arm(); !errors.Is(err, ErrStopped) || l.IsArmed() {
		t.Errorf("arming after STOP gave %v", err)
	}
	l.Release()
	if l.Err() != nil || l.IsArmed() {
		t.Errorf("after a release: %v, armed %t", l.Err(), l.IsArmed())
	}
}

func TestStopWinsEveryRaceWithArming(t *testing.T) {
	for range 2000 {
		var l Latch
		var all sync.WaitGroup
		all.Go(func() { _ = l.Arm() })
		all.Go(func() { l.Stop(ErrStopped) })
		all.Go(func() { l.Disarm() })
		all.Wait()
		if l.IsArmed() || l.Err() == nil {
			t.Fatal("STOP was lost")
		}
	}
}
