package speller

import (
	"strings"
	"unicode"

	"github.com/rivo/uniseg"

	"fovea/paradigm"
)

// moves reports whether a key moves the cursor.
func moves(key paradigm.Key) bool {
	return key == paradigm.CursorLeft || key == paradigm.CursorRight || key == paradigm.WordLeft ||
		key == paradigm.WordRight
}

// moved returns the text before and after the cursor, once a key has moved that. By words it goes from
// the end of one to the end of the next, where a word can be mended or deleted.
func moved(key paradigm.Key, before, after string) (newBefore, newAfter string) {
	at := len(before)
	switch key {
	case paradigm.CursorLeft:
		at -= len(lastCharacter(before))
	case paradigm.CursorRight:
		first, _, _, _ := uniseg.FirstGraphemeClusterInString(after, -1)
		at += len(first)
	case paradigm.WordLeft:
		at = len(strings.TrimRightFunc(strings.TrimRightFunc(before, isNoSpace), unicode.IsSpace))
	default:
		rest := strings.TrimLeftFunc(strings.TrimLeftFunc(after, unicode.IsSpace), isNoSpace)
		at += len(after) - len(rest)
	}
	whole := before + after
	return whole[:at], whole[at:]
}

func isNoSpace(r rune) bool { return !unicode.IsSpace(r) }

// lastCharacter returns the last of a text as a reader sees it, with its marks.
func lastCharacter(text string) (last string) {
	for state := -1; text != ""; {
		last, text, _, state = uniseg.FirstGraphemeClusterInString(text, state)
	}
	return last
}

// withoutLastWord removes the last word and what follows it. A script with no spaces loses its last
// clause.
func withoutLastWord(text string) string {
	isInWord := func(r rune) bool { return inWord(r) || unicode.IsDigit(r) }
	return strings.TrimRightFunc(strings.TrimRightFunc(text, func(r rune) bool { return !isInWord(r) }),
		isInWord)
}
