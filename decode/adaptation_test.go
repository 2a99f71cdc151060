package decode

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"fovea/decode/internal/reconvolution"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// lateness makes the world's response harder to see, though commands still come.
const lateness = 4 * time.Millisecond

func adaptive() Rule { return Rule{Mode: Continuous, Adapt: true} }

// rounds looks at each target and then at none, for 15 s a round.
func rounds(count int) []string {
	return slices.Repeat(look("left", "forward", "backward", "right", paradigm.Idle), count)
}

func (w *world) until(second int) *world {
	return w.lose(func(i int) bool { return i > second*testRate })
}

// adapt gives the decoder its changes, if any, and then the whole run.
func (w *world) adapt(from *Model, rule Rule, changes ...func(*Decoder)) (*Decoder, []Decision) {
	decoder := must(NewDecoder(from, w.info, w.layout, rule))
	for _, change := range changes {
		change(decoder)
	}
	return decoder, w.stream(decoder, 8, 0)
}

// briefAccuracy is measured on windows so short that a model's faults show.
func (w *world) briefAccuracy(m *Model) float64 {
	brief := Rule{Mode: Window, Window: 300 * time.Millisecond, Step: 50 * time.Millisecond}
	return w.accuracy(w.decode(m, brief))
}

// obeyed is the share of a free world's looks, between two seconds, in which the command was right.
func obeyed(made []Decision, gaze []string, from, to int) float64 {
	right, all, command := 0, 0, paradigm.Idle
	for tenth := 10 * from; tenth < 10*to; tenth++ {
		for ; len(made) > 0 && made[0].Time.Seconds() < float64(tenth)/10; made = made[1:] {
			command = made[0].Target
		}
		if watched := gaze[(tenth-10)/30]; watched != paradigm.Idle {
			all++
			if command == watched {
				right++
			}
		}
	}
	return float64(right) / float64(all)
}

func learntSeconds(d *Decoder) float64 { return d.Model().weights.(*reconvolution.Model).LearntSeconds }

func isSameModel(a, b *Model) bool { return bytes.Equal(must(a.MarshalJSON()), must(b.MarshalJSON())) }

// interfered adds a source of noise that the calibration did not have.
func (w *world) interfered() *world {
	random := rand.New(rand.NewPCG(9, 9))
	return w.spoil(0, math.Inf(1), func(row []float32, _ float64) {
		noise := 1.6 * random.NormFloat64()
		for c, size := range []float64{1, -0.5, -1, 1, -1, 0.5} {
			row[c] += float32(size * noise)
		}
	})
}

func TestTheNoiseModelFollowsTheBackgroundWithoutLabels(t *testing.T) {
	slow.Test(t)
	given, w := models()[Whitened], freeWorld(slices.Repeat(look(paradigm.Idle), 50)...)
	decoder, made := w.interfered().adapt(given, adaptive())
	if len(made) > 0 || learntSeconds(decoder) != given.Figures().Seconds {
		t.Errorf("with no look it decided %v, and has %.1f s of response", made, learntSeconds(decoder))
	}
	later := fourTrials().interfered()
	before, after := later.briefAccuracy(given), later.briefAccuracy(decoder.Model())
	if after < before+0.03 {
		t.Errorf("in the new background the accuracy went from %.2f to %.2f", before, after)
	}
}

func TestTheResponseLearnsFromCommandsAndIsSaved(t *testing.T) {
	slow.Test(t)
	given, gaze := models()[Whitened], rounds(12)
	w, original := freeWorld(gaze...).lateBy(lateness), must(given.MarshalJSON())
	decoder, made := w.adapt(given, adaptive())
	fixed := obeyed(w.decode(given, continuous()), gaze, 121, 181)
	adapted := obeyed(made, gaze, 121, 181)
	if adapted < fixed+0.1 || decoder.Adaptation().Fallbacks > 0 {
		t.Errorf("it obeys %.2f against %.2f, with %+v", adapted, fixed, decoder.Adaptation())
	}
	stored := must(ParseModel(must(decoder.Model().MarshalJSON())))
	later := fourTrials().lateBy(lateness)
	before, after := later.briefAccuracy(given), later.briefAccuracy(stored)
	if after < before+0.025 {
		t.Errorf("the given model's accuracy is %.2f, and the saved one's %.2f", before, after)
	}
	_, fromMemory := w.adapt(decoder.Model(), adaptive())
	if _, fromFile := w.adapt(stored, adaptive()); !slices.Equal(fromFile, fromMemory) {
		t.Error("the next run goes otherwise from the saved model")
	}
	if !bytes.Equal(must(given.MarshalJSON()), original) {
		t.Error("the given model was changed")
	}
}

func TestNothingIsLearntFromACommandThatWasUndone(t *testing.T) {
	// In each 15 s, left is watched for 9 s and backward, which stands for the undo key, for 3 s.
	given := models()[Whitened]
	w := freeWorld(slices.Repeat(look("left", "left", "left", "backward", paradigm.Idle), 6)...)
	asSpeller := func(d *Decoder) { d.Undo(0) } // so that it waits for as long as one would
	kept, made := w.adapt(given, adaptive(), asSpeller)
	undone, _ := w.adapt(given, adaptive(), asSpeller, func(d *Decoder) {
		for _, command := range made {
			if command.Target == "backward" {
				d.Undo(command.Time + time.Second/2)
			}
		}
	})
	first := given.Figures().Seconds
	all, some := learntSeconds(kept)-first, learntSeconds(undone)-first
	if some <= 0 || some > all/3 {
		t.Errorf("the response gained %.1f s, and with the undoing %.1f s", all, some)
	}
}

func TestNothingIsLearntFromDoubtfulCommands(t *testing.T) {
	slow.Test(t)
	given, rash := models()[Whitened], adaptive()
	rash.FalseCommandsAnHour = maxFalseCommands
	decoder, made := freeWorld(slices.Repeat(look(paradigm.Idle), 80)...).adapt(given, rash)
	if len(made) < 10 || learntSeconds(decoder) != given.Figures().Seconds {
		t.Errorf("%d false decisions left %.2f s of response", len(made), learntSeconds(decoder))
	}
}

func TestSwitchedOffItDecidesAsThePlainModel(t *testing.T) {
	slow.Test(t)
	given, w := models()[Whitened], freeWorld(rounds(13)...).lateBy(lateness)
	off := func(at time.Duration) func(*Decoder) {
		return func(d *Decoder) { d.SetAdapting(at, false) }
	}
	unused, plain := w.adapt(given, continuous())
	if unused.Adaptation() != (Adaptation{}) || !isSameModel(unused.Model(), given) {
		t.Errorf("unasked, it adapted: %+v", unused.Adaptation())
	}
	if _, made := w.adapt(given, adaptive(), off(0)); !slices.Equal(made, plain) {
		t.Error("switched off from the start, it decides otherwise")
	}
	decoder, made := w.adapt(given, adaptive(), off(90*time.Second))
	if state := decoder.Adaptation(); state.InUse || state.Updates == 0 || slices.Equal(made, plain) ||
		!isSameModel(decoder.Model(), given) {
		t.Errorf("switched off later, it has %+v, or kept what it learnt", state)
	}
	// The noise guard's level carries over, and decays with a time constant of 4 s. So for a while a sum
	// that only just reaches its threshold may do so one sample later. After a minute nothing differs.
	for from, slack := range map[time.Duration]time.Duration{
		110 * time.Second: 8 * time.Millisecond, 150 * time.Second: 0,
	} {
		isEarly := func(d Decision) bool { return d.Time < from }
		isSame := func(a, b Decision) bool { return (a.Time-b.Time).Abs() <= slack && a.Target == b.Target }
		got := slices.DeleteFunc(slices.Clone(made), isEarly)
		want := slices.DeleteFunc(slices.Clone(plain), isEarly)
		if len(got) < 10 || !slices.EqualFunc(got, want, isSame) {
			t.Errorf("from %v it decided %v, and the plain model %v", from, got, want)
		}
	}
}

func TestAdaptationDoesNotDependOnTheBlocks(t *testing.T) {
	slow.Test(t)
	w := freeWorld(rounds(10)...).lateBy(lateness).
		spoil(100, 103, func(row []float32, _ float64) { row[1] = 0 })
	run := func(size int, frameLead time.Duration) (*Decoder, []Decision) {
		d := must(NewDecoder(models()[Whitened], w.info, w.layout, continuous()))
		d.SetAdapting(5*time.Second, true)
		d.Undo(20 * time.Second)
		return d, w.stream(d, size, frameLead)
	}
	small, made := run(1, 0)
	large, again := run(701, 2*time.Second)
	if small.Adaptation().Updates < 5 || small.Adaptation() != large.Adaptation() {
		t.Errorf("its states are %+v and %+v", small.Adaptation(), large.Adaptation())
	}
	if !slices.Equal(made, again) || !isSameModel(small.Model(), large.Model()) {
		t.Error("in other blocks it decides or learns otherwise")
	}
}

func TestAdaptationFallsBackWhenItMakesThingsWorse(t *testing.T) {
	slow.Test(t)
	// Two channels turn slowly into each other, and then are suddenly as they were in calibration.
	const back, turn = 361, 1.2
	given, gaze := models()[Whitened], rounds(29)
	w := freeWorld(gaze...).spoil(0, back, func(row []float32, second float64) {
		sin, cos := math.Sincos(turn * second / back)
		a, b := float64(row[0]), float64(row[2])
		row[0], row[2] = float32(cos*a+sin*b), float32(cos*b-sin*a)
	})
	decoder, made := w.adapt(given, adaptive())
	if state := decoder.Adaptation(); state.Fallbacks != 1 || obeyed(made, gaze, back-30, back) < 0.25 {
		t.Errorf("it did not follow the drift and fall back once: %+v", state)
	}
	plain := obeyed(w.decode(given, continuous()), gaze, back+45, back+75)
	if got := obeyed(made, gaze, back+45, back+75); got < plain-0.03 {
		t.Errorf("in the end it obeys %.2f of the time, and the given model %.2f", got, plain)
	}
}

// loose makes the best channel very noisy for a time.
func (w *world) loose(from, to float64) *world {
	random := rand.New(rand.NewPCG(8, 8))
	return w.spoil(from, to, func(row []float32, _ float64) {
		row[0] = float32(300 * random.NormFloat64())
	})
}

func TestWhatWasLearntWithoutAChannelIsDroppedWhenItReturns(t *testing.T) {
	slow.Test(t)
	given, gaze := models()[Whitened], rounds(14)
	run := func(seconds int) (*Decoder, []Decision) {
		return freeWorld(gaze...).loose(52, 120).until(seconds).adapt(given, adaptive())
	}
	before, _ := run(56) // as soon as the fault is found
	during, _ := run(119)
	if bad := during.LeftOut(); len(bad) != 1 || bad[0].Name != "O1" {
		t.Fatalf("it left out %v", bad)
	}
	if o1 := slices.Index(given.Channels(), "O1"); during.Model().Weights()[o1] < given.Weights()[o1]/2 {
		t.Errorf("the model to save has the weights %v", during.Model().Weights())
	}
	if during.Adaptation().Updates <= before.Adaptation().Updates || learntSeconds(before) == 0 ||
		!isSameModel(during.Model(), before.Model()) {
		t.Error("meanwhile it does not go on learning, or would save a model that lacks the channel")
	}
	after, made := run(211)
	_, unharmed := freeWorld(gaze...).adapt(given, adaptive())
	got, want := obeyed(made, gaze, 136, 211), obeyed(unharmed, gaze, 136, 211)
	if len(after.LeftOut()) > 0 || got < want-0.03 || learntSeconds(after) <= learntSeconds(before) {
		t.Errorf("once it is back, it obeys %.2f of the time against %.2f, from %.0f s of response",
			got, want, learntSeconds(after))
	}
}

func TestABriefFaultKeepsWhatWasLearntSinceAnotherChannelDied(t *testing.T) {
	slow.Test(t)
	run := func(seconds int) *Decoder {
		decoder, _ := freeWorld(rounds(8)...).
			spoil(5, 999, func(row []float32, _ float64) { row[1] = 0 }).
			spoil(100, 101, func(row []float32, _ float64) { row[2] = 0 }).
			until(seconds).adapt(models()[Whitened], adaptive())
		return decoder
	}
	before, during, after := run(99), run(101), run(110)
	if len(during.LeftOut()) != 2 || len(after.LeftOut()) != 1 {
		t.Fatalf("it left out %v, and then %v", during.LeftOut(), after.LeftOut())
	}
	inUse := func(d *Decoder) float64 {
		return field(d.runner.Adapter, "learnt", "model", "LearntSeconds").Float()
	}
	had, has := inUse(before), inUse(after)
	if had == 0 || has != had {
		t.Errorf("it had %.0f s of response, and has %.0f s", had, has)
	}
}

func TestThePriorsDoNotDwindleFromRunToRun(t *testing.T) {
	slow.Test(t)
	weight := func(m *Model) float64 {
		return m.weights.(*reconvolution.Model).Shrinkage * m.weights.(*reconvolution.Model).LearntSeconds
	}
	model := models()[Whitened]
	want := model.weights.(*reconvolution.Model).Shrinkage * model.Figures().Seconds
	for _, count := range []int{8, 3, 8} {
		decoder, _ := freeWorld(rounds(count)...).adapt(model, adaptive())
		model = decoder.Model()
		if math.Abs(weight(model)/want-1) > 1e-9 {
			t.Fatalf("the prior weighs %g s, and at first %g s", weight(model), want)
		}
	}
}
