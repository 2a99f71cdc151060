package speller

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// Typist chooses keys as a competent person would who wants to write a given text. It keeps no state,
// so its presses may be lost or mistaken.
type Typist struct {
	want    []rune          // folded, and spaced as a speller would space it
	capital []bool          // which of those must be capitals
	keys    map[rune]string // the id that types each character, or the letter under its accent
}

// NewTypist returns a typist for a text on a speller. The text's spacing does not matter, and its
// capitals only if there is a key for them.
func NewTypist(s *Speller, text string) (*Typist, error) {
	t, hasCapitals := &Typist{keys: map[rune]string{}}, false
	for key := range s.keys() {
		if typed := []rune(fold(typedBy(key))); len(typed) == 1 && t.keys[typed[0]] == "" {
			t.keys[typed[0]] = key.ID
		}
		hasCapitals = hasCapitals || key.Key == paradigm.Capital
	}
	want := ""
	for _, r := range strings.Join(strings.Fields(norm.NFC.String(text)), " ") {
		if folded := firstRune(fold(string(r))); !t.learn(s, folded) {
			return nil, fmt.Errorf("the layout has no key for %q: take it out of the text, or add a key",
				folded)
		}
		want = s.extend(want, string(r))
	}
	for _, r := range strings.TrimSpace(want) {
		t.want = append(t.want, firstRune(fold(string(r))))
		t.capital = append(t.capital, hasCapitals && unicode.IsUpper(r))
	}
	if len(t.want) == 0 {
		return nil, errors.New("the text to write is empty: give at least one letter")
	}
	return t, nil
}

// learn reports whether a character can be typed, by its own key or with an accent.
func (t *Typist) learn(s *Speller, r rune) bool {
	for key := range s.keys() {
		if t.keys[r] == "" && key.Key == paradigm.Accent &&
			accented(string(bare(r)), markOf(key)) == string(r) {
			t.keys[r] = t.keys[bare(r)]
		}
	}
	return t.keys[r] != ""
}

// Correct returns how many characters are right, up to the first mistake.
func (t *Typist) Correct(s *Speller) int {
	right, _ := t.compare(s, s.text)
	return right
}

// compare returns how many characters of a text are right, and how many after those must go.
// It writes after any earlier text.
func (t *Typist) compare(s *Speller, text string) (right, wrong int) {
	written := []rune(text[s.kept(text):])
	have := []rune(fold(string(written)))
	for right < min(len(have), len(t.want)) && have[right] == t.want[right] &&
		(!t.capital[right] || unicode.IsUpper(written[right])) {
		right++
	}
	// A space does no harm at the end, or where punctuation will take its place.
	if string(have[right:]) == " " && (right == len(t.want) || isPunctuation(t.want[right])) {
		return right, 0
	}
	return right, len(have) - right
}

// Next returns the key to press now, which may be on another of the speller's pages, or done once the
// text is written. Where the layout gives no way to mend a mistake, the typist writes on.
func (t *Typist) Next(s *Speller) (id string, done bool) {
	right, wrong := t.compare(s, s.text)
	switch {
	case right == len(t.want) && wrong == 0:
		return "", true
	case s.paused:
		id, _ = s.findKey(paradigm.PauseKey)
		return id, false
	case s.onPhrases:
		id, _ = s.findKey(paradigm.Page)
		return id, false
	case wrong == 0:
		return t.writeOn(s, right), false
	}
	if id, found := t.modify(s, right, wrong); found {
		return id, false
	}
	if id, found := t.mend(s, wrong); found {
		return id, false
	}
	for _, r := range t.want[min(right+wrong, len(t.want)):] {
		if s.extend(s.text, string(r)) != s.text {
			return t.keys[r], false
		}
	}
	return "", true
}

// modify looks for an accent or a capital that is still missing.
func (t *Typist) modify(s *Speller, right, wrong int) (id string, found bool) {
	isLetter := func(text string) bool {
		return wrong == 1 && right < len(t.want) && fold(string(lastRune(text))) == string(t.want[right])
	}
	for key := range s.keys() {
		if !modifies(key) {
			continue
		}
		edited := s.edited(key)
		if reach, _ := t.compare(s, edited); reach > right || isLetter(edited) && !isLetter(s.text) {
			return key.ID, true
		}
	}
	return "", false
}

func (t *Typist) mend(s *Speller, wrong int) (id string, found bool) {
	backspace, canDelete := s.findKey(paradigm.Backspace)
	if undo, canUndo := s.findKey(paradigm.Undo); canUndo && len(s.history) > 0 {
		last := s.history[len(s.history)-1]
		if _, left := t.compare(s, last.text); !canDelete || !last.onPhrases && left < wrong-1 {
			return undo, true
		}
	}
	return backspace, canDelete
}

// writeOn returns the key that gets furthest from a text with no mistake.
func (t *Typist) writeOn(s *Speller, right int) string {
	id, furthest := t.keys[t.want[right]], right+1
	if again, found := s.findKey(paradigm.Again); found && fold(s.repeatable()) == string(t.want[right]) {
		id = again
	}
	for key := range s.keys() {
		if key.Key != paradigm.Suggestion {
			continue
		}
		if reach, wrong := t.compare(s, s.edited(key)); wrong == 0 && reach > furthest {
			id, furthest = key.ID, reach
		}
	}
	return id
}
