package speller

import (
	"cmp"
	"iter"
	"slices"
	"strings"
	"unicode"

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

// Resume goes on from an earlier text.
func (s *Speller) Resume(text string) {
	s.state, s.history = state{text: text, earlier: text}, nil
	s.predict()
}

// Written returns the end of the text, from the first word that is not as [Speller.Resume] gave it.
// What has been cleared stays in it, on lines of its own.
func (s *Speller) Written() string {
	text := s.Text()
	if text == s.earlier {
		return s.cleared
	}
	before, _ := splitWord(text[:s.kept(text)])
	return s.cleared + text[len(before):]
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
	text := s.Text()
	if len(text) <= mostBytes {
		return text
	}
	tail := strings.ToValidUTF8(text[len(text)-mostBytes:], "")
	return tail[strings.IndexByte(tail[:len(tail)/2], ' ')+1:]
}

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

// outcome returns what the k-th target would lead to, unless it is undo or pause.
func (s *Speller) outcome(k int) (next state, say string) {
	t, next := &s.layout.Targets[k], s.state
	switch {
	case t.Key == paradigm.Page:
		next.onPhrases, next.phrase = !s.onPhrases, ""
		return next, ""
	case s.onPhrases && t.Phrase != "":
		next.phrase = t.Phrase
		return next, t.Phrase
	case t.Key == paradigm.Speak && s.onPhrases:
		return s.state, s.phrase
	case t.Key == paradigm.Speak:
		return s.state, s.present()
	case s.onPhrases:
		return s.state, ""
	case t.Key == paradigm.Earlier:
		return s.state, s.label(k)
	case t.Key == paradigm.Clear:
		if next = (state{cleared: s.Written()}); next.cleared != s.cleared {
			next.cleared = strings.TrimSpace(next.cleared) + "\n"
		}
		return next, ""
	case moves(t.Key):
		next.text, next.after = moved(t.Key, s.text, s.after)
		next.isCased = s.isCased || next.text != s.text // a word that is mended keeps its capitals
		return next, ""
	case t.Key == paradigm.Word:
		say = cmp.Or(t.Phrase, t.Typed())
	}
	next.text = s.edited(t)
	if lastRune(next.text) == ' ' && next.text != s.text && typedBy(t) != " " && !s.isLiteral {
		next.after = strings.TrimPrefix(next.after, " ") // it has brought its own
	}
	_, begun := splitWord(next.text)
	next.isCased = begun != "" && (s.isCased || t.Key == paradigm.Capital && next.text != s.text)
	return next, say
}

// edited returns the text as a target would leave it.
func (s *Speller) edited(t *paradigm.Target) string {
	before, begun := splitWord(s.text)
	switch t.Key {
	case paradigm.Backspace:
		return s.shorten(s.text)
	case paradigm.DeleteWord:
		return withoutLastWord(s.text)
	case paradigm.Word:
		if before = s.text; begun != "" {
			before = spaced(before)
		}
		return before + spaced(s.cased(before, cmp.Or(t.Phrase, t.Typed())))
	case paradigm.Accent:
		return accented(s.text, markOf(t))
	case paradigm.Capital:
		return recased(s.text)
	case paradigm.Again:
		return s.text + s.repeatable()
	case paradigm.Suggestion:
		if offer, found := s.offered(t); found {
			before = offer.before(s.text)
			return before + spaced(s.cased(before, offer.spelling))
		}
		return s.text
	}
	typed := typedBy(t)
	if !separates(typed) {
		return s.extend(s.text, typed)
	}
	if stem, found := strings.CutSuffix(begun, "σ"); found && stem != "" {
		begun = stem + "ς"
	}
	if s.isLiteral || s.isCased {
		return s.extend(before+begun, typed)
	}
	if s.vocabulary != nil {
		begun = s.vocabulary.respell(begun)
	}
	return s.extend(before+s.cased(before, begun), typed)
}

// repeatable returns the letter or digit at the end of the text, or "".
func (s *Speller) repeatable() string {
	if last := lastRune(s.text); unicode.IsLetter(last) || unicode.IsDigit(last) {
		return string(unicode.ToLower(last))
	}
	return ""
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

// Writing returns what to show, as a new value. On the page of care phrases the one last chosen takes
// the text's place, so that it can be read where there is no voice.
func (s *Speller) Writing() *paradigm.Writing {
	w := &paradigm.Writing{
		Text: s.Text(), After: len(s.after), Labels: make([]string, len(s.layout.Targets)),
	}
	if s.phrase != "" {
		w.Text, w.After = s.phrase, 0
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
	case t.Key == paradigm.PauseKey, t.Key == paradigm.Undo, !isOwn(t):
		return t.Label
	case s.onPhrases && (t.Key != paradigm.Speak || t.Phrase != ""):
		return t.Phrase
	case t.Key == paradigm.Suggestion:
		if offer, found := s.offered(t); found {
			before, _ := splitWord(s.text)
			return s.cased(before, offer.spelling)
		}
		return ""
	case t.Key == paradigm.Earlier:
		if all := s.earlierSentences(); s.slots[t] < len(all) {
			return all[s.slots[t]]
		}
		return ""
	case t.Key == paradigm.Accent && s.edited(t) != s.text:
		return string(lastRune(s.edited(t)))
	case (t.Key == "" || t.Key == paradigm.Letter) && t.Icon == "" && t.Label == "":
		return t.Typed()
	}
	return t.Label
}
