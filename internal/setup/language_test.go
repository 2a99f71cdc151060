package setup

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fovea/internal/language"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

// shownHome also checks that a recording could keep the layout.
func shownHome(t *testing.T, s Setup) *paradigm.Layout {
	t.Helper()
	home, _ := paradigm.BuiltIn("home")
	s.UseLayout("home", home)
	layout, err := s.ShownLayout()
	if err != nil {
		t.Fatal(err)
	}
	if layout, err = paradigm.ParseLayout(layout.XML()); err != nil {
		t.Fatal(err)
	}
	return layout
}

func TestHomeShowsNoEnglishInAnotherLanguage(t *testing.T) {
	for _, c := range language.AllBuiltIn() {
		for _, kind := range []string{"", "few"} {
			layout := shownHome(t, Setup{Language: c.Tag, Speller: kind})
			for _, page := range layout.AllPages() {
				for _, target := range page.Targets {
					for _, text := range []string{page.Title, target.Label, target.Phrase} {
						if c.Translate(text) != text {
							t.Errorf("%s %s: the page %q shows %q", c.Tag, kind, page.Name, text)
						}
					}
				}
			}
			if layout.Language != c.Tag {
				t.Errorf("the layout is in %q, want %s", layout.Language, c.Tag)
			}
		}
	}
}

func TestTheLanguageHoldsForAnyLayout(t *testing.T) {
	var own Setup
	path := filepath.Join(t.TempDir(), "mine.txt")
	err := os.WriteFile(path, []byte("@language = fr\nForward = Avance\nDelete = Effacer"), 0o600)
	if err = cmp.Or(err, own.UseLanguage(path), own.UseLanguage("fr")); err != nil {
		t.Fatal(err)
	}
	for want, s := range map[string]Setup{"Forward": {}, "Вперёд": {Language: "ru"}, "Avance": own} {
		if layout, err := s.ShownLayout(); err != nil || layout.Targets[0].Label != want {
			t.Errorf("the default layout does not begin with %s: %v", want, err)
		}
	}
	if xml := string(shownHome(t, own).XML()); !strings.Contains(xml, `"Effacer"`) {
		t.Error("the English keyboard's function keys do not follow a catalogue")
	}
	home, _ := paradigm.BuiltIn("home")
	keyboard, _ := paradigm.BuiltIn("keyboard-es")
	spanish, _ := home.WithKeyboard(keyboard)
	var s Setup
	s.UseLayout("mine", spanish)
	if layout, err := s.ShownLayout(); err != nil || layout.Language != "es" || layout.Title != "Inicio" {
		t.Errorf("a layout does not follow its keyboard's language: %v", err)
	}
	errtest.Says(t, (&Setup{Language: "../de", Headless: true}).Check(), "give a code")
}

func TestCarePhrasesFillPagesThatCanAllBeReached(t *testing.T) {
	for _, c := range []struct {
		speller                string
		phrases, pages, mostOn int
	}{
		{"", 0, 1, 2}, {"", 22, 1, 24}, {"", 23, 2, 24}, {"", 100, 5, 24}, {"few", 6, 1, 8},
		{"few", 22, 4, 8},
	} {
		want := []Phrase{}
		for n := range c.phrases {
			want = append(want, Phrase{fmt.Sprintf(`<b>"Yes" & %d`, n), n < 2})
		}
		given := append(slices.Clone(want[:min(len(want), 99)]), Phrase{" \n", true})
		if len(want) == 100 {
			given = want
		}
		layout := shownHome(t, Setup{Language: "de", Speller: c.speller, Phrases: given})
		pages, mostOn, canStop := 0, 0, false
		for name := PhrasesPage; name != ""; pages++ {
			index, _ := layout.FindPage(name)
			page := layout.PageAt(index)
			_, hasStop := page.Find("stop")
			name, mostOn, canStop = "", max(mostOn, len(page.Targets)), canStop || hasStop
			if k, found := page.Find("more"); found && page.Targets[k].Label == "Mehr" {
				name = page.Targets[k].Opens
			}
		}
		if got := PhrasesOf(
			layout,
		); !slices.Equal(got, want) || pages != c.pages || mostOn != c.mostOn || !canStop {
			t.Errorf("%v: %d pages of up to %d, with a stop %v, hold %v", c, pages, mostOn, canStop, got)
		}
		viewing := paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}
		if err := layout.CheckOverlap(viewing); err != nil {
			t.Errorf("%v: %v", c, err)
		}
	}
}

func TestChangingOnePhraseMovesNoOther(t *testing.T) {
	before := shownHome(t, Setup{Language: "es"})
	phrases := PhrasesOf(before)
	phrases[1] = Phrase{"Yes", true}
	index, _ := before.FindPage(PhrasesPage)
	was, is := before.PageAt(
		index,
	).Targets, shownHome(t, Setup{Language: "es", Phrases: phrases}).PageAt(index).Targets
	got := is[2]
	if got.Phrase != "Yes" || got.Does != paradigm.Call || got.Outline != paradigm.UrgentOutline() {
		t.Errorf("the new phrase is %+v", got)
	}
	if !reflect.DeepEqual(slices.Delete(was, 2, 3), slices.Delete(is, 2, 3)) {
		t.Error("the other targets have changed")
	}
}

func TestWithFewTargetsTheUrgentPhrasesComeFirst(t *testing.T) {
	layout := shownHome(t, Setup{Speller: "few"})
	index, _ := layout.FindPage(PhrasesPage)
	if got := strings.Join(layout.PageAt(index).IDs(),
		" "); got != "home nurse help breathe sick suction pain more" {
		t.Errorf("the first page has %s", got)
	}
}

func TestNoPhrasesAreNotTakenForTheLayoutsOwn(t *testing.T) {
	for _, phrases := range [][]Phrase{nil, {}, {{"Help", true}}} {
		var again Setup
		data, _ := json.Marshal(Setup{Phrases: phrases})
		if err := json.Unmarshal(data, &again); err != nil || !reflect.DeepEqual(again.Phrases, phrases) {
			t.Errorf("%#v is stored as %#v: %v", phrases, again.Phrases, err)
		}
	}
	errtest.Says(t, checkPhrases([]Phrase{{Text: strings.Repeat("я", 121)}}), "too long")
	errtest.Says(t, checkPhrases(make([]Phrase, 101)), "at most 100")
}

func TestABoardsMenuFollowsTheLanguageAndItsButtonsDoNot(t *testing.T) {
	path := filepath.Join(t.TempDir(), "own.obf")
	const file = `{"name":"Home","locale":"de",
		"buttons":[{"id":"back","label":"Back"},{"id":"write","label":"Write"}]}`
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	loaded, err := new(Setup).OpenLayout(t.Context(), path, func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	layout, err := (&Setup{Layout: string(loaded.XML())}).ShownLayout()
	if err != nil {
		t.Fatal(err)
	}
	menu, _ := layout.FindPage("menu")
	for page, want := range map[int][]string{0: {"Menü", "Back", "Write"}, menu: {"Tafel", "Schreiben"}} {
		for _, label := range want {
			targets := layout.PageAt(page).Targets
			if !slices.ContainsFunc(targets, func(t paradigm.Target) bool { return t.Label == label }) {
				t.Errorf("the page %s has no key %q", layout.PageName(page), label)
			}
		}
	}
}
