package speller

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func builtIn(t testing.TB, name string) *paradigm.Layout {
	t.Helper()
	layout, err := paradigm.BuiltIn(name)
	check(t, err)
	return layout
}

// keyboard returns a layout with these letters, a space key and a suggestion key.
func keyboard(letters string) *paradigm.Layout {
	layout := &paradigm.Layout{Targets: []paradigm.Target{
		{ID: "space", Key: paradigm.Space}, {ID: "suggestion-1", Key: paradigm.Suggestion},
	}}
	for _, r := range letters {
		layout.Targets = append(layout.Targets, paradigm.Target{ID: string(r)})
	}
	return layout
}

// press presses the ids in a list, and returns what the last one said.
func press(s *Speller, ids string) (say string) {
	for id := range strings.FieldsSeq(ids) {
		say = s.Press(id)
	}
	return say
}

func labelOf(s *Speller, id string) string {
	return s.Writing().Labels[slices.Index(s.layout.IDs(), id)]
}

func priorOf(s *Speller, id string) float64 { return s.Priors()[slices.Index(s.layout.IDs(), id)] }

func TestKeysEditAndSpeak(t *testing.T) {
	slow.Test(t)
	for _, c := range []struct{ layout, keys, text, say string }{
		{"speller", "space comma backspace undo again idle speak", "", ""},
		{"speller", "h i space space comma a l again question o k", "Hi, all? Ok", ""},
		{"speller", "a m space i question", "Am I? ", ""},
		{"speller", "a space i space backspace n space", "A in ", ""},
		{"speller", "n o full-stop backspace w", "Now", ""},
		{"speller", "n o space full-stop undo", "No ", ""},
		{"speller", "a b c backspace backspace undo undo undo", "Ab", ""},
		{"speller", "a b pause c undo speak page pause undo", "A", ""},
		{"speller", "n o full-stop g o comma o n question speak", "No. Go, on? ", "Go, on?"},
		{"speller", "n o full-stop g o speak", "No. Go", "Go"},
		{"speller", "x page backspace space a", "X", "Yes"},
		{"speller", "x page h speak", "X", "No"},
		{"speller", "page b page a page undo b", "Ab", ""},
		{"speller", "page pause a", "", ""},
		{"speller", "t o m o suggestion-1 full-stop", "Tomorrow. ", ""},
		{"bin32", "I apostrophe M space O K X backspace", "I'm ok", ""},
		{"p300", "A space 2 full-stop 5 space M", "A 2.5 m", ""},
	} {
		s := New(builtIn(t, c.layout), NewVocabulary())
		if say := press(s, c.keys); s.Text() != c.text || say != c.say {
			t.Errorf("%s: wrote %q and said %q, want %q and %q", c.keys, s.Text(), say, c.text, c.say)
		}
	}
}

func TestWritingShowsThePageAndThePause(t *testing.T) {
	s := New(builtIn(t, "speller"), NewVocabulary())
	first := s.Writing()
	for _, c := range []struct{ keys, want string }{
		{"t o m o", "Tomo|A|Tomorrow|Phrases|Pause"},
		{"page h", "No|Yes||Letters|Pause"},
		{"page pause", "Tomo||||Resume"},
	} {
		press(s, c.keys)
		got := strings.Join([]string{s.Writing().Text, labelOf(s, "a"), labelOf(s, "suggestion-1"),
			labelOf(s, "page"), labelOf(s, "pause")}, "|")
		if got != c.want {
			t.Errorf("after %s: %q, want %q", c.keys, got, c.want)
		}
	}
	if !reflect.DeepEqual(first, New(s.layout, NewVocabulary()).Writing()) {
		t.Error("an earlier Writing changed")
	}
}

func TestAWordIsLearntAndUndoForgetsIt(t *testing.T) {
	layout := builtIn(t, "speller")
	s, fresh := New(layout, NewVocabulary()), New(layout, NewVocabulary())
	press(s, "z o r k space z o")
	if got := labelOf(s, "suggestion-1"); got != "zork" {
		t.Fatalf("suggested %q, want zork", got)
	}
	press(s, "suggestion-1"+strings.Repeat(" undo", 6))
	press(fresh, "z o")
	if !slices.Equal(s.Priors(), fresh.Priors()) || !reflect.DeepEqual(s.Writing(), fresh.Writing()) {
		t.Errorf("undo left a trace: %v", s.Writing())
	}
}

func TestPairsAndNamesAreLearnt(t *testing.T) {
	v := NewVocabulary()
	v.Learn("Ask Ottoline. Ask Ottoline, i.e. The Boss, i say.")
	s := New(builtIn(t, "speller"), v)
	if press(s, "a s k space suggestion-1 i space t h e space"); s.Text() != "Ask Ottoline I the " {
		t.Errorf("wrote %q", s.Text())
	}
}

func TestTheAlphabetComesFromTheLayout(t *testing.T) {
	for _, c := range []struct{ letters, learn, keys, want string }{
		{"ПРИВЕТМ", "Ну привет, мир", "П suggestion-1 suggestion-1", "Привет привет "},
		{"ΚΑΛΗΜΕΡΣ", "καλημέρα σας", "Κ suggestion-1 Μ Α Σ space", "Καλημέρα μας "},
		{"ZQÉ", "zqe\u0301", "Z suggestion-1", "Zqé "},
		{"ZQE", "zqé", "Z Q suggestion-1", "Zq"},
	} {
		v := NewVocabulary()
		v.Learn(c.learn)
		s := New(keyboard(c.letters), v)
		if press(s, c.keys); s.Text() != c.want {
			t.Errorf("wrote %q, want %q", s.Text(), c.want)
		}
	}
}

func TestPriorsFollowTheLanguage(t *testing.T) {
	layout := builtIn(t, "speller")
	for keys, want := range map[string]string{
		"z z q": "u", "t h e": "space", "t o m o": "suggestion-1", "page": "page",
	} {
		s := New(layout, NewVocabulary())
		press(s, keys)
		priors := s.Priors()
		if got := layout.Targets[slices.Index(priors, slices.Max(priors))].ID; got != want {
			t.Errorf("after %s the likeliest key is %s, want %s", keys, got, want)
		}
		if undo := priorOf(s, "undo"); undo < 1.0/40 {
			t.Errorf("after %s undo has only %g", keys, undo)
		}
	}
	if got := priorOf(New(layout, NewVocabulary()), "backspace"); math.Abs(got-0.005) > 1e-12 {
		t.Errorf("with nothing to delete, backspace has %g, want the floor", got)
	}
}

func TestPriorsAreEqualInAPauseAndWithoutAVocabulary(t *testing.T) {
	layout := builtIn(t, "speller")
	paused, plain := New(layout, NewVocabulary()), New(layout, nil)
	press(paused, "t pause")
	press(plain, "t")
	for _, s := range []*Speller{paused, plain} {
		if !slices.Equal(s.Priors(), slices.Repeat([]float64{0.025}, 40)) ||
			labelOf(s, "suggestion-1") != "" {
			t.Errorf("priors %v, labels %q", s.Priors(), s.Writing().Labels)
		}
	}
}

func Example() {
	layout, _ := paradigm.BuiltIn("speller")
	s := New(layout, NewVocabulary())
	for _, id := range []string{"t", "h", "a", "n", "suggestion-1", "suggestion-1", "full-stop"} {
		s.Press(id)
	}
	fmt.Println(s.Press("speak"))
	// Output: Thank you.
}

func BenchmarkPress(b *testing.B) {
	s := New(builtIn(b, "speller"), NewVocabulary())
	for b.Loop() {
		press(s, "t")
		s.Priors()
		press(s, "undo")
		s.Priors()
	}
}
