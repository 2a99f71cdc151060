package decode

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/paradigm"
)

var learnersLabels = []string{"left", "forward", "backward", "right", "forward", "left"}

func learnersWorld() *world {
	var watched [][]string
	for _, id := range learnersLabels {
		watched = append(watched, look(id))
	}
	w := newWorld(3, 5, watched...)
	for i := range w.frames {
		w.frames[i].Watched = ""
	}
	return w
}

func (w *world) learn(size int, frameLead time.Duration) []Decision {
	return w.stream(w.novice(Rule{Mode: Select}), size, frameLead)
}

func TestALearnerNeedsNoModelAndNoLaterSample(t *testing.T) {
	made := learnersWorld().learn(8, 0)
	if !slices.Equal(targets(made), learnersLabels) {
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
	cut := learnersWorld().lose(func(i int) bool { return i > 20*testRate }).learn(101, time.Second)
	if !slices.Equal(cut[:3], made[:3]) {
		t.Errorf("the first choices were %v, and without the later signal %v", made[:3], cut)
	}
}

func TestALearnerIsNotConfidentOfNoise(t *testing.T) {
	w := newWorld(5, 4, slices.Repeat([][]string{look(paradigm.Idle)}, 10)...)
	for _, d := range w.learn(8, 0) {
		if d.Confidence > 0.6 {
			t.Errorf("with no response it decided %v", d)
		}
	}
}

func TestALearnerCopesWithBadChannelsAndGaps(t *testing.T) {
	w := learnersWorld().spoil(0, 99, func(row []float32, _ float64) { row[4] = 0 }).
		spoil(8, 8.2, func(row []float32, _ float64) { row[0] += 5000 }).
		lose(func(i int) bool { return i > 14*testRate && i < 15*testRate })
	if made := w.learn(8, 0); !slices.Equal(targets(made), learnersLabels) {
		t.Errorf("it chose %v", made)
	}
	flat := learnersWorld().spoil(0, 99, func(row []float32, _ float64) { clear(row) })
	if made := flat.learn(8, 0); len(made) > 0 {
		t.Errorf("with no signal it chose %v", made)
	}
}

func TestALearnerRefusesWhatItCannotTellApart(t *testing.T) {
	for name, want := range map[string]string{"bin32": "share a code", "ssvep": "only c-VEP"} {
		_, err := NewDecoder(nil, fourTrials().info, must(paradigm.BuiltIn(name)), Rule{Mode: Select})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
