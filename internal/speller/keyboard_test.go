package speller

import (
	"strings"
	"testing"
)

// pressAnywhere turns to the page of each key.
func pressAnywhere(t *testing.T, s *Speller, ids string) {
	t.Helper()
	for id := range strings.FieldsSeq(ids) {
		for _, page := range s.pages {
			if _, isHere := s.layout.Find(id); !isHere {
				s.Turn(page)
			}
		}
		if _, isHere := s.layout.Find(id); !isHere {
			t.Fatalf("no page has %s", id)
		}
		s.Press(id)
	}
}

func TestAKeyboardTypesWhatIsChosenAndNoMore(t *testing.T) {
	home, v := builtIn(t, "home"), NewVocabulary()
	for ids, want := range map[string]string{
		"a at b full-stop d e slash":     "a@b.de/",
		"i space space":                  "i  ",
		"a full-stop space b":            "a. B",
		"a space comma":                  "a, ",
		"a comma space backspace":        "a,",
		"z capital o e diaeresis":        "Zoë",
		"e acute grave capital":          "È",
		"c cedilla n tilde u circumflex": "çñû",
		"q acute digit-1 acute capital":  "q1",
		"z o e space capital":            "Zoe ",
		"a capital capital":              "a",
		"e acute undo":                   "e",
		"a enter":                        "a",
	} {
		s := NewKeyboard(home, v)
		if pressAnywhere(t, s, ids); s.Text() != want {
			t.Errorf("%s: got %q, want %q", ids, s.Text(), want)
		}
		s.Resume("")
	}
}

func TestAnAccentsKeyShowsWhatItWouldMake(t *testing.T) {
	s := NewKeyboard(builtIn(t, "home"), nil)
	pressAnywhere(t, s, "e")
	s.Turn(s.pages[1])
	tilde, _ := s.layout.Find("tilde")
	if got := labelOf(s, "diaeresis"); got != "ë" || !s.IsLive(tilde) {
		t.Errorf("after e it shows %q", got)
	}
	pressAnywhere(t, s, "digit-1")
	if got := labelOf(s, "diaeresis"); got != "¨" || s.IsLive(tilde) {
		t.Errorf("after a digit it shows %q", got)
	}
}

func TestTheTypistFindsAccentsAndCapitalsOnOtherPages(t *testing.T) {
	const text = "Élodie's café is at No. 12, Zoë!"
	s := NewKeyboard(builtIn(t, "home"), NewVocabulary())
	typist, err := NewTypist(s, text)
	check(t, err)
	for presses := 0; presses < 2*len(text); presses++ {
		if id, isDone := typist.Next(s); !isDone {
			pressAnywhere(t, s, id)
		}
	}
	if got := strings.TrimSpace(s.Text()); got != text {
		t.Errorf("wrote %q", got)
	}
}
