package paradigm

import "slices"

// Key is what a target does in a speller. The zero Key types the target's label or, with none, its id.
type Key string

// The keys.
const (
	Space      Key = "space"
	Backspace  Key = "backspace"
	Undo       Key = "undo"       // takes back the last key, whatever it did
	Again      Key = "again"      // types the last letter once more
	PauseKey   Key = "pause"      // no other key counts until it is chosen again
	Page       Key = "page"       // turns to the care phrases and back
	Speak      Key = "speak"      // says the sentence
	Suggestion Key = "suggestion" // completes the word
	Accent     Key = "accent"     // puts its label, such as ´ or ¨, on the last letter
	Capital    Key = "capital"    // changes the case of the last letter, or of a finished word's first

	Letter     Key = "letter" // types its label, as the zero Key does, and may then open a page
	Word       Key = "word"   // says its phrase or else its label, and adds that to the text
	NewLine    Key = "new-line"
	DeleteWord Key = "delete-word"
	Clear      Key = "clear"   // deletes the whole text
	Earlier    Key = "earlier" // shows an earlier sentence, and says it again

	CursorLeft  Key = "cursor-left"
	CursorRight Key = "cursor-right"
	WordLeft    Key = "word-left"
	WordRight   Key = "word-right"
)

// keys lists them, those of the format's first version first.
func keys() []Key {
	return []Key{
		Space, Backspace, Undo, Again, PauseKey, Page, Speak, Suggestion, Accent, Capital, Letter, Word,
		NewLine, DeleteWord, Clear, Earlier, CursorLeft, CursorRight, WordLeft, WordRight,
	}
}

// Writes reports whether the layout is a speller: whether any target has a [Key]. So is the first page
// of a keyboard that has only groups of letters.
func (l *Layout) Writes() bool {
	isFirst := l.Name == WritingPage || l.Name == TypingPage
	return slices.ContainsFunc(l.Targets, func(t Target) bool {
		return t.Key != "" || isFirst && isPartOf(t.Opens, l.Name) && t.Opens != l.Name
	})
}

// Typed returns the text that a target with no [Key] types.
func (t *Target) Typed() string {
	if t.Input.Type != "" {
		return t.Input.Type
	}
	if t.Label != "" {
		return t.Label
	}
	return t.ID
}
