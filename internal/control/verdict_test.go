package control

import (
	"strings"
	"testing"

	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
)

func TestManyLateFramesSpoilAGoodVerdict(t *testing.T) {
	v := Verdict{Grade: good}
	if v.allowForLate(2, 100); v.Grade != good || v.Advice != "" {
		t.Errorf("with 2 %% late: %+v", v)
	}
	if v.allowForLate(56, 100); v.Grade != fair || !strings.Contains(v.Advice, "56 %") {
		t.Errorf("with 56 %% late: %+v", v)
	}
}

func TestAfterAPoorCalibrationTheOperatorIsToldWhatWouldBeQuicker(t *testing.T) {
	slow.Test(t)
	serve(t, t.TempDir(), func(s served) {
		chosen := setup.Setup{Source: "sim:good,pickup=2", Headless: true, Video: "none"}
		chosen.UseLayout("speller", builtIn(t, "speller"))
		s.finish(Order{Do: Connect, Setup: &chosen})
		c := s.finish(Order{Do: Calibrate}).Calibration
		if c == nil || c.Grade == good || c.CommandSeconds < 3 || !strings.Contains(c.Advice,
			"drive-large") ||
			!strings.Contains(c.Advice, "pick up") {
			t.Errorf("got %+v", c)
		}
	})
}
