package paradigm

import (
	"math/rand/v2"
	"slices"
	"strings"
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
	Seed   uint64 // for the order of a P300 matrix's flashes
}

// Phase is a part of a run in which the task stays the same.
type Phase struct {
	// Duration is the phase's length, or Bits is, when that is not 0. With neither it never ends.
	Duration time.Duration
	Bits     int
	// Flicker makes the phase a trial, and Feedback lets the border follow the decoder.
	Flicker, Feedback bool
	Alone, Cue, Text  string // as in [Scene]
	Centred           bool
	// MayEnd marks where a calibration can be ended early: in a code's flicker, or after a whole round.
	MayEnd bool
}

// Calibration returns the run that a model is trained on. For c-VEP the reference target flickers
// alone. The other paradigms have cued trials.
func Calibration(layout *Layout, timing Timing) Run {
	instruction := Phase{
		Duration: timing.Instruction,
		Text:     "Calibration\nKeep looking at the target with the green border.",
	}
	if layout.Paradigm != CVEP {
		round := 1
		timing.Selects = true
		if layout.Paradigm == SSVEP {
			round = len(layout.Targets)
		} else {
			instruction.Text = "Calibration\nCount the flashes of the target with the green border."
		}
		cues := shuffled(layout, timing.Cycles*round, 0)
		if ids, canType := layout.Spell("THEQUICKBROWN"); layout.Paradigm == P300 && canType {
			copy(cues, ids) // as in Brunner et al. 2011
		}
		phases := []Phase{instruction, {Duration: timing.Settle - timing.Instruction}}
		trials := cued(layout, timing, cues)
		for rest := 2 * round; rest < len(trials); rest += 2 * round {
			trials[rest].MayEnd = true
		}
		return Run{Name: Calibrate, Phases: withoutEmpty(append(phases, trials...)...)}
	}
	k, _ := layout.Find(layout.Reference)
	reference := &layout.Targets[k]
	settle := Phase{Alone: reference.ID, Cue: reference.ID, Centred: timing.Centred}
	flicker := settle
	instruction.Alone, instruction.Cue, instruction.Centred = reference.ID, reference.ID, timing.Centred
	settle.Duration = timing.Settle - timing.Instruction
	flicker.Flicker, flicker.MayEnd, flicker.Bits = true, true, timing.Cycles*len(reference.Code)
	return Run{Name: Calibrate, Phases: withoutEmpty(instruction, settle, flicker)}
}

// Evaluation returns the run of cued trials. The seed shuffles the cues, and no target comes again
// before every other has had its turn.
func Evaluation(layout *Layout, timing Timing, seed uint64) Run {
	instruction := Phase{
		Duration: timing.Instruction,
		Text:     "Evaluation\nEach time, look at the target with the green border.",
	}
	if layout.Paradigm == P300 {
		instruction.Text = "Evaluation\nEach time, count the flashes of the target with the green border."
	}
	cues := shuffled(layout, timing.Trials, seed)
	text, _ := layout.Spell(timing.Copy) // a session checks the text, and cues again after a mistake
	copy(cues, text)
	phases := append([]Phase{instruction}, cued(layout, timing, cues)...)
	if timing.Selects {
		phases = append(phases, Phase{Duration: timing.Rest})
		for i := range phases {
			phases[i].Feedback = !phases[i].Flicker
		}
	} else if timing.Idle > 0 {
		instruction.Text = "Rest\nLook at the video, and not at a target."
		phases = append(phases, Phase{Duration: timing.Rest}, instruction,
			Phase{Duration: timing.Idle, Flicker: true, Cue: Idle})
	}
	return Run{Name: Evaluate, Phases: withoutEmpty(phases...), Seed: seed + 1}
}

func shuffled(layout *Layout, count int, seed uint64) (ids []string) {
	for random := rand.New(rand.NewPCG(seed, 0)); len(ids) < count; {
		for _, k := range random.Perm(len(layout.Targets)) {
			ids = append(ids, layout.Targets[k].ID)
		}
	}
	return ids[:count]
}

// cued returns a rest and a trial for each cue. Unless the timing selects, the cue comes with the
// flicker, so that latency includes finding the target, as in Kapeller et al. 2014.
func cued(layout *Layout, timing Timing, cues []string) (phases []Phase) {
	for _, cue := range cues {
		rest := Phase{Duration: timing.Rest}
		if timing.Selects {
			rest.Cue = cue
		}
		phases = append(phases, rest, Phase{
			Duration: timing.Flicker, Bits: timing.Sequences * layout.CycleBits(), Flicker: true, Cue: cue,
		})
	}
	return phases
}

// Spell returns the ids of the targets that type a text, if the layout has them all.
func (l *Layout) Spell(text string) (ids []string, canType bool) {
	for _, letter := range text {
		k := slices.IndexFunc(l.Targets, func(t Target) bool {
			return (t.Key == "" || t.Key == Letter) && strings.EqualFold(t.Typed(), string(letter)) ||
				t.Key == Space && letter == ' '
		})
		if k < 0 {
			return nil, false
		}
		ids = append(ids, l.Targets[k].ID)
	}
	return ids, true
}

// FreeRun returns the run in which all targets flicker and the border follows the decoder. With a
// flicker of 0 it never ends.
func FreeRun(timing Timing, flicker time.Duration) Run {
	instruction := withoutEmpty(Phase{
		Duration: timing.Instruction,
		Text:     "Free run\nLook at a target to choose it. Look away to rest.",
	})
	return Run{
		Name: Free, Phases: append(instruction, Phase{Duration: flicker, Flicker: true, Feedback: true}),
	}
}

func withoutEmpty(phases ...Phase) []Phase {
	return slices.DeleteFunc(phases, func(p Phase) bool { return p.Duration <= 0 && p.Bits <= 0 })
}
