package cli

import "fovea/paradigm"

type protocolFlags struct {
	Protocol []string `required:"" enum:"calibrate,evaluate,free" placeholder:"RUN" help:"Any of: ${enum}."`
	Preset   string   `enum:"quick,paper" default:"quick" help:"The runs' lengths: quick, or the paper's."`
	Cycles   uint16   `placeholder:"N" help:"Cycles of the code in calibration, in place of the preset's."`
	Trials   uint16   `placeholder:"N" help:"Trials in evaluation, in place of the preset's."`
}

func (f *protocolFlags) check() error {
	if len(f.Protocol) == 0 {
		return wrongCallf("--protocol is empty: name any of calibrate, evaluate and free")
	}
	return nil
}

func (f *protocolFlags) timing() paradigm.Timing {
	timing := paradigm.QuickTiming()
	if f.Preset == "paper" {
		timing = paradigm.PaperTiming()
	}
	if f.Cycles > 0 {
		timing.Cycles = int(f.Cycles)
	}
	if f.Trials > 0 {
		timing.Trials = int(f.Trials)
	}
	return timing
}
