package control

import (
	"strings"
	"testing"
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
