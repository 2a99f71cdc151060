package blank

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

func trueStamp(blank int64, age float64) Stamp {
	return Stamp{Source: "driver", Count: 5000 + blank, Age: seconds(age)}
}

// oversleeping is a computer that wakes a thread 0.8 ms late, and now and then a frame late.
func oversleeping(hz float64) display {
	d := monitorAt(hz)
	d.late, d.wake = 0.02, func(r *rand.Rand) float64 {
		if r.Float64() < 0.05 {
			return (0.9 + r.Float64()) / hz
		}
		return between(0.8, 1)(r)
	}
	return d
}

func TestStampsGiveEveryFrameItsTrueBlankAndTime(t *testing.T) {
	twoBlanks := monitorAt(120)
	twoBlanks.holdBlanks = 1
	for _, d := range []display{oversleeping(59.94), oversleeping(144), twoBlanks} {
		for seed := range uint64(4) {
			l := newLoop(math.Round(d.hz), seed)
			l.stamp = trueStamp
			l.run(d, 5)
			frames := l.run(d, 10)
			for _, f := range frames {
				counted := (f.blank - frames[0].blank) * (1 + d.holdBlanks)
				if math.Abs(f.errorMs) > 0.001 || counted != f.trueBlank-frames[0].trueBlank {
					t.Fatalf("%g Hz: from %+v to %+v", d.hz, frames[0], f)
				}
			}
			if l.disorder > 0 || d.holdBlanks == 0 && judge(frames).ownBit < 0.99 {
				t.Errorf("%g Hz: %+v, with %d out of order", d.hz, judge(frames), l.disorder)
			}
		}
	}
	l := newLoop(60, 0)
	l.run(oversleeping(60), 5)
	if s := judge(l.run(oversleeping(60), 10)); s.counted > 0.97 {
		t.Errorf("the swaps alone do as well: %+v", s)
	}
}

func TestImplausibleStampsChangeNothing(t *testing.T) {
	const period = 1.0 / 60
	random := rand.New(rand.NewPCG(1, 1))
	for name, lie := range map[string]func(blank int64, age float64) Stamp{
		"no answer":     func(_ int64, age float64) Stamp { return trueStamp(0, age) },
		"another clock": func(b int64, age float64) Stamp { return trueStamp(b, age-1.7e9) },
		"stale":         func(b int64, age float64) Stamp { return trueStamp(b-1, age+period) },
		"yet to come":   func(b int64, age float64) Stamp { return trueStamp(b+1, age-period) },
		"another phase": func(b int64, age float64) Stamp { return trueStamp(b, age+period/3) },
		"another count": func(b int64, age float64) Stamp { return trueStamp(b*144/60, age) },
		"noisy": func(b int64, age float64) Stamp {
			return trueStamp(b, age+random.Float64()*period/2)
		},
	} {
		for _, from := range []float64{0, 5} {
			d := monitorAt(60)
			d.late = 0.02
			l := newLoop(60, 1)
			l.stamp = trueStamp
			l.run(d, from)
			l.stamp = lie
			first := l.run(d, 3)
			s := judge(l.run(d, 3))
			if !l.driver.isRejected || s != (score{1, 1, 1, 1}) || judge(first).counted < 0.98 ||
				l.disorder > 0 && name != "noisy" {
				t.Errorf("%s from %g s: %+v, then %+v; %+v", name, from, judge(first), s, l.driver)
			}
		}
	}
}

func TestStampsDoNotHideTheLackOfVsync(t *testing.T) {
	l := newLoop(60, 0)
	l.stamp = func(int64, float64) Stamp { // the monitor's last blank, whenever the frame appeared
		whole, part := math.Modf(l.now * 60)
		return trueStamp(int64(whole), part/60)
	}
	mustReach(t, l, withoutVsync(between(17, 23)), Unsynced, 5)
}

func TestLatestMovesAStampToTheLastBlank(t *testing.T) {
	const ms = time.Millisecond
	for _, given := range []Stamp{
		{"", 7, 2 * ms}, {"", 5, 22 * ms}, {"", 8, -8 * ms}, {"", 9, -18 * ms},
	} {
		if got := Latest(given, 10*ms); got != (Stamp{"", 7, 2 * ms}) {
			t.Errorf("%+v became %+v", given, got)
		}
	}
}
