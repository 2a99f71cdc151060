package cli

import (
	"cmp"
	"time"

	"fovea/paradigm"
)

type timingFlags struct {
	Preset    string  `enum:"quick,paper" default:"quick" help:"The runs' lengths: quick, or the paper's."`
	Cycles    uint16  `placeholder:"N" help:"A calibration's cycles, SSVEP trials a target or P300 letters."`
	Trials    uint16  `placeholder:"N" help:"Trials in evaluation, in place of the preset's."`
	Sequences uint16  `placeholder:"N" help:"Each trial's length, in P300 sequences or cycles."`
	Pause     seconds `placeholder:"S" help:"The rest between trials."`
	Copy      string  `placeholder:"TEXT" help:"Evaluate by spelling this text, with backspace."`
}

// timingOf returns the lengths for a preset, or for no name those of the flag's.
func (f *timingFlags) timingOf(layout *paradigm.Layout, preset string) paradigm.Timing {
	timing := layout.QuickTiming()
	if cmp.Or(preset, f.Preset) == "paper" {
		timing = layout.PaperTiming()
	}
	override(&timing.Cycles, int(f.Cycles))
	override(&timing.Sequences, int(f.Sequences))
	override(&timing.Rest, time.Duration(f.Pause))
	if f.Copy != "" {
		timing.Copy, timing.Trials, timing.Selects = f.Copy, 3*len(f.Copy), true
	}
	override(&timing.Trials, int(f.Trials))
	return timing
}
