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
	switch t.Label {
	case "`":
		return 0x300
	case "^":
		return 0x302
	case "~":
		return 0x303
	case "ˇ":
		return 0x30c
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
	if otherCase(letter) == letter {
		return text
	}
	return text[:at] + string(otherCase(letter)) + text[at+size:]
}

// otherCase counts a small kana as the other case of its large one.
func otherCase(r rune) rune {
	const large = "あいうえおつやゆよわアイウエオツヤユヨワ" // each follows its small one in Unicode
	switch {
	case strings.ContainsRune(large, r):
		return r - 1
	case strings.ContainsRune(large, r+1):
		return r + 1
	case unicode.IsLower(r):
		return unicode.ToUpper(r)
	}
	return unicode.ToLower(r)
}

// keyFor returns the letter of the alphabet from which a key or two make r, or 0.
func (s *Speller) keyFor(r rune) rune {
	if s.alphabet[r] {
		return r
	}
	for _, base := range []rune{bare(r), otherCase(r)} {
		for _, key := range s.modifiers {
			made := recased(string(base))
			if key.Key == paradigm.Accent {
				made = accented(string(base), markOf(key))
			}
			if s.alphabet[base] && made == string(r) {
				return base
			}
		}
	}
	return 0
}
