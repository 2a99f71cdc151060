package setup

import (
	"cmp"
	"slices"
	"strings"

	"fovea/paradigm"
)

// The spellers. Each begins the names of its built-in keyboards, as in few-de.
const FullSpeller, FewTargets = "keyboard", "few"

// Spellers lists them.
var Spellers = []string{FullSpeller, FewTargets}

// withKeyboard gives a layout that writes as home does the keyboard of the chosen speller and language.
// For a language with no built-in keyboard, the layout keeps its own.
func (s *Setup) withKeyboard(layout *paradigm.Layout) (*paradigm.Layout, error) {
	if s.Speller != "" && !slices.Contains(Spellers, s.Speller) {
		return nil, Mistakef("there is no speller %.40q: choose %s", s.Speller, strings.Join(Spellers, " or "))
	}
	base := func(tag string) string {
		first, _, _ := strings.Cut(strings.ToLower(cmp.Or(tag, "en")), "-")
		return first
	}
	language := base(cmp.Or(s.Language, layout.Language))
	if _, writes := layout.FindPage(paradigm.WritingPage); !writes ||
		s.Speller == "" && language == base(layout.Language) {
		return layout, nil
	}
	name := cmp.Or(s.Speller, FullSpeller) + "-" + language
	if !slices.Contains(paradigm.BuiltInNames(), name) {
		if s.Speller == "" {
			return layout, nil
		}
		return nil, Mistakef("there is no built-in keyboard %s: copy one, name it in the layout, and "+
			"choose no speller", name)
	}
	keyboard, err := paradigm.BuiltIn(name)
	if err != nil {
		return nil, err
	}
	return layout.WithKeyboard(keyboard)
}
