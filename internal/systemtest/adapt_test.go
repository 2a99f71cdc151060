package systemtest

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
)

// driftingHour has the response come 15 ms later by its end, and the best channel die after a third
// of it. It adds to each sixth of the hour how its looks, of that length, were obeyed.
func driftingHour(t testing.TB, seed uint64, adapts bool, looks time.Duration, sixths *[6]obedience) {
	p := goodParticipant(seed)
	p.Drift, p.Dies = 15*time.Millisecond, 20*time.Minute
	v, model := calibrated(t, p, drive())
	v.SetAdapting(adapts)
	truth, made := v.watch(t, model, time.Hour, looks)
	for i, part := range slices.Collect(slices.Chunk(truth, len(truth)/len(sixths)+1)) {
		sixths[i].add(part, made)
	}
	if !v.heard("Oz") {
		t.Errorf("the dead channel was not named: %q", v.notices)
	}
	v.discard(t)
}

func TestAdaptationFollowsADriftingResponseAndADeadChannel(t *testing.T) {
	slow.Test(t)
	var adapted, fixed [6]obedience
	driftingHour(t, 0, true, 3*time.Second, &adapted)
	driftingHour(t, 0, false, 3*time.Second, &fixed)
	// The best channel takes its evidence with it, at the start of the third sixth. The drift costs
	// nothing.
	first, dead, last := adapted[0].percent(), adapted[2].percent(), adapted[5].percent()
	if last < dead-3 || last < first-8 {
		t.Errorf("with adaptation, %.1f %% of looks are obeyed at first, %.1f %% without the channel and "+
			"%.1f %% at last", first, dead, last)
	}
	if first, last := fixed[0].percent(), fixed[5].percent(); last > first-20 {
		t.Errorf("without it, %.1f %% at first and still %.1f %% at last", first, last)
	}
}

func BenchmarkFiguresDrift(b *testing.B) {
	for _, c := range []struct {
		adapts bool
		looks  time.Duration
	}{{true, 5 * time.Second}, {true, 3 * time.Second}, {false, 5 * time.Second}} {
		b.Run(fmt.Sprint("adapts=", c.adapts, ",looks=", c.looks), func(b *testing.B) {
			for b.Loop() {
				var sixths [6]obedience
				for seed := range uint64(8) {
					driftingHour(b, seed, c.adapts, c.looks, &sixths)
				}
				for i := range sixths {
					b.ReportMetric(sixths[i].percent(), fmt.Sprint("to-", 10*(i+1), "-%"))
					b.ReportMetric(sixths[i].delay(), fmt.Sprint("to-", 10*(i+1), "-s"))
				}
			}
		})
	}
}
