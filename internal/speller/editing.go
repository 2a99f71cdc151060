package speller

import (
	"cmp"
	"strings"
	"unicode"

	"fovea/paradigm"
)

// outcome returns what the k-th target would lead to, unless it is undo or pause.
func (s *Speller) outcome(k int) (next state, say string) {
	t, next := &s.layout.Targets[k], s.state
	switch {
	case t.Key == paradigm.Page:
		next.onPhrases, next.phrase = !s.onPhrases, ""
		return next, ""
	case s.onPhrases && t.Phrase != "":
		next.phrase = t.Phrase
		return next, t.Phrase
	case t.Key == paradigm.Speak && s.onPhrases:
		return s.state, s.phrase
	case t.Key == paradigm.Speak:
		return s.state, s.present()
	case s.onPhrases:
		return s.state, ""
	case t.Key == paradigm.Earlier:
		return s.state, s.label(k)
	case t.Key == paradigm.Clear:
		if next = (state{cleared: s.Written()}); next.cleared != s.cleared {
			next.cleared = strings.TrimSpace(next.cleared) + "\n"
		}
		return next, ""
	case moves(t.Key):
		next.text, next.after = moved(t.Key, s.text, s.after)
		next.isCased = s.isCased || next.text != s.text // a word that is mended keeps its capitals
		return next, ""
	case t.Key == paradigm.Word:
		say = cmp.Or(t.Phrase, t.Typed())
	}
	next.text = s.edited(t)
	if lastRune(next.text) == ' ' && next.text != s.text && typedBy(t) != " " && !s.isLiteral {
		next.after = strings.TrimPrefix(next.after, " ") // it has brought its own
	}
	_, begun := splitWord(next.text)
	next.isCased = begun != "" && (s.isCased || t.Key == paradigm.Capital && next.text != s.text)
	return next, say
}

// edited returns the text as a target would leave it.
func (s *Speller) edited(t *paradigm.Target) string {
	before, begun := splitWord(s.text)
	switch t.Key {
	case paradigm.Backspace:
		return s.shorten(s.text)
	case paradigm.DeleteWord:
		return withoutLastWord(s.text)
	case paradigm.Word:
		if before = s.text; begun != "" {
			before = spaced(before)
		}
		return before + spaced(s.cased(before, cmp.Or(t.Phrase, t.Typed())))
	case paradigm.Accent:
		return accented(s.text, markOf(t))
	case paradigm.Capital:
		return recased(s.text)
	case paradigm.Again:
		return s.text + s.repeatable()
	case paradigm.Suggestion:
		if offer, found := s.offered(t); found {
			before = offer.before(s.text)
			return before + spaced(s.cased(before, offer.spelling))
		}
		return s.text
	}
	typed := typedBy(t)
	if !separates(typed) {
		return s.extend(s.text, typed)
	}
	if stem, found := strings.CutSuffix(begun, "σ"); found && stem != "" {
		begun = stem + "ς"
	}
	if s.isLiteral || s.isCased {
		return s.extend(before+begun, typed)
	}
	if s.vocabulary != nil {
		begun = s.vocabulary.respell(begun)
	}
	return s.extend(before+s.cased(before, begun), typed)
}

// repeatable returns the letter or digit at the end of the text, or "".
func (s *Speller) repeatable() string {
	if last := lastRune(s.text); unicode.IsLetter(last) || unicode.IsDigit(last) {
		return string(unicode.ToLower(last))
	}
	return ""
}
