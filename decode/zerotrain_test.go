package decode

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// freeWorld is one trial from 1 s on, in which the gaze moves every 3 s, and whose frames tell nothing.
func freeWorld(gaze ...string) *world {
	w := newWorld(4, 3*len(gaze), gaze)
	for i := range w.frames {
		w.frames[i].Watched = ""
	}
	return w
}

func (w *world) lateBy(by time.Duration) *world {
	for i := range w.times {
		w.times[i] += by
	}
	return w
}

var freeGaze = slices.Repeat(look("left", paradigm.Idle, "forward", "right"), 4)

func (w *world) withoutModel(rule Rule) *Decoder {
	return must(NewDecoder(nil, w.info, w.layout, rule))
}

// checkFollows wants nothing for the 12 s a model needs, no wrong command, and the last looks' own.
func checkFollows(t *testing.T, made []Decision, gaze []string) {
	t.Helper()
	at := func(d time.Duration) string { return gaze[min(len(gaze)-1, (int(d/time.Second)-1)/3)] }
	for _, d := range made {
		allowed := look(paradigm.Idle, at(d.Time), at(d.Time-time.Second/2))
		if d.Time < 12*time.Second || !slices.Contains(allowed, d.Target) {
			t.Errorf("%v came while the gaze was on %s", d, at(d.Time))
		}
	}
	isIdle := func(id string) bool { return id == paradigm.Idle }
	commands := slices.Compact(slices.DeleteFunc(targets(made), isIdle))
	want := slices.DeleteFunc(slices.Clone(gaze[len(gaze)-4:]), isIdle)
	if len(commands) < len(want) || !slices.Equal(commands[len(commands)-len(want):], want) {
		t.Errorf("the commands %v do not end with %v", commands, want)
	}
}

func TestWithNoModelCommandsComeOnceSureAndAReplayAgrees(t *testing.T) {
	slow.Test(t)
	w := freeWorld(freeGaze...)
	decoder := w.withoutModel(continuous())
	if decoder.Model() != nil {
		t.Fatal("there is a model before any signal")
	}
	made := w.stream(decoder, 8, 0)
	checkFollows(t, made, freeGaze)
	if again := w.stream(w.withoutModel(continuous()), 301, time.Second); !slices.Equal(again, made) {
		t.Errorf("it decided %v, and in other blocks %v", made, again)
	}
	stored := must(ParseModel(must(decoder.Model().MarshalJSON())))
	if other := fourTrials(); other.accuracy(other.decode(stored, windows())) < 0.99 {
		t.Error("the learnt model does not serve another run")
	}
	if !stored.Figures().SelfTaught || models()[Whitened].Figures().SelfTaught {
		t.Error("the learnt model, and only that, should be marked as self-taught")
	}
}

func TestWithNoModelWindowsBeginOnceSure(t *testing.T) {
	slow.Test(t)
	gaze := slices.Repeat(look("right"), 10)
	w := freeWorld(gaze...).lateBy(40 * time.Millisecond)
	made := w.stream(w.withoutModel(windows()), 8, 0)
	if got := slices.Compact(targets(made)); !slices.Equal(got, gaze[:1]) {
		t.Fatalf("from one target it chose %v", got)
	}
	if made[0].Time < 12*time.Second || made[1].Time-made[0].Time != windows().Step {
		t.Errorf("the first windows are %v", made[:2])
	}
}

func TestSettingsOutlastTheLearning(t *testing.T) {
	w := freeWorld(freeGaze...)
	decoder := w.withoutModel(continuous())
	decoder.SetAdapting(time.Second, true)
	if decoder.SetFalseCommands(time.Second, 30) != nil ||
		decoder.SetPriors(2*time.Second, []float64{5, 1, 1, 1}) != nil {
		t.Fatal("a setting was refused")
	}
	decoder.Undo(3 * time.Second)
	w.lose(func(i int) bool { return i > 30*testRate }).stream(decoder, 8, 0)
	if decoder.Model() == nil {
		t.Fatal("it never became sure")
	}
	rule := decoder.runner.CUSUM
	lower := rule.Threshold(1) - rule.Threshold(0)
	if rule.FalseCommandsAnHour != 30 || math.Abs(lower-math.Log(5)) > 1e-9 {
		t.Errorf("it allows %g an hour, and five times the prior takes %g nats off",
			rule.FalseCommandsAnHour, lower)
	}
	if !decoder.Adaptation().InUse || !field(decoder.runner.Adapter, "isOn").Bool() {
		t.Errorf("the adaptation is %v", decoder.Adaptation())
	}
}

func TestWithNoModelBadChannelsAndGapsAreBorne(t *testing.T) {
	slow.Test(t)
	w := freeWorld(freeGaze...).
		spoil(0, 99, func(row []float32, _ float64) { row[4] = 0 }).
		spoil(8, 8.2, func(row []float32, _ float64) { row[0] += 5000 }).
		spoil(5, 5.5, func(row []float32, _ float64) { row[5] = float32(math.NaN()) }).
		spoil(45, 99, func(row []float32, _ float64) { row[1] = 0 }).
		lose(func(i int) bool { return i > 14*testRate && i < 15*testRate })
	decoder := w.withoutModel(continuous())
	checkFollows(t, w.stream(decoder, 8, 0), freeGaze)
	if bad := decoder.LeftOut(); len(bad) != 1 || bad[0].Name != "O2" {
		t.Errorf("after O2 died it left out %v", bad)
	}
}

func TestWithNoResponseItIsNeverSure(t *testing.T) {
	slow.Test(t)
	idle := func(looks int) *world { return freeWorld(slices.Repeat(look(paradigm.Idle), looks)...) }
	const mostKept = 91.5 * 120 // its 90 s and three epochs, in samples
	for name, w := range map[string]*world{
		"noise": idle(32),
		"flat":  idle(6).spoil(0, 99, func(row []float32, _ float64) { clear(row) }),
		"a rhythm in step with the code": idle(10).spoil(0, 99, func(row []float32, s float64) {
			row[0] += float32(20 * math.Sin(2*math.Pi*s*11/1.05))
		}),
	} {
		decoder := w.withoutModel(continuous())
		if made := w.stream(decoder, 64, 0); len(made) > 0 || decoder.Model() != nil {
			t.Fatalf("%s: it became sure, and decided %v", name, made)
		}
		if kept := field(decoder.search, "buffer", "usable").Len(); kept > mostKept {
			t.Errorf("%s: it keeps %d samples", name, kept)
		}
	}
}

func TestALateResponseIsNotTakenForAnotherTargets(t *testing.T) {
	slow.Test(t)
	w := freeWorld(slices.Repeat(look("right"), 12)...).lateBy(210 * time.Millisecond)
	for _, d := range w.stream(w.withoutModel(continuous()), 8, 0) {
		if d.Target != "right" && d.Target != paradigm.Idle {
			t.Errorf("it decided %v", d)
		}
	}
}

var unlabelledTargets = []string{"left", "forward", "backward", "right", "forward", "left"}

func unlabelledTrials() *world {
	var watched [][]string
	for _, id := range unlabelledTargets {
		watched = append(watched, look(id))
	}
	w := newWorld(3, 5, watched...)
	for i := range w.frames {
		w.frames[i].Watched = ""
	}
	return w
}

func (w *world) learn(size int, frameLead time.Duration) []Decision {
	return w.stream(w.withoutModel(Rule{Mode: Select}), size, frameLead)
}

func TestZeroTrainingSelectionNeedsNoModelAndNoLaterSample(t *testing.T) {
	made := unlabelledTrials().learn(8, 0)
	if !slices.Equal(targets(made), unlabelledTargets) {
		t.Fatalf("it chose %v", made)
	}
	for i, d := range made {
		if end := time.Duration(i+1) * 6 * time.Second; (d.Time - end).Abs() > 50*time.Millisecond {
			t.Errorf("the trial that ended at %v was decided at %v", end, d.Time)
		}
	}
	if first, last := made[0].Confidence, made[5].Confidence; first > 0.3 || last < 0.95 {
		t.Errorf("its confidence went from %.2f to %.2f", first, last)
	}
	cut := unlabelledTrials().lose(func(i int) bool { return i > 20*testRate }).learn(101, time.Second)
	if !slices.Equal(cut[:3], made[:3]) {
		t.Errorf("the first choices were %v, and without the later signal %v", made[:3], cut)
	}
}

func TestZeroTrainingSelectionIsNotConfidentOfNoise(t *testing.T) {
	slow.Test(t)
	w := newWorld(5, 4, slices.Repeat([][]string{look(paradigm.Idle)}, 10)...)
	for _, d := range w.learn(8, 0) {
		if d.Confidence > 0.6 {
			t.Errorf("with no response it decided %v", d)
		}
	}
}

func TestZeroTrainingSelectionCopesWithBadChannelsAndGaps(t *testing.T) {
	w := unlabelledTrials().spoil(0, 99, func(row []float32, _ float64) { row[4] = 0 }).
		spoil(8, 8.2, func(row []float32, _ float64) { row[0] += 5000 }).
		lose(func(i int) bool { return i > 14*testRate && i < 15*testRate })
	if made := w.learn(8, 0); !slices.Equal(targets(made), unlabelledTargets) {
		t.Errorf("it chose %v", made)
	}
	flat := unlabelledTrials().spoil(0, 99, func(row []float32, _ float64) { clear(row) })
	if made := flat.learn(8, 0); len(made) > 0 {
		t.Errorf("with no signal it chose %v", made)
	}
}

func TestZeroTrainingSelectionRefusesWhatItCannotTellApart(t *testing.T) {
	for name, want := range map[string]string{"bin32": "share a code", "ssvep": "only c-VEP"} {
		_, err := NewDecoder(nil, fourTrials().info, must(paradigm.BuiltIn(name)), Rule{Mode: Select})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
