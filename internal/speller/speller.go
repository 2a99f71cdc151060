package speller

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// undoLevels is how many keys can be taken back.
const undoLevels = 100

// Speller is a keyboard and the text typed on it.
type Speller struct {
	layout     *paradigm.Layout
	vocabulary *Vocabulary
	alphabet   map[rune]bool // the folded letters of the layout, and wordEdge
	slots      []int         // the positions of the suggestion keys

	state
	history  []state
	paused   bool
	earlier  string // the text that it went on from
	learnt   []use  // what the vocabulary has been taught of the text
	forecast forecast
}

// state is what undo restores.
type state struct {
	text      string
	onPhrases bool
	phrase    string // the last one chosen since the page was turned
}

// New returns a speller with no text, which teaches the vocabulary what is typed. With a nil vocabulary
// it predicts nothing.
func New(layout *paradigm.Layout, v *Vocabulary) *Speller {
	s := &Speller{vocabulary: v}
	s.Turn(layout)
	return s
}

// Turn goes on with the keys of another page.
func (s *Speller) Turn(layout *paradigm.Layout) {
	s.layout, s.alphabet, s.slots = layout, map[rune]bool{wordEdge: true}, nil
	for k := range layout.Targets {
		t := &layout.Targets[k]
		if t.Key == paradigm.Suggestion {
			s.slots = append(s.slots, k)
		}
		if letters := []rune(fold(typedBy(t))); len(letters) == 1 && inWord(letters[0]) {
			s.alphabet[letters[0]] = true
		}
	}
	s.predict()
}

// typedBy returns what a target always types, in lower case, or "".
func typedBy(t *paradigm.Target) string {
	switch {
	case t.IsControl():
	case t.Key == "":
		return strings.ToLower(norm.NFC.String(t.Typed()))
	case t.Key == paradigm.Space:
		return " "
	}
	return ""
}

// Text returns what has been typed.
func (s *Speller) Text() string { return s.text }

// Resume goes on from an earlier text.
func (s *Speller) Resume(text string) {
	s.text, s.earlier = text, text
	s.predict()
}

// Written returns the end of the text, from the first word that is not as [Speller.Resume] gave it.
func (s *Speller) Written() string {
	if s.text == s.earlier {
		return ""
	}
	before, _ := splitWord(s.text[:s.kept(s.text)])
	return s.text[len(before):]
}

// kept returns how many bytes of a text are still those of the earlier one.
func (s *Speller) kept(text string) int {
	for at, r := range text {
		if at >= len(s.earlier) || r != firstRune(s.earlier[at:]) {
			return at
		}
	}
	return len(text)
}

// Draft returns enough of the text's end to go on from in another run.
func (s *Speller) Draft() string {
	const mostBytes = 1000
	if len(s.text) <= mostBytes {
		return s.text
	}
	tail := strings.ToValidUTF8(s.text[len(s.text)-mostBytes:], "")
	return tail[strings.IndexByte(tail[:len(tail)/2], ' ')+1:]
}

// Pause stops every key but that for the pause from counting, if there is such a key.
func (s *Speller) Pause() { _, s.paused = findKey(s.layout, paradigm.PauseKey) }

// IsPaused reports whether only the key for the pause counts.
func (s *Speller) IsPaused() bool { return s.paused }

// SaysPhrase reports whether the k-th target would now say its phrase.
func (s *Speller) SaysPhrase(k int) bool {
	t := &s.layout.Targets[k]
	return s.onPhrases && !s.paused && t.Phrase != "" && t.Key != paradigm.Page &&
		t.Key != paradigm.PauseKey && t.Key != paradigm.Undo
}

// Press does what the target with this id stands for, and returns a sentence or care phrase to speak,
// or "". An unknown id, such as [paradigm.Idle], does nothing.
func (s *Speller) Press(id string) (say string) {
	k, found := s.layout.Find(id)
	if !found || !s.IsLive(k) || s.layout.Targets[k].IsControl() {
		return ""
	}
	switch s.layout.Targets[k].Key {
	case paradigm.PauseKey:
		s.paused = !s.paused
	case paradigm.Undo:
		last := len(s.history) - 1
		s.state, s.history = s.history[last], s.history[:last]
	default:
		var next state
		next, say = s.outcome(k)
		if next != s.state {
			s.history = append(s.history[max(0, len(s.history)+1-undoLevels):], s.state)
			s.state = next
		}
	}
	s.predict()
	return say
}

// IsLive reports whether the k-th target does anything at present.
func (s *Speller) IsLive(k int) bool {
	key := s.layout.Targets[k].Key
	switch {
	case key == paradigm.PauseKey:
		return true
	case s.paused:
		return false
	case s.layout.Targets[k].IsControl():
		return true
	case key == paradigm.Undo:
		return len(s.history) > 0
	}
	next, say := s.outcome(k)
	return next != s.state || say != ""
}

// outcome returns what the k-th target would lead to, unless it is undo or pause.
func (s *Speller) outcome(k int) (next state, say string) {
	t := &s.layout.Targets[k]
	switch {
	case t.Key == paradigm.Page:
		return state{text: s.text, onPhrases: !s.onPhrases}, ""
	case s.onPhrases && t.Phrase != "":
		return state{s.text, true, t.Phrase}, t.Phrase
	case t.Key == paradigm.Speak && s.onPhrases:
		return s.state, s.phrase
	case t.Key == paradigm.Speak:
		return s.state, lastSentence(s.text)
	case s.onPhrases:
		return s.state, ""
	}
	return state{text: s.edited(k)}, ""
}

// edited returns the text as the k-th target would leave it.
func (s *Speller) edited(k int) string {
	t := &s.layout.Targets[k]
	before, begun := splitWord(s.text)
	switch t.Key {
	case paradigm.Backspace:
		return shorten(s.text)
	case paradigm.Again:
		return s.text + s.repeatable()
	case paradigm.Suggestion:
		if offer, found := s.offered(k); found {
			return before + cased(before, offer.spelling) + " "
		}
		return s.text
	}
	typed := typedBy(t)
	if !separates(typed) {
		return extend(s.text, typed)
	}
	if stem, found := strings.CutSuffix(begun, "σ"); found && stem != "" {
		begun = stem + "ς"
	}
	if s.vocabulary != nil {
		begun = s.vocabulary.respell(begun)
	}
	return extend(before+cased(before, begun), typed)
}

// repeatable returns the letter or digit at the end of the text, or "".
func (s *Speller) repeatable() string {
	if last := lastRune(s.text); unicode.IsLetter(last) || unicode.IsDigit(last) {
		return string(unicode.ToLower(last))
	}
	return ""
}

// offered returns the suggestion on the k-th target.
func (s *Speller) offered(k int) (offer suggestion, found bool) {
	for slot, offer := range s.forecast.suggestions {
		if s.slots[slot] == k {
			return offer, true
		}
	}
	return suggestion{}, false
}

// predict brings the vocabulary into line with the text, so that a word that was deleted or undone is
// forgotten, and then looks ahead.
func (s *Speller) predict() {
	if s.vocabulary == nil {
		return
	}
	uses, previous := finishedWords(s.text)
	same := 0
	for same < min(len(uses), len(s.learnt)) && uses[same] == s.learnt[same] {
		same++
	}
	for _, u := range s.learnt[same:] {
		s.vocabulary.count(u, -ownCount)
	}
	for _, u := range uses[same:] {
		s.vocabulary.count(u, ownCount)
	}
	s.learnt = uses
	_, begun := splitWord(s.text)
	s.forecast = s.vocabulary.forecast(previous, fold(begun), s.alphabet, len(s.slots))
}

// Writing returns what to show, as a new value. On the page of care phrases the one last chosen takes
// the text's place, so that it can be read where there is no voice.
func (s *Speller) Writing() *paradigm.Writing {
	w := &paradigm.Writing{Text: s.text, Labels: make([]string, len(s.layout.Targets))}
	if s.phrase != "" {
		w.Text = s.phrase
	}
	for k := range w.Labels {
		w.Labels[k] = s.label(k)
		if s.SaysPhrase(k) && s.layout.Targets[k].Does == paradigm.Call {
			w.Urgent = append(w.Urgent, make([]bool, len(w.Labels)-len(w.Urgent))...)
			w.Urgent[k] = true
		}
	}
	return w
}

func (s *Speller) label(k int) string {
	t := &s.layout.Targets[k]
	switch {
	case s.paused && t.Key == paradigm.PauseKey:
		return "Resume"
	case s.paused:
		return ""
	case s.onPhrases && t.Key == paradigm.Page:
		return "Letters"
	case t.Key == paradigm.PauseKey, t.Key == paradigm.Undo, t.IsControl():
		return t.Label
	case s.onPhrases && (t.Key != paradigm.Speak || t.Phrase != ""):
		return t.Phrase
	case t.Key == paradigm.Suggestion:
		if offer, found := s.offered(k); found {
			before, _ := splitWord(s.text)
			return cased(before, offer.spelling)
		}
		return ""
	case t.Key == "" && t.Icon == "":
		return t.Typed()
	}
	return t.Label
}
