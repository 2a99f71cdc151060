package speller

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func TestTheTextIsEditedAtTheCursor(t *testing.T) {
	layout := builtIn(t, "keyboard-en")
	for _, c := range []struct{ from, ids, want string }{
		{"", "h i . new-line b", "Hi.\nB|"},
		{"", "h i new-line space b", "Hi\nB|"},
		{"", "2 . 5 space m", "2.5 m|"},
		{"One two, ", "delete-word", "One |"},
		{"One two", "delete-word undo", "One two|"},
		{"One two", "cursor-left cursor-left backspace z", "One z|wo"},
		{"One two three", "word-left word-left s", "Ones| two three"},
		{"One two three", "word-left ,", "One two, |three"},
		{"One two three", "word-left word-left word-right delete-word", "One |three"},
		{"e\u0301x", "cursor-left cursor-left", "|e\u0301x"},
		{"ab", "cursor-right cursor-left cursor-right", "ab|"},
		{"See ", "b capital i l l space", "See Bill |"},
		{"Old", "clear n", "N|"},
	} {
		s := New(layout, NewVocabulary())
		s.Resume(c.from)
		pressAnywhere(t, s, c.ids)
		w := s.Writing()
		if at := len(w.Text) - w.After; w.Text[:at]+"|"+w.Text[at:] != c.want {
			t.Errorf("%q, then %s: %q with %d after the cursor, want %q", c.from, c.ids, w.Text, w.After,
				c.want)
		}
	}
}

func TestWhatIsClearedOrFollowsTheCursorIsStillKept(t *testing.T) {
	s := New(builtIn(t, "keyboard-en"), nil)
	s.Resume("Old. ")
	if pressAnywhere(t, s, "a b clear o l cursor-left"); s.Written() != "Ab\nOl" || s.Draft() != "Ol" {
		t.Errorf("written %q, and the draft %q", s.Written(), s.Draft())
	}
}

func TestEarlierSentencesAreSaidAgain(t *testing.T) {
	s := New(builtIn(t, "keyboard-en"), nil)
	s.Resume("It is 2.5 m. Why?! はい。いいえ\nLast")
	say := func(ids string) string {
		all := strings.Fields(ids)
		pressAnywhere(t, s, strings.Join(all[:len(all)-1], " "))
		for _, page := range s.pages {
			if slices.Contains(page.IDs(), all[len(all)-1]) {
				s.Turn(page)
			}
		}
		return s.Press(all[len(all)-1])
	}
	for id, want := range map[string]string{
		"earlier-1": "Last", "earlier-2": "いいえ", "earlier-3": "はい。", "earlier-4": "Why?!",
		"earlier-5": "It is 2.5 m.", "earlier-6": "",
	} {
		if got := say(id); got != want || labelOf(s, id) != want {
			t.Errorf("%s says %q and shows %q, want %q", id, got, labelOf(s, id), want)
		}
	}
	if got := say("word-left word-left speak"); got != "Why?!" {
		t.Errorf("at the cursor it says %q", got)
	}
	if got := say("clear earlier-1"); got != "Why?!" {
		t.Errorf("after clearing, what was said last is %q", got)
	}
}

func TestAWordOfABoardIsSaidAndAdded(t *testing.T) {
	board, err := paradigm.ParseLayout([]byte(`<layout columns="4" rows="1"><code family="gold"/>
		<target id="kids" key="word" label="kids" phrase="children"/>
		<target id="help" key="word" label="help"/>
		<target id="less" type="less"/><target id="speak" key="speak"/></layout>`))
	check(t, err)
	s := New(board, nil)
	if said := press(s, "kids"); said != "children" {
		t.Errorf("said %q", said)
	}
	if said := press(s, "help speak"); said != "Children help" {
		t.Errorf("said %q", said)
	}
}

var pangrams = map[string]string{
	"en": "The quick brown fox can't jump over 2 lazy dogs, Zoë.",
	"de": "Zwölf Boxkämpfer jagen Viktor quer über den großen Sylter Deich.",
	"es": "¿Qué pingüino añejo exhibe whisky y kiwi? Faltaba vez, mucho rigor de sed.",
	"ru": "Съешь же ещё этих мягких французских булок, да выпей чаю.",
	"ja": "いろはにほへとちりぬるをわかよたれそつねならむうのおくやまけふこえてあさきゆめみしひもせすん、ぱぎゃっー。",
}

// choicesTo counts the pages to turn for a key, and the key itself. It leaves the speller on the page
// where that key leaves it.
func choicesTo(t testing.TB, s *Speller, id string) (choices int) {
	t.Helper()
	hasKey := func(index int) bool { return slices.Contains(s.root.PageAt(index).IDs(), id) }
	steps := s.root.StepsTo(func(index int) bool { return hasKey(index) && s.Has(s.root.PageAt(index)) })
	for index, _ := s.root.FindPage(s.layout.Name); steps[index] != 0; choices++ {
		k := slices.IndexFunc(s.layout.Targets, func(t paradigm.Target) bool {
			to, opens := s.root.FindPage(t.Opens)
			return opens && t.IsControl() && steps[to] == steps[index]-1
		})
		if k < 0 {
			t.Fatalf("no way leads from %s to %q", s.layout.Name, id)
		}
		index, _ = s.root.FindPage(s.layout.Targets[k].Opens)
		s.Turn(s.root.PageAt(index))
	}
	k, _ := s.layout.Find(id)
	s.Press(id)
	if to, opens := s.root.FindPage(s.layout.Targets[k].Opens); opens {
		s.Turn(s.root.PageAt(to))
	}
	return choices + 1
}

func TestEveryKeyboardWritesItsLanguageDespiteMistakes(t *testing.T) {
	slow.Test(t)
	random := rand.New(rand.NewPCG(1, 2))
	for language, text := range pangrams {
		for _, kind := range []string{Full, Few} {
			name, _ := KeyboardName(kind, language)
			s := New(builtIn(t, name), emptyVocabulary())
			typist, err := NewTypist(s, text)
			check(t, err)
			for range 2000 {
				id, isDone := typist.Next(s)
				if isDone {
					break
				}
				if random.IntN(8) == 0 {
					keys := slices.Collect(s.keys())
					if wrong := keys[random.IntN(len(keys))]; isOwn(wrong) && wrong.Key != paradigm.Clear {
						id = wrong.ID
					}
				}
				choicesTo(t, s, id)
				if priors := s.Priors(); !(slices.Min(priors) > 0) || !utf8.ValidString(s.text) {
					t.Fatalf("%s after %q: priors %v", name, s.Text(), priors)
				}
			}
			if got := strings.TrimSpace(s.Text()); !strings.EqualFold(got, text) {
				t.Errorf("%s: wrote %q", name, got)
			}
		}
	}
}

func TestFewTargetsReachALetterInTwoStepsAndShareThePrediction(t *testing.T) {
	for language := range pangrams {
		name, _ := KeyboardName(Few, language)
		s := New(builtIn(t, name), nil)
		for letter := range s.alphabet {
			if id := string(letter); letter != wordEdge && letter != '\'' && choicesTo(t, s, id) != 2 {
				t.Errorf("%s: %s does not take two steps", name, id)
			}
		}
	}
	s := New(builtIn(t, "keyboard-en-few"), NewVocabulary())
	s.Resume("It is the eq")
	if group := priorOf(s, "group-3"); group < 3*priorOf(s, "group-1") ||
		labelOf(s, "suggestion-1") == "" {
		t.Errorf("after q, the group with U has a prior of %.2f", group)
	}
}

func TestPredictionSavesAsMuchOnHomesKeyboard(t *testing.T) {
	slow.Test(t)
	for name, text := range map[string]string{"Opticks": opticks, "licence": licence} {
		text = strings.ToLower(strings.Join(strings.Fields(text), " "))
		choices := map[string]float64{}
		for _, layout := range []string{"speller", "keyboard-en", "keyboard-en-few"} {
			s := New(builtIn(t, layout), NewVocabulary())
			typist, err := NewTypist(s, text)
			check(t, err)
			for id, done := typist.Next(s); !done; id, done = typist.Next(s) {
				choices[layout] += float64(choicesTo(t, s, id)) / float64(len(text))
			}
		}
		t.Logf("%s: choices for each character: %.2f", name, slices.Sorted(maps.Values(choices)))
		if math.Abs(choices["keyboard-en"]-choices["speller"]) > 0.03 || choices["keyboard-en-few"] > 1.4 {
			t.Errorf("%s: %v", name, choices)
		}
	}
}
