package checkup

import (
	"slices"
	"strings"
	"testing"

	"fovea/internal/awake"
	"fovea/internal/blank"
)

func TestTheDisplaysFindingsNameTheTimingAndWhatStaysAwake(t *testing.T) {
	server := []string{"the X server"}
	for _, c := range []struct {
		display Display
		verdict Verdict
		result  string
	}{
		{Display{Timing: "DWM"}, OK, "by the driver (DWM)"},
		{Display{Timing: blank.BySwaps}, OK, "the driver offers no times"},
		{Display{Timing: blank.BySwaps, RejectedTiming: "DWM"}, Warn, "(DWM) are implausible"},
		{Display{IsWayland: true}, Warn, "XWayland"},
		{Display{IsDesktop: true}, OK, "no compositor"},
		{Display{IsDesktop: true, IsComposited: true}, Warn, "by a compositor"},
		{Display{IsDesktop: true, IsComposited: true, HasPhotodiode: true}, OK, "in the photodiode's"},
		{Display{Awake: &awake.Inhibitor{Screen: server}}, Warn, "by the X server; computer: no"},
		{Display{Awake: &awake.Inhibitor{Screen: server, Computer: []string{"logind"}}}, OK, "by logind"},
	} {
		c.display.RefreshHz = 60
		findings := Measurements{Display: &c.display}.Findings()
		if !slices.ContainsFunc(findings, func(f Finding) bool {
			return f.Verdict == c.verdict && strings.Contains(f.Result, c.result)
		}) {
			t.Errorf("no %q in %+v", c.result, findings)
		}
	}
}
