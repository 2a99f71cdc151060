package paradigm

import (
	"math/rand/v2"
	"time"
)

// The names of the runs.
const (
	Calibrate = "calibrate"
	Evaluate  = "evaluate"
	Free      = "free"
)

// Run is one thing that the participant is asked to do, from its instruction to its end.
type Run struct {
	Name   string
	Phases []Phase
}

// Phase is a part of a run in which the task stays the same.
type Phase struct {
	// Duration is the phase's length, or Bits is, when that is not 0. With neither it never ends.
	Duration time.Duration
	Bits     int
	// Flicker makes the phase a trial, and Feedback lets the border follow the decoder.
	Flicker, Feedback bool
	Alone, Cue, Text  string // as in [Scene]
}

// Timing holds the lengths of the calibration and evaluation runs.
type Timing struct {
	Instruction   time.Duration // to read what comes next
	Settle        time.Duration // before the calibration's flicker, the instruction included
	Cycles        int           // of the code, in calibration
	Trials        int           // in evaluation
	Rest, Flicker time.Duration // in each of those trials
}

// PaperTiming returns the timing of Kapeller et al. 2014.
func PaperTiming() Timing {
	return Timing{
		Instruction: 4 * time.Second, Settle: 10 * time.Second, Cycles: 200,
		Trials: 20, Rest: 3 * time.Second, Flicker: 7 * time.Second,
	}
}

// QuickTiming returns a timing that takes under a third as long as the paper's.
func QuickTiming() Timing {
	return Timing{
		Instruction: 4 * time.Second, Settle: 6 * time.Second, Cycles: 50,
		Trials: 12, Rest: 1500 * time.Millisecond, Flicker: 4 * time.Second,
	}
}

// Calibration returns the run in which the first target flickers alone.
func Calibration(layout *Layout, timing Timing) Run {
	first := &layout.Targets[0]
	alone := Phase{Alone: first.ID, Cue: first.ID}
	instruction, settle, flicker := alone, alone, alone
	instruction.Duration = timing.Instruction
	instruction.Text = "Calibration\nKeep looking at the target with the green border."
	settle.Duration = timing.Settle - timing.Instruction
	flicker.Flicker, flicker.Bits = true, timing.Cycles*len(first.Code)
	return Run{Calibrate, withoutEmpty(instruction, settle, flicker)}
}

// Evaluation returns the run of cued trials without feedback. The seed shuffles the cues, and no
// target comes again before every other has had its turn.
func Evaluation(layout *Layout, timing Timing, seed uint64) Run {
	phases := []Phase{{
		Duration: timing.Instruction,
		Text:     "Evaluation\nEach time, look at the target with the green border.",
	}}
	random := rand.New(rand.NewPCG(seed, 0))
	var waiting []int
	for range timing.Trials {
		if len(waiting) == 0 {
			waiting = random.Perm(len(layout.Targets))
		}
		cue := layout.Targets[waiting[0]].ID
		waiting = waiting[1:]
		// The cue comes with the flicker, so latency includes finding the target, as in the paper.
		phases = append(phases,
			Phase{Duration: timing.Rest}, Phase{Duration: timing.Flicker, Flicker: true, Cue: cue})
	}
	return Run{Evaluate, withoutEmpty(phases...)}
}

// FreeRun returns the run in which all targets flicker and the border follows the decoder. With a
// flicker of 0 it never ends.
func FreeRun(timing Timing, flicker time.Duration) Run {
	instruction := withoutEmpty(Phase{
		Duration: timing.Instruction,
		Text:     "Free run\nLook at a target to choose it. Look away to rest.",
	})
	return Run{Free, append(instruction, Phase{Duration: flicker, Flicker: true, Feedback: true})}
}

func withoutEmpty(phases ...Phase) []Phase {
	var kept []Phase
	for _, phase := range phases {
		if phase.Duration > 0 || phase.Bits > 0 {
			kept = append(kept, phase)
		}
	}
	return kept
}
