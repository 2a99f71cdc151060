package typeset

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/harfbuzz"
	"github.com/go-text/typesetting/language"
	"golang.org/x/text/unicode/norm"
)

// need is what a font is chosen by, besides the characters.
type need struct {
	weight   Weight
	language language.Language
	isEmoji  bool
}

// faceFor returns the best font that draws all of a grapheme, or nil.
func (s *Setter) faceFor(grapheme []rune, n need) *font.Face {
	// The shaper joins a loose accent to its letter, if the font has them as one.
	visible := slices.DeleteFunc([]rune(norm.NFC.String(string(grapheme))), isInvisible)
	n.isEmoji = isEmoji(grapheme)
	if !n.isEmoji && draws(s.bundled[n.weight], visible) {
		return s.bundled[n.weight]
	}
	for _, candidate := range s.ranked(n) {
		if slices.ContainsFunc(visible, func(r rune) bool { return !candidate.Runes.Contains(r) }) {
			continue
		}
		if face := s.face(candidate.Location, n.weight); face != nil && draws(face, visible) {
			return face
		}
	}
	if draws(s.bundled[n.weight], visible) {
		return s.bundled[n.weight]
	}
	return nil
}

func isInvisible(r rune) bool {
	return unicode.IsSpace(r) || unicode.IsControl(r) || harfbuzz.IsDefaultIgnorable(r)
}

// isEmoji tells a pictograph, or a sign that a variation selector asks to be drawn as one.
func isEmoji(grapheme []rune) bool {
	return grapheme[0] >= 0x1f000 && grapheme[0] <= 0x1faff || slices.Contains(grapheme, 0xfe0f)
}

// draws is false also for a font that has a character only in a form that cannot be rasterised here.
func draws(face *font.Face, characters []rune) bool {
	for _, r := range characters {
		id, has := face.NominalGlyph(r)
		if !has || id == 0 {
			return false
		}
		if _, isPlain := face.GlyphData(id).(font.GlyphOutline); !isPlain &&
			len(outlineOf(face, id)) == 0 && pngOf(face, id) == nil {
			return false
		}
	}
	return true
}

func (s *Setter) face(at fontscan.Location, weight Weight) *font.Face {
	key := faceKey{at, weight}
	if _, isKnown := s.faces[key]; !isKnown {
		s.faces[key] = nil
		if loaded := s.fonts.load(at); loaded != nil {
			s.faces[key] = font.NewFace(loaded)
			s.faces[key].SetVariations([]font.Variation{
				{Tag: opentype.MustNewTag("wght"), Value: float32(weight.css())},
			})
		}
	}
	return s.faces[key]
}

// ranked returns the installed fonts, the most fitting first.
func (s *Setter) ranked(n need) []*fontscan.Footprint {
	if known, isKnown := s.rankings[n]; isKnown {
		return known
	}
	installed, _ := s.fonts.installed() // [Fonts.Warning] tells of an error
	all, costs := make([]*fontscan.Footprint, len(installed)), map[*fontscan.Footprint]int{}
	for i := range installed {
		all[i], costs[&installed[i]] = &installed[i], cost(&installed[i], n)
	}
	slices.SortStableFunc(all, func(a, b *fontscan.Footprint) int {
		return cmp.Or(costs[a]-costs[b], len(a.Family)-len(b.Family), cmp.Compare(a.Family, b.Family))
	})
	s.rankings[n] = all
	return all
}

// regionalFamilies has parts of the names of fonts that draw Han in one region's forms. Names are in
// lower case and without spaces, as fontscan keeps them.
var regionalFamilies = map[language.Language][]string{
	"ja": {
		"cjkjp", "sansjp", "yugothic", "meiryo", "msgothic", "hiraginokaku", "ipa", "takao", "vlgothic",
		"vlpgothic", "mplus",
	},
	"ko":    {"cjkkr", "sanskr", "malgun", "applesdgothic", "nanum"},
	"zh-cn": {"cjksc", "sanssc", "yahei", "pingfangsc", "wenquanyi"},
	"zh-tw": {"cjktc", "sanstc", "jhenghei", "pingfangtc"},
}

// cost is how poorly a font fits. Each fault outweighs all those after it.
func cost(f *fontscan.Footprint, n need) (total int) {
	isNamed := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(s string) bool { return strings.Contains(f.Family, s) })
	}
	id, isKnown := language.NewLangID(n.language)
	for _, isFault := range []bool{
		isNamed("lastresort", "unifont"),
		isNamed("emoji") != n.isEmoji,
		f.Aspect.Style != font.StyleNormal,
		!isNamed(regionalFamilies[n.language]...),
		isKnown && !f.Langs.Contains(id), // or a word might be drawn in two fonts
		isNamed("mono", "serif", "mincho"),
		!isNamed("notosans", "segoeui", "nirmala"),
		!isNamed("sans", "gothic", "arial"),
		f.Aspect.Stretch != font.StretchNormal,
	} {
		total *= 2
		if isFault {
			total++
		}
	}
	return total*1000 + int(math.Abs(float64(f.Aspect.Weight-n.weight.css())))
}

// languageOf returns the language in which to draw a run of a script, given that of the whole text.
func languageOf(script language.Script, tag language.Language, hasKana bool) language.Language {
	parts := strings.Split(string(tag), "-")
	has := func(subtags ...string) bool {
		return slices.ContainsFunc(parts[1:], func(s string) bool { return slices.Contains(subtags, s) })
	}
	switch parts[0] {
	case "zh":
		tag = "zh-cn"
		if has("hant", "tw", "hk", "mo") && !has("hans") {
			tag = "zh-tw"
		}
	case "ja", "ko":
		tag = language.Language(parts[0])
	}
	id, isKnown := language.NewLangID(tag)
	switch {
	case !script.Strong(), script == language.Han && regionalFamilies[tag] != nil:
		return tag
	case script == language.Han && hasKana, script == language.Hiragana, script == language.Katakana:
		return "ja"
	case script == language.Han:
		return "zh-cn"
	case isKnown && id.UseScript(script), language.ScriptToLang[script] == 0:
		return tag
	}
	return language.ScriptToLang[script].Language()
}
