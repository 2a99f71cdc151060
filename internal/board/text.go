package board

import (
	"cmp"
	"strconv"
	"strings"
	"unicode"

	bcp47 "golang.org/x/text/language"

	"fovea/internal/language"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// tidy makes one line of a text. It looks no further than any use could, since thousands of buttons may
// share one translation.
func tidy(text string) string { return textfile.OneLine(cut(text, 2*paradigm.MaxPhraseRunes)) }

func cut(text string, mostRunes int) string {
	count := 0
	for at := range text {
		if count++; count > mostRunes {
			return strings.TrimSpace(text[:at])
		}
	}
	return text
}

// names gives out ids or names that can be read in a recording, each once.
type names map[string]int

func (n names) next(prefix, text string) string {
	words := strings.FieldsFunc(strings.ToLower(cut(text, 40)), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number)
	})
	name := strings.Join(append([]string{prefix}, words...), "-")
	if n[name]++; n[name] > 1 {
		return name + "_" + strconv.Itoa(n[name])
	}
	return name
}

// tagOf returns a locale, such as en_US, as a language's tag, or "" if it is none.
func tagOf(locale string) string {
	tag, err := bcp47.Parse(cut(strings.TrimSpace(locale), 35))
	if err != nil || tag == bcp47.Und {
		return ""
	}
	return tag.String()
}

// inLanguage returns the entry for a language, or for another of its regions.
func inLanguage(byLocale object, tag string) (found object) {
	for _, locale := range byLocale.names() {
		switch own := tagOf(locale); {
		case own == "" || tag == "":
		case own == tagOf(tag):
			return byLocale.object(locale)
		case found == nil && language.Base(own) == language.Base(tag):
			found = byLocale.object(locale)
		}
	}
	return found
}

// wording is a board's words in the participant's language, as far as it has them.
type wording struct {
	language    string
	wanted, own object // its strings, in that language and in the board's
	isUsed      bool   // whether any came from a translation
}

func newWording(b *board, language string) *wording {
	all := b.object.object("strings")
	return &wording{
		language: language, wanted: inLanguage(all, language), own: inLanguage(all, b.text("locale")),
	}
}

// of returns a button's label and vocalization. The specification translates by the board's strings,
// and CoughDrop by each button's translations.
func (w *wording) of(button object) (label, vocalization string) {
	if own := inLanguage(button.object("translations"), w.language); own.text("label") != "" {
		w.isUsed = true
		return tidy(own.text("label")), tidy(own.text("vocalization"))
	}
	return w.translated(button.text("label")), w.translated(button.text("vocalization"))
}

func (w *wording) translated(text string) string {
	w.isUsed = w.isUsed || w.wanted.text(text) != ""
	return tidy(cmp.Or(w.wanted.text(text), w.own.text(text), text))
}
