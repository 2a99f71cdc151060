package report

import (
	"fovea/decode"
	"fovea/paradigm"
)

// HasCode reports whether the words and figures of c-VEP apply, as they do if no layout is known.
func (r *Report) HasCode() bool { return r.Paradigm != paradigm.SSVEP && r.Paradigm != paradigm.P300 }

// Stimulus names what the participant responded to.
func (r *Report) Stimulus() string {
	if r.Paradigm == paradigm.P300 {
		return "flashes"
	}
	return "flicker"
}

// IsFiltered reports whether the model's response is that of one spatially filtered signal.
func (m Model) IsFiltered() bool {
	return m.Method == decode.Template || m.Method == decode.Correlation
}

// Selects reports whether each trial was one choice.
func (e Evaluation) Selects() bool { return e.Mode == decode.Select }

func (e Evaluation) paperMethod() decode.Method {
	if e.Decoders[0].Method == decode.Whitened {
		return e.Decoders[1].Method
	}
	return e.Decoders[0].Method
}

// Paper names where the paper's decoder was published.
func (e Evaluation) Paper() string {
	return map[decode.Method]string{
		decode.Template:      "Kapeller et al. 2014",
		decode.Correlation:   "Bin et al. 2011 and Grigoryan et al. 2019",
		decode.MinimumEnergy: "Kapeller et al. 2013",
		decode.Stepwise:      "Brunner et al. 2011",
	}[e.paperMethod()]
}

// ZeroClassName is the paper's word for what keeps a decoder idle.
func (e Evaluation) ZeroClassName() string {
	if e.paperMethod() == decode.Correlation {
		return "threshold"
	}
	return "zero class"
}

func methodName(m decode.Method) string {
	if m == decode.Whitened {
		return "the default decoder (whitened)"
	}
	return "the paper's decoder (" + string(m) + ")"
}
