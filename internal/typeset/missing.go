package typeset

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/language"
	"golang.org/x/text/unicode/norm"
)

// Text is something that will be drawn, and where, as in `target "yes"`.
type Text struct{ Text, Where string }

// Missing is a character that no font has, and the first place where it would be drawn.
type Missing struct {
	Character rune
	Where     string
}

func (m Missing) String() string {
	if !unicode.IsGraphic(m.Character) {
		return fmt.Sprintf("%U in %s", m.Character, m.Where)
	}
	return fmt.Sprintf("%c (%U) in %s", m.Character, m.Character, m.Where)
}

// Missing returns each character of some texts that would be drawn as an empty box, once. It also loads
// the fonts for all the others in that language, so that the window need not.
func (f *Fonts) Missing(tag string, texts []Text) (all []Missing) {
	s, seen := NewSetter(f), map[rune]bool{}
	for _, text := range texts {
		for _, r := range norm.NFC.String(text.Text) {
			if seen[r] {
				continue
			}
			seen[r] = true
			inUse := languageOf(language.LookupScript(r), language.NewLanguage(tag), false)
			if s.faceFor([]rune{r}, need{weight: Medium, language: inUse}) == nil {
				all = append(all, Missing{r, text.Where})
			}
		}
	}
	return all
}

// mostNamed is how many characters a summary names. A whole script may be missing.
const mostNamed = 3

// Warning tells the operator what is [Fonts.Missing]. It is the zero value if nothing is.
type Warning struct {
	// Summary names the first few and the remedy, in sentences.
	Summary string
	// Characters names each one, and its place.
	Characters []string
}

// Rest is a sentence that names those which the summary leaves out, or is empty.
func (w Warning) Rest() string {
	if len(w.Characters) <= mostNamed {
		return ""
	}
	return "The others that no font has are " + strings.Join(w.Characters[mostNamed:], "; ") + "."
}

// Warning returns that for some texts in a language.
func (f *Fonts) Warning(tag string, texts []Text) (w Warning) {
	missing := f.Missing(tag, texts)
	if len(missing) == 0 {
		return w
	}
	for _, m := range missing {
		w.Characters = append(w.Characters, m.String())
	}
	named := strings.Join(w.Characters[:min(len(missing), mostNamed)], "; ")
	if more := len(missing) - mostNamed; more > 0 {
		named += fmt.Sprintf("; and %d more", more)
	}
	w.Summary = "The participant will see an empty box for each character that no installed font has: " +
		named + ". "
	if _, err := f.installed(); err != nil {
		w.Summary += fmt.Sprintf("The system's fonts could not be read (%v). ", err)
	}
	w.Summary += remedy(missing, runtime.GOOS) + ", and start Fovea again."
	return w
}

func remedy(missing []Missing, system string) string {
	switch system {
	case "windows":
		return "Add the language under Settings, Time & language, or install a Noto font for it"
	case "darwin":
		return "Install a Noto font for the language"
	}
	var packages []string
	for _, m := range missing {
		switch r := m.Character; {
		case isEmoji([]rune{r}):
			packages = append(packages, "fonts-noto-color-emoji")
		case unicode.In(r, unicode.Han, unicode.Hangul),
			r >= 0x2e80 && r <= 0x33ff, r >= 0xff00 && r <= 0xffef:
			packages = append(packages, "fonts-noto-cjk") // the ranges hold kana, and East Asia's signs
		default:
			packages = append(packages, "fonts-noto-core")
		}
	}
	slices.Sort(packages)
	return "Install a font, on Debian with apt install " + strings.Join(slices.Compact(packages), " ")
}
