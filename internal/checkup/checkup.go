package checkup

import (
	"fmt"
	"slices"
)

// Verdict says whether a finding stands in the way of a session.
type Verdict string

// The verdicts.
const (
	OK   Verdict = "ok"
	Warn Verdict = "warn"
	Fail Verdict = "fail"
)

// Finding is the result of one test.
type Finding struct {
	Name    string  `json:"name"`
	Verdict Verdict `json:"verdict"`
	Result  string  `json:"result"`
	Remedy  string  `json:"remedy,omitempty"`
}

// Measurements holds what was measured. A part that was not tested is nil.
type Measurements struct {
	Display   *Display
	Signal    *Signal
	Alignment *Alignment
}

// Findings judges the measurements.
func (m Measurements) Findings() []Finding {
	var findings []Finding
	if m.Display != nil {
		findings = append(findings, m.Display.findings()...)
	}
	if m.Signal != nil {
		findings = append(findings, m.Signal.findings()...)
	}
	if m.Alignment != nil {
		findings = append(findings, m.Alignment.findings()...)
	}
	return findings
}

// Passes reports whether no finding fails.
func Passes(findings []Finding) bool {
	return !slices.ContainsFunc(findings, func(f Finding) bool { return f.Verdict == Fail })
}

// grade judges a value for which less is better.
func grade[T ~int64 | ~float64](value, warnAbove, failAbove T) Verdict {
	switch {
	case value > failAbove:
		return Fail
	case value > warnAbove:
		return Warn
	}
	return OK
}

// find makes a finding, whose remedy is kept only if one is needed.
func find(name string, verdict Verdict, remedy, format string, values ...any) Finding {
	if verdict == OK {
		remedy = ""
	}
	return Finding{name, verdict, fmt.Sprintf(format, values...), remedy}
}
