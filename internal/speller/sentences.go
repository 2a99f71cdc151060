package speller

import (
	"slices"
	"strings"
	"unicode"
)

// mostSaid is more than any page has keys for.
const mostSaid = 64

// sentences splits a text after each sentence's end, and at each new line.
func sentences(text string) (all []string) {
	start, hasEnded := 0, false
	add := func(end int) {
		if s := strings.TrimSpace(text[start:end]); strings.Trim(s, punctuation+wideEnds+" ") != "" {
			all, start = append(all, s), end
		}
	}
	for at, r := range text {
		if hasEnded && !unicode.IsSpace(r) && !isPunctuation(r) && !strings.ContainsRune(wideEnds, r) {
			add(at)
		}
		before := text[:at+len(string(r))]
		hasEnded = r == '\n' || strings.ContainsRune(wideEnds, r) || r == ' ' && startsSentence(before)
	}
	add(len(text))
	return all
}

// present returns the sentence that the cursor is in or, if none has been begun there, the one before.
func (s *Speller) present() string {
	begun, all := sentences(s.text), sentences(s.text+s.after)
	if len(all) == 0 {
		return ""
	}
	return all[max(0, min(len(begun), len(all))-1)]
}

// earlierSentences returns what has been said, and then what has only been written, the latest first.
func (s *Speller) earlierSentences() (all []string) {
	for _, sentence := range slices.Backward(slices.Concat(sentences(s.Draft()), s.said)) {
		if !slices.Contains(all, sentence) {
			all = append(all, sentence)
		}
	}
	return all
}
