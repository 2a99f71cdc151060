package speller

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	sentenceEnds = ".?!…"
	// wideEnds end a sentence in scripts that have no spaces.
	wideEnds = "。？！"
	// punctuation clings to the word before it, and is followed by a space.
	punctuation = sentenceEnds + ",;:"
)

func isPunctuation(r rune) bool { return strings.ContainsRune(punctuation, r) }

func inWord(r rune) bool { return unicode.IsLetter(r) || unicode.IsMark(r) || r == '\'' }

func firstRune(text string) rune {
	r, _ := utf8.DecodeRuneInString(text)
	return r
}

func lastRune(text string) rune {
	r, _ := utf8.DecodeLastRuneInString(text)
	return r
}

// fold returns the form in which texts are compared: lower case and, since Greek capitals have
// neither, without Greek accents or the final sigma.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Greek, r) {
			r = firstRune(norm.NFD.String(string(r)))
		}
		if r == 'ς' {
			return 'σ'
		}
		return unicode.ToLower(r)
	}, text)
}

// splitWord splits a text before the unfinished word at its end.
func splitWord(text string) (before, word string) {
	before = strings.TrimRightFunc(text, inWord)
	return before, text[len(before):]
}

func startsSentence(before string) bool {
	before = strings.TrimRight(before, " ¿¡")
	return before == "" || strings.ContainsRune(sentenceEnds+wideEnds+"\n", lastRune(before))
}

// style is how much of the spacing and the capitals is done for the participant.
type style struct{ isLiteral bool }

// cased returns what follows before, with a capital if it starts a sentence.
func (s style) cased(before, text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if text == "" || !startsSentence(before) || s.isLiteral && lastRune(before) != ' ' {
		return text
	}
	return string(unicode.ToTitle(first)) + text[size:]
}

// separates reports whether typing this ends a word.
func separates(typed string) bool {
	return typed == " " || typed == "\n" || utf8.RuneCountInString(typed) == 1 &&
		isPunctuation(firstRune(typed))
}

// extend returns the text after typing something, with its spacing and capitals.
func (s style) extend(text, typed string) string {
	trimmed := strings.TrimRight(text, " ")
	switch {
	case !separates(typed):
		return text + s.cased(text, typed)
	case s.isLiteral && (typed == " " || typed == "\n" || trimmed == text || trimmed == ""):
		return text + typed
	case text == "":
		return ""
	case typed == " " && lastRune(text) == '\n':
		return text
	case typed == " " || typed == "\n":
		return trimmed + typed
	case unicode.IsDigit(lastRune(trimmed)): // as in 2.5
		return trimmed + typed
	}
	return trimmed + typed + " "
}

// shorten removes the last character, or punctuation together with the space that it brought.
func (s style) shorten(text string) string {
	if rest := strings.TrimSuffix(text, " "); isPunctuation(lastRune(rest)) && !s.isLiteral {
		text = rest
	}
	_, size := utf8.DecodeLastRuneInString(text)
	return text[:len(text)-size]
}

// spaced ends a word with a space, unless its script has none.
func spaced(word string) string {
	if last := lastRune(word); last == 'ー' || strings.ContainsRune(wideEnds, last) ||
		unicode.In(last, unicode.Hiragana, unicode.Katakana, unicode.Han, unicode.Thai) {
		return word
	}
	return word + " "
}

// sentenceStart stands for the word before a sentence's first.
const sentenceStart = "."

// use is one occurrence of a word.
type use struct {
	previous string // folded
	written  string
}

// finishedWords returns the words of a text that something follows, and the folded word that the next
// one would come after.
func finishedWords(text string) (uses []use, previous string) {
	previous, start := sentenceStart, 0
	for at, r := range text {
		if inWord(r) {
			continue
		}
		word := strings.Trim(text[start:at], "'")
		if word != "" && utf8.RuneCountInString(word) <= maxWordLetters {
			uses, previous = append(uses, use{previous, word}), fold(word)
		}
		if strings.ContainsRune(sentenceEnds+wideEnds+"\n", r) {
			previous = sentenceStart
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		start = at + size
	}
	return uses, previous
}
