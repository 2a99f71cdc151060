package decode

import (
	"slices"
	"testing"
	"time"

	"fovea/paradigm"
)

func TestAllowingFalseCommandsMakesCommandsQuickerFromThenOn(t *testing.T) {
	w, model := fourTrials(), models()[Whitened]
	strict := w.decode(model, continuous())
	loose := w.decode(model, Rule{Mode: Continuous, FalseCommandsAnHour: 600})
	decoder := must(NewDecoder(model, w.info, w.layout, continuous()))
	if err := decoder.SetFalseCommands(14500*time.Millisecond, 600); err != nil {
		t.Fatal(err)
	}
	got := w.stream(decoder, 8, 0)
	if len(strict) != 8 || len(loose) < 8 || loose[0].Time >= strict[0].Time {
		t.Fatalf("strict %v, loose %v", strict, loose)
	}
	late := slices.DeleteFunc(loose, func(d Decision) bool { return d.Time < 14500*time.Millisecond })
	isAlike := func(a, b Decision) bool { return a.Target == b.Target && (a.Time-b.Time).Abs() < 2e7 }
	if !slices.EqualFunc(got, append(strict[:4], late...), isAlike) {
		t.Errorf("got %v", got)
	}
}

func TestEvidenceRisesForTheWatchedTarget(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		w := newWorld(13, 8, look("backward"))
		decoder, means := must(NewDecoder(model, w.info, w.layout, continuous())), make([]float64, 4)
		for _, frame := range w.frames {
			decoder.AddFrame(frame)
		}
		for _, block := range w.blocks(testRate)[:9] {
			decoder.AddBlock(block)
			for k, evidence := range decoder.AppendEvidence(nil) {
				means[k] += evidence / 8
			}
		}
		if means[2] < 0.7 || means[2] > 1 || max(means[0], means[1], means[3]) > 0.2 {
			t.Errorf("got %v", means)
		}
	})
}

func TestAPriorSpeedsItsTargetAndPutsNoneOutOfReach(t *testing.T) {
	w := fourTrials()
	even := w.decode(models()[Whitened], continuous())
	decoder := must(NewDecoder(models()[Whitened], w.info, w.layout, continuous()))
	if decoder.SetPriors(0, []float64{1, -1, 1, 1}) == nil ||
		decoder.SetPriors(0, []float64{1, 1, 1, 97}) != nil {
		t.Fatal("the priors are not checked")
	}
	got := w.stream(decoder, 8, 0)
	if !slices.Equal(targets(got), targets(even)) || got[0].Time >= even[0].Time ||
		got[2].Time <= even[2].Time {
		t.Errorf("got %v, and with even priors %v", got, even)
	}
}

func TestInASpellerAHeldGazeDoesNotRepeatTheKey(t *testing.T) {
	// The gaze slips off for a moment, again and again.
	gaze := slices.Repeat(look("left", "left", "left", "left", "left", "left", paradigm.Idle), 8)
	w := newWorld(14, 28, gaze)
	asCommands := len(w.decode(models()[Whitened], continuous()))
	w.layout.Targets[0].Key = paradigm.Backspace
	if got := w.decode(models()[Whitened], continuous()); len(got) != 2 || asCommands <= 2 {
		t.Errorf("got %v, and %d decisions as commands", got, asCommands)
	}
}

func TestATargetWithNoPriorCannotBeChosen(t *testing.T) {
	w := fourTrials()
	decoder := must(NewDecoder(models()[Whitened], w.info, w.layout, continuous()))
	even := targets(w.decode(models()[Whitened], continuous()))
	if err := decoder.SetPriors(0, []float64{1, 0, 1, 1}); err != nil {
		t.Fatal(err)
	}
	at := slices.Index(even, w.layout.Targets[1].ID)
	if got := targets(w.stream(decoder, 8, 0)); !slices.Equal(got, slices.Delete(even, at, at+2)) {
		t.Errorf("got %v", got)
	}
}
