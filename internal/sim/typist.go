package sim

import (
	"cmp"
	"time"

	"fovea/internal/speller"
	"fovea/paradigm"
)

// The time that it takes to see what was typed, and to read the suggestions.
const checkingTime, readingTime = 300 * time.Millisecond, 400 * time.Millisecond

// practiceText is what it writes when it is given no dictation.
const practiceText = "hello from the virtual participant"

// Write has it write a dictation on a speller. Call the result after each decision, with the key that
// was pressed: it reports whether the dictation is complete.
func (p *Person) Write(
	s *speller.Speller, dictation string, isAided bool,
) (func(pressed string) bool, error) {
	if _, canType := p.Layout.Spell(practiceText); dictation == "" && !canType {
		return func(string) bool { return false }, nil
	}
	typist, err := speller.NewTypist(s, cmp.Or(dictation, practiceText))
	delay := checkingTime
	if isAided {
		delay += readingTime
	}
	return func(pressed string) bool {
		next, isDone := typist.Next(s)
		if isDone || next == pressed {
			next = paradigm.Idle // to press a key again, it must look away first
		}
		p.Intend(next, p.Now()+delay)
		return isDone && dictation != ""
	}, err
}
