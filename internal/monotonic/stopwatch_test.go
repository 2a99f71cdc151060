package monotonic

import (
	"testing"
	"time"
)

func TestStopwatchKeepsTime(t *testing.T) {
	const pause, tick = 100 * time.Millisecond, 16 * time.Millisecond // of Go's clock on Windows
	before := time.Now()
	watch := Start()
	time.Sleep(pause)
	if got, most := watch.Elapsed(), time.Since(before); got < pause-tick || got > most+tick {
		t.Errorf("it counted %v, want %v to %v", got, pause, most)
	}
}

func TestStopwatchMovesInFineSteps(t *testing.T) {
	watch, finest := Start(), time.Hour
	for steps, last := 0, watch.Elapsed(); steps < 200; {
		if now := watch.Elapsed(); now != last {
			finest, last, steps = min(finest, now-last), now, steps+1
		}
	}
	if finest < 0 || finest > 100*time.Microsecond {
		t.Errorf("its finest step is %v", finest)
	}
}

func TestReadingAllocatesNothing(t *testing.T) {
	watch := Start()
	if n := testing.AllocsPerRun(100, func() { watch.Elapsed() }); n != 0 {
		t.Errorf("a reading allocates %v times", n)
	}
}
