package speller

import (
	"cmp"
	"slices"
	"strings"

	"fovea/paradigm"
)

// The kinds of built-in keyboard.
const (
	Full = "full" // a key for each letter
	Few  = "few"  // at most eight targets, and two steps to a letter
)

// BaseLanguage returns a tag's language without its region. The empty tag stands for English.
func BaseLanguage(tag string) string {
	base, _, _ := strings.Cut(strings.ToLower(cmp.Or(tag, "en")), "-")
	return base
}

// KeyboardName returns that of the layout with a kind of keyboard for a language, if one is built in.
func KeyboardName(kind, language string) (name string, isBuiltIn bool) {
	name = "keyboard-" + BaseLanguage(language)
	if kind == Few {
		name += "-few"
	}
	return name, slices.Contains(paradigm.BuiltInNames(), name)
}
