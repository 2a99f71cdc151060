package cli

import (
	"cmp"

	"fovea/paradigm"
)

type timingFlags struct {
	Preset string `enum:"quick,paper" default:"quick" help:"The runs' lengths: quick, or the paper's."`
	Cycles uint16 `placeholder:"N" help:"Cycles of the code in calibration, in place of the preset's."`
	Trials uint16 `placeholder:"N" help:"Trials in evaluation, in place of the preset's."`
}

// timingOf returns the lengths for a preset, or for no name those of the flag's.
func (f *timingFlags) timingOf(preset string) paradigm.Timing {
	timing := paradigm.QuickTiming()
	if cmp.Or(preset, f.Preset) == "paper" {
		timing = paradigm.PaperTiming()
	}
	override(&timing.Cycles, int(f.Cycles))
	override(&timing.Trials, int(f.Trials))
	return timing
}
