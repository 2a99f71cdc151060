package speller

import (
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// Typist chooses keys as a competent person would who wants to write a given text. It keeps no state,
// so its presses may be lost or mistaken.
type Typist struct {
	want []rune          // folded, and spaced as a speller would space it
	keys map[rune]string // the id that types each character
}

// NewTypist returns a typist for a text, whose letter case and spacing do not matter.
func NewTypist(layout *paradigm.Layout, text string) (*Typist, error) {
	t := &Typist{keys: map[rune]string{}}
	for k := range layout.Targets {
		typed := []rune(fold(typedBy(&layout.Targets[k])))
		if len(typed) == 1 && t.keys[typed[0]] == "" {
			t.keys[typed[0]] = layout.Targets[k].ID
		}
	}
	want := ""
	for _, r := range strings.Join(strings.Fields(fold(norm.NFC.String(text))), " ") {
		if t.keys[r] == "" {
			return nil, fmt.Errorf("the layout has no key for %q: take it out of the text, or add a key", r)
		}
		want = extend(want, string(r))
	}
	t.want = []rune(fold(strings.TrimSpace(want)))
	if len(t.want) == 0 {
		return nil, errors.New("the text to write is empty: give at least one letter")
	}
	return t, nil
}

// Correct returns how many characters are right, up to the first mistake.
func (t *Typist) Correct(s *Speller) int {
	right, _ := t.compare(s, s.text)
	return right
}

// compare returns how many characters of a text are right, and how many after those must go.
// It writes after any earlier text.
func (t *Typist) compare(s *Speller, text string) (right, wrong int) {
	have := []rune(fold(text[s.kept(text):]))
	for right < min(len(have), len(t.want)) && have[right] == t.want[right] {
		right++
	}
	// A space does no harm at the end, or where punctuation will take its place.
	if string(have[right:]) == " " && (right == len(t.want) || isPunctuation(t.want[right])) {
		return right, 0
	}
	return right, len(have) - right
}

// Next returns the key to press now, or done once the text is written. Where the layout gives no way
// to mend a mistake, the typist writes on.
func (t *Typist) Next(s *Speller) (id string, done bool) {
	right, wrong := t.compare(s, s.text)
	switch {
	case right == len(t.want) && wrong == 0:
		return "", true
	case s.paused:
		id, _ = findKey(s.layout, paradigm.PauseKey)
		return id, false
	case s.onPhrases:
		id, _ = findKey(s.layout, paradigm.Page)
		return id, false
	case wrong == 0:
		return t.writeOn(s, right), false
	}
	if id, found := t.mend(s, wrong); found {
		return id, false
	}
	for _, r := range t.want[min(right+wrong, len(t.want)):] {
		if extend(s.text, string(r)) != s.text {
			return t.keys[r], false
		}
	}
	return "", true
}

func (t *Typist) mend(s *Speller, wrong int) (id string, found bool) {
	backspace, canDelete := findKey(s.layout, paradigm.Backspace)
	if undo, canUndo := findKey(s.layout, paradigm.Undo); canUndo && len(s.history) > 0 {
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
	if again, found := findKey(s.layout, paradigm.Again); found &&
		fold(s.repeatable()) == string(t.want[right]) {
		id = again
	}
	for _, k := range s.slots {
		if reach, wrong := t.compare(s, s.edited(k)); wrong == 0 && reach > furthest {
			id, furthest = s.layout.Targets[k].ID, reach
		}
	}
	return id
}
