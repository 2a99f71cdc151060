package setup

import (
	"cmp"

	"fovea/internal/language"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// withKeyboard gives a layout that writes as home does the keyboard of the chosen speller and language.
// For a language with no built-in keyboard, the layout keeps its own. An English one may still take
// the other kind.
func (s *Setup) withKeyboard(layout *paradigm.Layout) (*paradigm.Layout, error) {
	if s.Speller != "" && s.Speller != speller.Full && s.Speller != speller.Few {
		return nil, Mistakef("there is no speller %.40q: choose %s or %s", s.Speller, speller.Full,
			speller.Few)
	}
	base := language.Base(cmp.Or(s.Language, layout.Language))
	name, isBuiltIn := speller.KeyboardName(s.Speller, base)
	switch _, writes := layout.FindPage(paradigm.WritingPage); {
	case !writes, s.Speller == "" && (base == language.Base(layout.Language) || !isBuiltIn):
		return layout, nil
	case !isBuiltIn && (language.Base(layout.Language) == "en" || layout.Board != ""):
		name, _ = speller.KeyboardName(s.Speller, "en") // a board cannot name a keyboard of its own
	case !isBuiltIn:
		return nil, Mistakef("there is no built-in keyboard %.40s: copy one, name it in the layout, and "+
			"choose no speller", name)
	}
	keyboard, err := paradigm.BuiltIn(name)
	if err != nil {
		return nil, err
	}
	return layout.WithKeyboard(keyboard)
}
