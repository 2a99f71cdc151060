package speller

import (
	"slices"

	"fovea/internal/language"
	"fovea/paradigm"
)

// The kinds of built-in keyboard.
const (
	Full = "full" // a key for each letter
	Few  = "few"  // at most eight targets, and two steps to a letter
)

// KeyboardName returns that of the layout with a kind of keyboard for a language, if one is built in.
func KeyboardName(kind, tag string) (name string, isBuiltIn bool) {
	name = "keyboard-" + language.Base(tag)
	if kind == Few {
		name += "-few"
	}
	return name, slices.Contains(paradigm.BuiltInNames(), name)
}
