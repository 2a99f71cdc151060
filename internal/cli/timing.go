package cli

import (
	"cmp"
	"fmt"
	"time"

	"fovea/internal/textfile"
	"fovea/paradigm"
)

type timingFlags struct {
	Preset    string  `enum:"auto,quick,paper" default:"auto" help:"The runs' lengths: ${enum}. With auto a live calibration ends itself."`
	Cycles    uint16  `placeholder:"N" help:"A fixed calibration's cycles, SSVEP trials a target or P300 letters."`
	Trials    uint16  `placeholder:"N" help:"Trials in evaluation, in place of the preset's."`
	Sequences uint16  `placeholder:"N" help:"Each trial's length, in P300 sequences or cycles."`
	Pause     seconds `placeholder:"S" help:"The rest between trials."`
	Idle      seconds `placeholder:"S" help:"End an evaluation with a rest this long, to count false commands."`
	Copy      string  `placeholder:"TEXT" help:"Evaluate by spelling this text, with backspace."`
}

// timingOf returns the lengths for a preset, or for no name those of the flag's.
func (f *timingFlags) timingOf(layout *paradigm.Layout, preset string) paradigm.Timing {
	timing := layout.AutoTiming()
	switch cmp.Or(preset, f.Preset) {
	case "quick":
		timing = layout.QuickTiming()
	case "paper":
		timing = layout.PaperTiming()
	}
	if f.Cycles != 0 {
		timing.Cycles, timing.MaxCycles = int(f.Cycles), 0
	}
	override(&timing.Sequences, int(f.Sequences))
	override(&timing.Rest, time.Duration(f.Pause))
	override(&timing.Idle, time.Duration(f.Idle))
	if f.Copy != "" {
		timing.Copy, timing.Trials, timing.Selects = f.Copy, 3*len(f.Copy), true
	}
	override(&timing.Trials, int(f.Trials))
	return timing
}

// seconds is a flag's length of time. It is 0 only when the flag is left out.
type seconds time.Duration

func (s *seconds) UnmarshalText(text []byte) error {
	const most = 1e7
	value, err := textfile.Number(string(text))
	if err != nil || value < 0.001 || value > most {
		return fmt.Errorf("%.40q is not a number of seconds from 0.001 to %.0f", text, most)
	}
	*s = seconds(time.Duration(value*1e9 + 0.5))
	return nil
}
