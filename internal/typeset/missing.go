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
		return fmt.Sprintf("%U", m.Character)
	}
	return fmt.Sprintf("%c (%U)", m.Character, m.Character)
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

// Warning names what is [Fonts.Missing], and the remedy, in sentences. It is empty if nothing is.
func (f *Fonts) Warning(tag string, texts []Text) string {
	missing := f.Missing(tag, texts)
	if len(missing) == 0 {
		return ""
	}
	count := "1 character, so the participant will see an empty box"
	if len(missing) > 1 {
		count = fmt.Sprintf("%d characters, so the participant will see empty boxes", len(missing))
	}
	var cause, list string
	if _, err := f.installed(); err != nil {
		cause = fmt.Sprintf("The system's fonts could not be read (%v). ", err)
	}
	for i, m := range missing {
		if list += m.String(); i+1 < len(missing) && missing[i+1].Where == m.Where {
			list += ", "
		} else {
			list += " in " + m.Where + "; "
		}
	}
	// The list comes last, since it may be long.
	return fmt.Sprintf("No installed font has %s. %s%s, and start Fovea again. Missing: %s.", count, cause,
		remedy(missing, runtime.GOOS), strings.TrimSuffix(list, "; "))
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
		case unicode.In(r, unicode.Han, unicode.Hangul), r >= 0x2e80 && r <= 0x33ff, r >= 0xff00 && r <= 0xffef:
			packages = append(packages, "fonts-noto-cjk") // the ranges hold kana, and East Asia's signs
		default:
			packages = append(packages, "fonts-noto-core")
		}
	}
	slices.Sort(packages)
	return "Install a font, on Debian with `apt install " + strings.Join(slices.Compact(packages), " ") + "`"
}
