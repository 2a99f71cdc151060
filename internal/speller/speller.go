package speller

import (
	"iter"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// undoLevels is how many keys can be taken back.
const undoLevels = 100

// Speller is a keyboard and the text typed on it.
type Speller struct {
	pages      []*paradigm.Layout // that share its text
	layout     *paradigm.Layout   // the one that is up
	vocabulary *Vocabulary
	alphabet   map[rune]bool // the folded letters of the pages, and wordEdge
	modifiers  []*paradigm.Target
	// slots has the rank on its page of each key for a suggestion or an earlier sentence.
	slots     map[*paradigm.Target]int
	mostSlots int
	// offersTyped is for a keyboard on which a suggestion is quicker than the space.
	offersTyped bool
	root        *paradigm.Layout
	style

	state
	history  []state
	paused   bool
	learnt   []use // what the vocabulary has been taught of the text
	forecast forecast
	said     []string
}

// state is what undo restores.
type state struct {
	text, after string // before the cursor, and after it
	earlier     string // the text that it went on from
	cleared     string // what was written before the text was cleared
	onPhrases   bool
	phrase      string // the last one chosen since the page was turned
	isCased     bool   // whether the participant has chosen the capitals of the unfinished word
}

// New returns a speller with no text, which teaches the vocabulary what is typed. With a nil vocabulary
// it predicts nothing. Its keys are on those pages of the layout that write in Fovea itself.
func New(layout *paradigm.Layout, v *Vocabulary) *Speller { return newSpeller(layout, v, false) }

// NewKeyboard returns one for the pages that write in other programs. Since addresses and passwords are
// typed there, it adds no space of its own, and a capital only after a sentence and a space.
func NewKeyboard(layout *paradigm.Layout, v *Vocabulary) *Speller { return newSpeller(layout, v, true) }

// IsKeyboard reports whether a page's text is another program's, and so belongs to [NewKeyboard].
func IsKeyboard(layout, page *paradigm.Layout) bool { return page.Keys && len(layout.Pages) > 0 }

func pagesOf(layout *paradigm.Layout, isKeyboard bool) (pages []*paradigm.Layout) {
	for _, page := range layout.AllPages() {
		if len(layout.Pages) == 0 || page.Writes() && IsKeyboard(layout, page) == isKeyboard {
			pages = append(pages, page)
		}
	}
	return pages
}

func newSpeller(layout *paradigm.Layout, v *Vocabulary, isKeyboard bool) *Speller {
	s := &Speller{
		pages: pagesOf(layout, isKeyboard), root: layout, layout: layout, vocabulary: v,
		style:    style{isKeyboard},
		alphabet: map[rune]bool{wordEdge: true}, slots: map[*paradigm.Target]int{},
	}
	for _, page := range slices.Backward(s.pages) {
		s.layout = page
		count := map[paradigm.Key]int{}
		for k := range page.Targets {
			t := &page.Targets[k]
			if t.Key == paradigm.Suggestion || t.Key == paradigm.Earlier {
				s.slots[t] = count[t.Key]
			}
			if count[t.Key]++; modifies(t) {
				s.modifiers = append(s.modifiers, t)
			}
			if letters := []rune(fold(typedBy(t))); len(letters) == 1 && inWord(letters[0]) {
				s.alphabet[letters[0]] = true
			}
		}
		s.mostSlots = max(s.mostSlots, count[paradigm.Suggestion])
		s.offersTyped = s.offersTyped ||
			len(s.pages) > 1 && count[paradigm.Suggestion] > 0 && count[paradigm.Space] == 0
	}
	s.predict()
	return s
}

// Turn goes on with the keys of another of its pages.
func (s *Speller) Turn(page *paradigm.Layout) { s.layout = page }

// Has reports whether a page is one of its own.
func (s *Speller) Has(page *paradigm.Layout) bool { return slices.Contains(s.pages, page) }

// keys yields the targets of all its pages, those of the present one first.
func (s *Speller) keys() iter.Seq[*paradigm.Target] {
	return func(yield func(*paradigm.Target) bool) {
		for i, page := range slices.Concat([]*paradigm.Layout{s.layout}, s.pages) {
			for k := 0; (i == 0 || page != s.layout) && k < len(page.Targets); k++ {
				if !yield(&page.Targets[k]) {
					return
				}
			}
		}
	}
}

// isOwn reports whether a target is the speller's to obey.
func isOwn(t *paradigm.Target) bool {
	return !t.IsControl() && t.Input == paradigm.Input{Type: t.Input.Type}
}

// typedBy returns what a target always types, or "". A label is typed in lower case.
func typedBy(t *paradigm.Target) string {
	switch {
	case !isOwn(t):
	case t.Input.Type != "":
		return norm.NFC.String(t.Input.Type)
	case t.Key == paradigm.NewLine:
		return "\n"
	case t.Key == "", t.Key == paradigm.Letter:
		return strings.ToLower(norm.NFC.String(t.Typed()))
	case t.Key == paradigm.Space:
		return " "
	}
	return ""
}

// Text returns what has been typed.
func (s *Speller) Text() string { return s.text + s.after }

// Before returns the part of it before the cursor.
func (s *Speller) Before() string { return s.text }

// CanPause reports whether there is a key for that.
func (s *Speller) CanPause() bool {
	_, found := s.findKey(paradigm.PauseKey)
	return found
}

// Pause stops every key but that for the pause from counting, if there is such a key.
func (s *Speller) Pause() { s.paused = s.CanPause() }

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
	if !found || !s.IsLive(k) || !isOwn(&s.layout.Targets[k]) {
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
	if key := s.layout.Targets[k].Key; key == paradigm.Speak && !s.onPhrases {
		s.said = append(s.said[max(0, len(s.said)+1-mostSaid):], say)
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
	case !isOwn(&s.layout.Targets[k]), s.isLiteral && (key == paradigm.Backspace || moves(key)):
		return true
	case key == paradigm.Undo:
		return len(s.history) > 0
	}
	next, say := s.outcome(k)
	return next != s.state || say != ""
}

// offered returns the suggestion on a target.
func (s *Speller) offered(t *paradigm.Target) (offer suggestion, found bool) {
	if slot, isSlot := s.slots[t]; isSlot && t.Key == paradigm.Suggestion &&
		slot < len(s.forecast.suggestions) {
		return s.forecast.suggestions[slot], true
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
	s.forecast = s.vocabulary.forecast(previous, fold(begun),
		keySet{s.alphabet, s.keyFor, s.mostSlots, s.offersTyped})
}
