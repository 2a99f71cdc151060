package speller

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestAResumedTextIsNotWrittenTwice(t *testing.T) {
	s := New(builtIn(t, "speller"), nil)
	s.Resume("Zoë is he")
	if s.Written() != "" {
		t.Errorf("with no key pressed, %q is new", s.Written())
	}
	press(s, "backspace i m")
	if s.Text() != "Zoë is him" || s.Written() != "him" {
		t.Errorf("of %q, %q is new", s.Text(), s.Written())
	}
}

func TestALongDraftKeepsItsEndInWholeCharacters(t *testing.T) {
	for _, text := range []string{strings.Repeat("très ", 400), strings.Repeat("あ", 700)} {
		s := New(builtIn(t, "speller"), nil)
		s.Resume(text)
		if got := s.Draft(); !strings.HasSuffix(text, got) || !utf8.ValidString(got) || len(got) < 990 ||
			len(got) > 1000 || !strings.HasPrefix(text, got[:6]) {
			t.Errorf("kept %d bytes: %.20q", len(got), got)
		}
	}
}
