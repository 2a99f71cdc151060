package decode

import (
	"math"
	"slices"
	"testing"
	"time"

	"fovea/paradigm"
)

func allRules() []Rule { return []Rule{windows(), {Mode: Select}, continuous()} }

func TestCalibratingOnOneTargetServesTheOthers(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		w := fourTrials()
		decisions := w.decode(model, windows())
		if got := w.accuracy(decisions); got < 0.95 || len(decisions) != 4*20 {
			t.Errorf("%.2f of %d decisions are right", got, len(decisions))
		}
		chosen := targets(w.decode(model, Rule{Mode: Select}))
		if !slices.Equal(chosen, look("left", "forward", "backward", "right")) {
			t.Errorf("selected %v", chosen)
		}
		for i := range w.frames {
			w.frames[i].Watched = "left"
		}
		if again := w.decode(model, windows()); !slices.Equal(again, decisions) {
			t.Error("the decisions depend on the labels")
		}
		if got := w.accuracy(decisions); math.Abs(got-0.25) > 0.05 {
			t.Errorf("%.2f match labels that say nothing", got)
		}
	})
}

func TestContinuousFollowsTheGazeAndLetsGo(t *testing.T) {
	w := newWorld(3, 20, look(paradigm.Idle, "left", "right", paradigm.Idle, "forward"))
	var commands []Decision
	decisions := w.decode(models()[Whitened], continuous())
	for i, d := range decisions {
		// Between two targets there may be a moment of idle.
		if d.Target != paradigm.Idle || i+1 == len(decisions) ||
			decisions[i+1].Time-d.Time > 2*time.Second {
			commands = append(commands, d)
		}
	}
	if !slices.Equal(targets(commands), look("left", "right", paradigm.Idle, "forward", paradigm.Idle)) {
		t.Fatalf("got %v", decisions)
	}
	for i, d := range commands {
		if delay := d.Time.Seconds() - float64(5+4*i); delay < 0 || delay > 1.5 {
			t.Errorf("%v came %.2f s after the gaze moved", d, delay)
		}
	}
}

func TestTheZeroClassRejectsMostOfRest(t *testing.T) {
	w, active := newWorld(4, 200, look(paradigm.Idle)), 0.0
	decisions := w.decode(models()[Template], continuous())
	for i, d := range decisions {
		if d.Target != paradigm.Idle {
			active += (decisions[i+1].Time - d.Time).Seconds()
		}
	}
	if active > 0.1*200 {
		t.Errorf("a command stood for %.0f s of 200", active)
	}
	got := targets(newWorld(5, 10, look("left")).decode(models()[Template], continuous()))
	if len(got) == 0 || got[0] != "left" {
		t.Errorf("got %v while left was watched", got)
	}
}

func TestDecisionsDependNeitherOnBlockSizeNorOnWhenFramesCome(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		w := fourTrials()
		for _, rule := range allRules() {
			want := w.decode(model, rule)
			for size, lead := range map[int]time.Duration{1: time.Hour, 7: -2 * time.Second, 500: 0} {
				got := w.stream(must(NewDecoder(model, w.info, w.layout, rule)), size, lead)
				if len(want) == 0 || !slices.Equal(got, want) {
					t.Errorf("%s, blocks of %d: got %v, want %v", rule.Mode, size, got, want)
				}
			}
		}
	})
}

func TestNoDecisionDependsOnALaterSample(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		for _, rule := range allRules() {
			whole := fourTrials().decode(model, rule)
			for i := 0; i < len(whole); i += 1 + len(whole)/5 {
				after := whole[i].Time.Seconds() + 1e-6
				changed := fourTrials().spoil(after, 100, func(row []float32, s float64) {
					row[0] += float32(50 * math.Sin(90*s))
				}).decode(model, rule)
				if len(changed) <= i || !slices.Equal(changed[:i+1], whole[:i+1]) {
					t.Errorf("%s: %v changed with the samples after it", rule.Mode, whole[i])
				}
			}
		}
	})
}

func TestStreamingAllocatesNothing(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		w := newWorld(6, 60, look("left"))
		decoder := must(NewDecoder(model, w.info, w.layout, continuous()))
		blocks, frames := w.blocks(64), w.frames
		tenSeconds := func() {
			for range 40 {
				for _, frame := range frames[:15] {
					decoder.AddFrame(frame)
				}
				decoder.AddBlock(blocks[0])
				blocks, frames = blocks[1:], frames[15:]
			}
		}
		if got := testing.AllocsPerRun(4, tenSeconds); got != 0 {
			t.Errorf("%v allocations in ten seconds", got)
		}
	})
}
