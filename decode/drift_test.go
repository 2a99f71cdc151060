package decode

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/decode/internal/preprocess"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// strays counts the commands of a free world for a target that was not watched within the last second.
func strays(made []Decision, gaze []string) (count int) {
	watched := func(second float64) string { return gaze[max(0, min(len(gaze)-1, int((second-1)/3)))] }
	for _, d := range made {
		if s := d.Time.Seconds(); !slices.Contains([]string{paradigm.Idle, watched(s), watched(s - 1)},
			d.Target) {
			count++
		}
	}
	return count
}

// wantObeyed compares a changed world with the unchanged one, from a second on.
func wantObeyed(t *testing.T, m *Model, change func(*world) *world, from int) *Decoder {
	t.Helper()
	gaze := rounds(5)
	want := obeyed(freeWorld(gaze...).decode(models()[Whitened], continuous()), gaze, from, 76)
	decoder, made := change(freeWorld(gaze...)).adapt(m, continuous())
	if got := obeyed(made, gaze, from, 76); got < 0.75*want || strays(made, gaze) > 0 {
		t.Errorf("it obeys %.2f of the time against %.2f, with %d stray commands", got, want,
			strays(made, gaze))
	}
	return decoder
}

func TestAChangeOfDelayIsFollowed(t *testing.T) {
	slow.Test(t)
	for _, delay := range []time.Duration{
		-42 * time.Millisecond, 25 * time.Millisecond, 92 * time.Millisecond,
	} {
		decoder := wantObeyed(t, models()[Whitened], func(w *world) *world { return w.lateBy(delay) }, 16)
		if got := decoder.Health().Delay; (got - delay).Abs() > 5*time.Millisecond {
			t.Errorf("for %v it found %v", delay, got)
		}
	}
}

func (w *world) amplified(gain, from float64) *world {
	return w.spoil(from, math.Inf(1), func(row []float32, _ float64) {
		for c := range row {
			row[c] *= float32(gain)
		}
	})
}

func TestAChangeOfGainIsFollowed(t *testing.T) {
	slow.Test(t)
	for _, c := range []struct{ gain, from float64 }{{1.0 / 3, 0}, {2, 0}, {1000, 0}, {3, 20}} {
		change := func(w *world) *world { return w.amplified(c.gain, c.from) }
		got := wantObeyed(t, models()[Whitened], change, 4+2*int(c.from)).Health().Gain
		if math.Abs(got/c.gain-1) > 0.15 {
			t.Errorf("for %+v it found %g", c, got)
		}
	}
}

func TestAnAdaptedModelStartsFromTheDelayAndGainThatItFound(t *testing.T) {
	slow.Test(t)
	changed := func() *world {
		return freeWorld(rounds(3)...).lateBy(50*time.Millisecond).amplified(4,
			0)
	}
	first, _ := changed().adapt(models()[Whitened], adaptive())
	stored := must(ParseModel(must(first.Model().MarshalJSON())))
	second, _ := changed().adapt(stored, adaptive())
	if h := second.Health(); stored.Latency() != 50*time.Millisecond || h.Delay != 0 || h.Gain != 1 ||
		h.Commands < first.Health().Commands {
		t.Errorf("the first run had %+v, and the second %+v", first.Health(), h)
	}
}

func TestAnElectrodeThatKeepsPoppingIsNamedAndLeftOut(t *testing.T) {
	slow.Test(t)
	popping := func(every float64) func(*world) *world {
		return func(w *world) *world {
			return w.spoil(1, 99, func(row []float32, s float64) {
				row[1] += float32(500 * math.Exp(-math.Mod(s, every)/0.3))
			})
		}
	}
	bad := wantObeyed(t, models()[Whitened], popping(3.1), 10).LeftOut()
	if !slices.Equal(bad, []LeftOut{{"O2", string(preprocess.Popping)}}) {
		t.Errorf("it left out %v", bad)
	}
	if bad := wantObeyed(t, models()[Whitened], popping(30), 10).LeftOut(); len(bad) > 0 {
		t.Errorf("for a rare pop it left out %v", bad)
	}
}

// leaking adds the light of all that is drawn to the leads: 2 µV root mean square for each target.
func (w *world) leaking() *world {
	return w.spoil(0, math.Inf(1), func(row []float32, s float64) {
		for _, level := range w.frames[min(int(s*60), len(w.frames)-1)].Levels {
			for c, share := range []float32{2, -2, 2, 2, -2, -2} {
				row[c] += share * level
			}
		}
	})
}

// alone hides all targets but the first, as a calibration does.
func (w *world) alone() *world {
	for i := range w.frames {
		clear(w.frames[i].Levels[1:])
	}
	return w
}

// unseen is a calibration in which the participant has no response.
func unseen() *world {
	w := newWorld(1, 40, look(paradigm.Idle)).alone()
	for i := range w.frames {
		if w.frames[i].Trial != 0 {
			w.frames[i].Watched = "forward"
		}
	}
	return w
}

func TestTheScreensLeakIsNamedAndTakenOut(t *testing.T) {
	slow.Test(t)
	model := must(calibrationWorld().alone().leaking().train(Options{}))
	// The size is that of the sharp edges, of which the band passes about three quarters.
	if got := model.LeakMicrovolts(); math.Abs(
		got-1.5,
	) > 0.3 || models()[Whitened].LeakMicrovolts() != 0 {
		t.Errorf("it found %.2f µV, and with no leak %.2f", got, models()[Whitened].LeakMicrovolts())
	}
	wantObeyed(t, must(ParseModel(must(model.MarshalJSON()))), (*world).leaking, 1)
}

func TestALeakAloneGivesNoModel(t *testing.T) {
	slow.Test(t)
	for _, method := range []Method{Whitened, Template, Correlation} {
		_, err := unseen().leaking().train(Options{Method: method})
		if !errors.Is(err,
			ErrLeak) || !errors.Is(err, ErrNoResponse) || !strings.Contains(err.Error(), "leads") {
			t.Errorf("%s: got %v", method, err)
		}
	}
	if _, err := unseen().train(Options{}); errors.Is(err, ErrLeak) || !errors.Is(err, ErrNoResponse) {
		t.Errorf("with no leak: got %v", err)
	}
}

func TestALongLatencyIsFoundInTheCalibration(t *testing.T) {
	slow.Test(t)
	for _, delay := range []time.Duration{250 * time.Millisecond, 400 * time.Millisecond} {
		model := must(calibrationWorld().lateBy(delay).train(Options{}))
		// The latency is taken from the usual response's middle, which lies later than this world's.
		if early := delay - model.Latency(); early < 0 || early > 80*time.Millisecond {
			t.Errorf("for %v it found %v", delay, model.Latency())
		}
		w := fourTrials()
		made := fourTrials().lateBy(delay).decode(must(ParseModel(must(model.MarshalJSON()))), windows())
		if got := w.accuracy(made); got < 0.85 {
			t.Errorf("with %v the accuracy is %.2f", delay, got)
		}
	}
	if got := models()[Whitened].Latency(); got != 0 {
		t.Errorf("with none it found %v", got)
	}
}
