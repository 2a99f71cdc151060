package figures

import (
	"fmt"
	"strings"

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

// MethodName says whose decoder a method is.
func MethodName(m decode.Method) string {
	if m == decode.Whitened {
		return "the default decoder (whitened)"
	}
	return "the paper's decoder (" + string(m) + ")"
}

// Percent words a share.
func Percent(share float64) string {
	return strings.TrimSuffix(fmt.Sprintf("%.1f", 100*share), ".0") + "\u00a0%"
}

// Seconds words a short time.
func Seconds(seconds float64) string { return fmt.Sprintf("%.2f\u00a0s", seconds) }

// Length words a long time.
func Length(seconds float64) string {
	if seconds < 120 {
		return fmt.Sprintf("%.0f\u00a0s", seconds)
	}
	whole := int(seconds + 0.5)
	if minutes := (whole + 30) / 60; minutes >= 120 {
		return fmt.Sprintf("%d\u00a0h %d\u00a0min", minutes/60, minutes%60)
	}
	return fmt.Sprintf("%d\u00a0min %d\u00a0s", whole/60, whole%60)
}

// Counted words a number of things.
func Counted(count int, thing string) string {
	switch count {
	case 0:
		return "no " + thing + "s"
	case 1:
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", count, thing)
}

func wasOrWere(count int, thing string) string {
	if count == 1 {
		return "was " + Counted(count, thing)
	}
	return "were " + Counted(count, thing)
}

func listed(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Hourly gives a rate to two digits or as a whole number.
func Hourly(rate float64) string {
	if rate >= 10 {
		return fmt.Sprintf("%.0f", rate)
	}
	return fmt.Sprintf("%.2g", rate)
}
