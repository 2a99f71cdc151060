package checkup

import (
	"fmt"
	"math"
	"time"

	"fovea/acquisition"
	"fovea/internal/quality"
)

// Signal is how the amplifier behaved.
type Signal struct {
	Info acquisition.Info
	Flow quality.Flow
	quality.Assessment
	// Silence is how old the newest sample was at the end.
	Silence time.Duration
}

const maxSilence = 2 * time.Second

func (s *Signal) findings() []Finding {
	device := s.Info.Device
	if s.Info.Simulated {
		device += ", simulated"
	}
	if s.Flow.RateHz() == 0 || s.Silence > maxSilence {
		return []Finding{find("Amplifier", Fail, "Check that it is switched on, charged and connected.",
			"%s: no samples come", device)}
	}
	findings := []Finding{find("Amplifier", OK, "", "%s, %d channels", device, len(s.Info.Channels))}
	for _, warning := range s.Info.Warnings {
		findings = append(findings, find("Amplifier set-up", Warn, warning, "could be better"))
	}
	off := s.Flow.RateHz()/s.Info.RateHz - 1
	lost := float64(s.Flow.Lost) / float64(s.Flow.Lost+s.Flow.Samples)
	delivery := grade(s.Flow.Pause, 100*time.Millisecond, math.MaxInt64)
	if s.Flow.IsBursty() {
		delivery = Fail
	}
	findings = append(findings,
		find("Sampling rate", grade(math.Abs(off), 0.005, 0.02),
			"Check that the rate set in the amplifier's software is the one that it announces.",
			"%.2f Hz, against a nominal %g", s.Flow.RateHz(), s.Info.RateHz),
		find("Lost samples", grade(lost, 0.001, 0.05), quality.LossRemedy,
			"%d (%.1f %%)", s.Flow.Lost, 100*lost),
		find("Delivery", delivery, quality.BurstRemedy+fmt.Sprintf(" Pauses over %v keep a robot from "+
			"being driven.", quality.MaxPause), "samples wait up to %.0f ms", ms(s.Flow.Pause)),
	)
	return append(findings, s.channelFindings()...)
}

func (s *Signal) channelFindings() []Finding {
	mains := find("Mains", OK, "", "none stands out")
	if s.MainsHz != 0 {
		mains.Result = fmt.Sprintf("%d Hz, which is filtered out", s.MainsHz)
	}
	var each []Finding
	good := 0
	for _, c := range s.Channels {
		finding := find("  "+c.Name, OK, "", "%.1f µV", c.Size)
		if s.MainsHz != 0 {
			finding.Result += fmt.Sprintf(", hum %.1f µV", c.Mains)
		}
		if c.Problem == "" {
			good++
		} else {
			finding.Verdict, finding.Remedy = Warn, c.Problem.Remedy()
			finding.Result = fmt.Sprintf("%s: %s", c.Problem, finding.Result)
		}
		each = append(each, finding)
	}
	reference := ""
	if s.IsAverage {
		reference = ", referenced to their average"
	}
	badShare := 1 - float64(good)/float64(max(1, len(s.Channels)))
	all := find("Channels", grade(badShare, 0.25, 0.5), "When many are bad, check the reference and "+
		"the ground first.", "%d of %d look good%s", good, len(s.Channels), reference)
	return append([]Finding{mains, all}, each...)
}
