package decode

import (
	"errors"
	"math"
	"slices"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// withCapMoved gives each channel what another had, and turns some upside down.
func (w *world) withCapMoved(from float64) *world {
	return w.spoil(from, math.Inf(1), func(row []float32, _ float64) {
		row[0], row[1], row[2], row[3], row[4], row[5] = -row[4], row[5], -row[3], row[2], -row[0], row[1]
	})
}

func TestWhenTheCapMovesTheModelIsLearntAfresh(t *testing.T) {
	slow.Test(t)
	gaze := rounds(9)
	w := freeWorld(gaze...).withCapMoved(31)
	decoder, made := w.adapt(models()[Whitened], adaptive())
	if got := obeyed(made, gaze, 91,
		136); got < 0.5 || decoder.Health().Fit != Relearnt || strays(made, gaze) > 0 {
		t.Errorf("in the end it obeys %.2f of the time, with %+v and %d strays", got, decoder.Health(),
			strays(made, gaze))
	}
	again := must(NewDecoder(models()[Whitened], w.info, w.layout, adaptive()))
	if !slices.Equal(w.stream(again, 701, 2*time.Second), made) {
		t.Error("in other blocks it decides otherwise")
	}
	later := fourTrials().withCapMoved(0)
	if got := later.accuracy(later.decode(decoder.Model(), windows())); got < 0.9 {
		t.Errorf("the new model's accuracy is %.2f", got)
	}
}

func TestAModelThatCannotBeLearntAfreshIsUnfit(t *testing.T) {
	slow.Test(t)
	resting := slices.Concat(rounds(1), slices.Repeat(look(paradigm.Idle), 40))
	for name, c := range map[string]struct {
		world *world
		rule  Rule
		want  Fit
	}{
		"not adapting":   {freeWorld(rounds(5)...).withCapMoved(16), continuous(), Unfit},
		"no look":        {freeWorld(resting...).withCapMoved(16), adaptive(), Unfit},
		"still trying":   {freeWorld(resting...).withCapMoved(16).until(60), adaptive(), Relearning},
		"only resting":   {freeWorld(resting...), adaptive(), Fits},
		"never commands": {freeWorld(resting[5:]...), adaptive(), Silent},
	} {
		if decoder, _ := c.world.adapt(models()[Whitened], c.rule); decoder.Health().Fit != c.want {
			t.Errorf("%s: got %+v, want %v", name, decoder.Health(), c.want)
		}
	}
}

func check() *world { return newWorld(5, 8, look("forward")).alone() }

func TestRealigningFindsADelayAsLongAsTheNextTargetsShift(t *testing.T) {
	const delay = 250 * time.Millisecond // 15 bits
	given := models()[Whitened]
	model, change, err := given.Realign(check().lateBy(delay).amplified(3, 0).calibration())
	if err != nil || change != delay || given.Latency() != 0 {
		t.Fatalf("got %v and %v", change, err)
	}
	labels, w := fourTrials(), fourTrials().lateBy(delay)
	before, after := labels.accuracy(
		w.decode(given, windows()),
	), labels.accuracy(w.decode(model, windows()))
	if before > 0.1 || after < 0.85 {
		t.Errorf("the accuracy went from %.2f to %.2f", before, after)
	}
}

func TestRealigningPassesOnlyAModelThatFits(t *testing.T) {
	slow.Test(t)
	correlation := must(calibrationWorld().train(Options{Method: Correlation}))
	for _, given := range []*Model{models()[Whitened], models()[Template], correlation} {
		if model, change, err := given.Realign(
			check().calibration(),
		); model != given || change != 0 || err != nil {
			t.Errorf("%s, unchanged: got %v and %v", given.Method(), change, err)
		}
		spoilt := map[*world]error{unseen().until(9): ErrUnfit, check().leaking(): ErrLeak}
		if given.Method() != Whitened {
			spoilt[check().lateBy(250*time.Millisecond)] = ErrUnfit
		}
		for w, want := range spoilt {
			if model, _, err := given.Realign(w.calibration()); model != nil || !errors.Is(err, want) {
				t.Errorf("%s: got %v, want %v", given.Method(), err, want)
			}
		}
	}
}

// This world's response does not fade, so it does as well as the range's upper half.
func TestTheExpectedRangeAndTimeAgreeWithARun(t *testing.T) {
	slow.Test(t)
	noisy := func(w *world) *world {
		noise := newWorld(77, int(w.times[len(w.times)-1].Seconds())+1, look(paradigm.Idle))
		for i, row := range w.signal {
			for c := range row {
				row[c] += 1.3 * noise.signal[i][c]
			}
		}
		return w
	}
	model := must(noisy(calibrationWorld()).train(Options{}))
	var trials [][]string
	for _, id := range slices.Repeat(look("left", "forward", "backward", "right"), 6) {
		trials = append(trials, look(id))
	}
	w, f := noisy(newWorld(3, 8, trials...)), model.Figures()
	got := w.accuracy(
		w.decode(model, Rule{Mode: Window, Window: time.Second, Step: 250 * time.Millisecond}),
	)
	if !slices.IsSorted([]float64{f.AccuracyLow, f.Accuracy, got, f.AccuracyHigh + 0.02}) ||
		f.AccuracyLow > 0.9 {
		t.Errorf("it expected %+v, and got %.2f", f, got)
	}
	var waits []time.Duration
	for _, d := range w.decode(model, continuous()) {
		if trial := int(d.Time / (9 * time.Second)); d.Target != paradigm.Idle && trial >= len(waits) {
			waits = append(waits, d.Time%(9*time.Second)-time.Second)
		}
	}
	slices.Sort(waits)
	wait, expected := waits[len(waits)/2], model.CommandTime(4, 1)
	// Each command here also follows another, and so comes sooner.
	if ratio := float64(wait) / float64(expected); ratio < 0.5 || ratio > 1 {
		t.Errorf("it expected a command after %v, and the median is %v", expected, wait)
	}
	if model.CommandTime(4, 60) >= expected || model.CommandTime(40, 1) <= expected ||
		models()[Template].CommandTime(4, 1) != 0 {
		t.Error("the time does not follow the rate and the targets, or a template claims to know it")
	}
}
