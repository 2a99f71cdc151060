package speller

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"fovea/paradigm"
)

// modifies reports whether a key changes a letter that has been typed. Coming after the letter, such a
// key leaves no state that the participant would have to remember.
func modifies(t *paradigm.Target) bool { return t.Key == paradigm.Accent || t.Key == paradigm.Capital }

// markOf returns the combining mark that an accent key's label stands for, or 0.
func markOf(t *paradigm.Target) rune {
	// Unicode decomposes the other spacing accents, but not these.
	plain := map[string]rune{"`": 0x300, "^": 0x302, "~": 0x303, "ˇ": 0x30c}
	if mark, found := plain[t.Label]; found {
		return mark
	}
	if mark := lastRune(norm.NFKD.String(t.Label)); unicode.IsMark(mark) {
		return mark
	}
	return 0
}

func bare(r rune) rune { return firstRune(norm.NFD.String(string(r))) }

// accented puts a mark on the last letter, in place of any other, if there is such a letter.
func accented(text string, mark rune) string {
	last, size := utf8.DecodeLastRuneInString(text)
	for _, base := range []rune{last, bare(last)} {
		letter := norm.NFC.String(string(base) + string(mark))
		if unicode.IsLetter(last) && utf8.RuneCountInString(letter) == 1 {
			return text[:len(text)-size] + letter
		}
	}
	return text
}

// recased changes the case of the last letter or, after a space, of the last word's first.
func recased(text string) string {
	_, size := utf8.DecodeLastRuneInString(text)
	at := len(text) - size
	if word, isFinished := strings.CutSuffix(text, " "); isFinished {
		before, _ := splitWord(word)
		at = len(before)
	}
	letter, size := utf8.DecodeRuneInString(text[at:])
	other := unicode.ToLower(letter)
	if other == letter {
		other = unicode.ToUpper(letter)
	}
	if other == letter {
		return text
	}
	return text[:at] + string(other) + text[at+size:]
}
