package paradigm

import (
	"slices"
	"time"
)

// Study names the paper whose runs a layout belongs to.
type Study string

// The studies. A layout that names none belongs to the first of its paradigm.
const (
	Kapeller2014  Study = "kapeller-2014"
	Kapeller2013  Study = "kapeller-2013"
	Brunner2011   Study = "brunner-2011"
	Bin2011       Study = "bin-2011"
	Grigoryan2019 Study = "grigoryan-2019"
)

// Timing holds the lengths of the calibration and evaluation runs.
type Timing struct {
	Instruction time.Duration // to read what comes next
	Settle      time.Duration // before the calibration's flicker, the instruction included
	// Cycles is a calibration's length: in cycles of the code, or for SSVEP in trials of each target, or
	// for P300 in characters.
	Cycles int
	// MaxCycles, unless 0, lets a session end a calibration of the default method by its accuracy so
	// far, after at most this length. Any other has Cycles.
	MaxCycles     int
	Centred       bool          // whether a c-VEP calibration moves its target to the middle
	Trials        int           // in evaluation
	Rest, Flicker time.Duration // in each trial
	// Sequences, unless 0, is a trial's length in cycles, in place of Flicker.
	Sequences int
	// Selects makes each trial of an evaluation a choice: its cue comes in the rest before it, and the
	// choice is shown in the rest after it. With StopsEarly the trial ends as soon as the choice is sure.
	Selects, StopsEarly bool
	// Idle is the flicker with no target watched that ends an evaluation, unless it selects. False
	// commands are counted in it.
	Idle time.Duration
	// Copy, unless empty, is a text for the evaluation to spell, with wrong letters backspaced.
	Copy string
}

const instructionTime = 4 * time.Second

// PaperTiming returns the timing of the layout's study.
func (l *Layout) PaperTiming() Timing {
	t := Timing{ // Kapeller et al. 2014
		Instruction: instructionTime, Settle: 10 * time.Second, Cycles: 200,
		Trials: 20, Rest: 3 * time.Second, Flicker: 7 * time.Second, Centred: l.hasKeys(),
	}
	switch {
	case l.Paradigm == SSVEP:
		t.Cycles = 20
	case l.Paradigm == P300:
		t.Cycles, t.Sequences, t.Selects = 13, 15, true
		t.Copy = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG"
		t.Trials = 2 * len(t.Copy)
	case l.Study == Kapeller2013:
		t.Centred = true
	case l.Study == Bin2011:
		t.Trials, t.Sequences, t.Selects = 64, 1, true
		t.Rest = time.Duration(float64(l.CycleBits()) / l.BitRate * float64(time.Second))
	case l.Study == Grigoryan2019:
		t.Cycles, t.Trials, t.Flicker, t.Selects, t.StopsEarly = 40, 32, 16*time.Second, true, true
	case len(l.Targets) > 0 && l.Targets[0].isSparse():
		t.Flicker = 6 * time.Second // few flashes make commands slower
	}
	return t
}

// hasKeys tells a layout for everyday use from one that keeps to a paper's looks.
func (l *Layout) hasKeys() bool {
	return len(l.Pages) > 0 || slices.ContainsFunc(l.Targets, func(t Target) bool {
		return t.Outline.A != 0
	})
}

// isSparse reports whether under a quarter of the target's code is light, as in a burst code.
func (t *Target) isSparse() bool {
	var light float32
	for bit := range len(t.Code) {
		light += t.Level(bit)
	}
	return 4*light < float32(len(t.Code))
}

// AutoTiming returns [Layout.QuickTiming] with a calibration that ends itself, at the latest after
// twice as long.
func (l *Layout) AutoTiming() Timing {
	t := l.QuickTiming()
	t.MaxCycles = 2 * t.Cycles
	return t
}

// QuickTiming returns a timing that suits the layout, and is short.
func (l *Layout) QuickTiming() Timing {
	t := Timing{
		Instruction: instructionTime, Settle: 6 * time.Second, Cycles: 50,
		Trials: 12, Rest: 1500 * time.Millisecond, Flicker: 4 * time.Second,
	}
	switch {
	case l.Paradigm == SSVEP:
		t.Cycles = 4
	case l.Paradigm == P300:
		t.Cycles, t.Trials, t.Sequences, t.Rest = 8, 6, 15, 2500*time.Millisecond
		t.Selects, t.StopsEarly = true, true
	case len(l.Targets) > 8:
		// Finding one of many targets takes longer than deciding on it.
		t.Flicker, t.Selects, t.StopsEarly = 6*time.Second, true, true
	}
	t.Centred = l.hasKeys()
	if l.Paradigm == CVEP && l.CycleBits() > 0 {
		const seconds = 52.5
		t.Cycles = max(5, int(seconds*l.BitRate/float64(l.CycleBits())+0.5))
	}
	return t
}
