package analysis

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/decode"
)

func TestEachChangeOfHealthIsToldOnce(t *testing.T) {
	var news HealthNews
	var told []string
	notice := func(s string) { told = append(told, s) }
	alarm := func(s string) { told = append(told, "!"+s) }
	const late = 25 * time.Millisecond
	for _, h := range []decode.Health{
		{Gain: 1}, {Gain: 1, Delay: 8 * time.Millisecond}, {Gain: 1, Delay: late}, {Gain: 3, Delay: late},
		{Gain: 3, Delay: late, Fit: decode.Relearning}, {Gain: 3, Delay: late, Fit: decode.Unfit},
		{Gain: 3, Delay: late, Fit: decode.Relearnt},
	} {
		news.Follow(h, notice, alarm)
		news.Follow(h, notice, alarm)
	}
	want := []string{
		"25 ms later", "3 times as large", "learning afresh", "!The model no longer fits", "new one",
	}
	if !slices.EqualFunc(told, want, strings.Contains) {
		t.Errorf("it told %q", told)
	}
}

func TestOnlyARunThatWentWellIsKept(t *testing.T) {
	for _, c := range []struct {
		health    decode.Health
		fallbacks int
		want      string
	}{
		{decode.Health{Commands: 8, Undos: 2}, 0, ""},
		{decode.Health{Commands: 8, Fit: decode.Relearnt}, 0, ""},
		{decode.Health{Commands: 8, Undos: 3}, 0, "taken back"},
		{decode.Health{Commands: 2}, 0, "too few"},
		{decode.Health{Commands: 8}, 1, "worse"},
		{decode.Health{Commands: 8, Fit: decode.Relearning}, 0, "no longer fitted"},
	} {
		got := WhyNotKept(c.health, decode.Adaptation{Fallbacks: c.fallbacks})
		if !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
