package typeset

import (
	"image"
	"slices"
	"strings"
	"unicode"

	"github.com/go-text/typesetting/di"
	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/fontscan"
	"github.com/go-text/typesetting/language"
	"github.com/go-text/typesetting/segmenter"
	"github.com/go-text/typesetting/shaping"
	"golang.org/x/image/math/fixed"
)

// shapedPx is the size at which all text is shaped. Nothing is hinted, so that one shaping serves
// every size.
const shapedPx = 2048

// Setter shapes and rasterises, for one goroutine at a time.
type Setter struct {
	// Language is that of the texts, as a BCP 47 tag, or empty. It chooses among a character's regional
	// forms.
	Language string

	fonts     *Fonts
	bundled   [weights]*font.Face
	shapers   [weights]shaping.HarfbuzzShaper // each keeps one face of a font
	faces     map[faceKey]*font.Face
	rankings  map[need][]*fontscan.Footprint
	masks     map[maskKey]*image.Alpha
	maskBytes int
}

type faceKey struct {
	at     fontscan.Location
	weight Weight
}

// NewSetter returns one that uses these fonts.
func NewSetter(fonts *Fonts) *Setter {
	s := &Setter{
		fonts: fonts, faces: map[faceKey]*font.Face{}, rankings: map[need][]*fontscan.Footprint{},
		masks: map[maskKey]*image.Alpha{},
	}
	for weight, bundled := range fonts.bundled {
		s.bundled[weight] = font.NewFace(bundled)
	}
	return s
}

// Paragraph is shaped text, which can be broken into lines at any size.
type Paragraph struct {
	IsRightToLeft bool

	clusters      []cluster // in the order of reading
	ellipsis      cluster
	hasSpacedKana bool
}

// cluster is the glyphs of some characters that cannot be parted. Its lengths are in ems.
type cluster struct {
	from, to int // bytes of the text
	face     *font.Face
	glyphs   []glyph // from left to right
	level    int

	advance, ascent, descent float64
	// isOnPixels gives it a whole number of pixels, so that a letter looks the same wherever it stands.
	// That would tear scripts whose letters join.
	isOnPixels             bool
	isSpace, mayBreakAfter bool
}

type glyph struct {
	id   font.GID
	x, y float64 // from the cluster's origin, with y downwards
}

// run is what must be the same for characters to be shaped together.
type run struct {
	face     *font.Face
	script   language.Script
	language language.Language
	level    int
}

// Shape shapes one paragraph. A control character, also a line's end, counts as a space.
func (s *Setter) Shape(text string, weight Weight) Paragraph {
	var characters []rune
	var offsets []int
	for at, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp) {
			r = ' '
		}
		characters, offsets = append(characters, r), append(offsets, at)
	}
	offsets = append(offsets, len(text))
	p := Paragraph{IsRightToLeft: isRightToLeft(characters, language.NewLanguage(s.Language))}
	p.hasSpacedKana = strings.Contains(text, " ") &&
		strings.ContainsFunc(text, func(r rune) bool { return unicode.Is(unicode.Hiragana, r) })
	dots := run{face: s.bundled[weight], script: language.Common, level: baseLevel(p.IsRightToLeft)}
	p.ellipsis = s.shapeRun([]rune{'…'}, 0, 1, dots, weight)[0]

	var segments segmenter.Segmenter
	segments.Init(characters)
	mayBreakAt := make([]bool, len(characters)+1)
	for pieces := segments.LineIterator(); pieces.Next(); {
		mayBreakAt[pieces.Line().Offset] = true
	}
	runs := s.itemise(characters, &segments, p.IsRightToLeft, weight)
	for from, to := 0, 0; from < len(runs); from = to {
		for to < len(runs) && runs[to] == runs[from] {
			to++
		}
		for _, c := range s.shapeRun(characters, from, to, runs[from], weight) {
			c.isSpace, c.mayBreakAfter = unicode.IsSpace(characters[c.from]), mayBreakAt[c.to]
			c.from, c.to = offsets[c.from], offsets[c.to]
			p.clusters = append(p.clusters, c)
		}
	}
	return p
}

// itemise returns the run of each character. A sign or a space goes with the script before it.
func (s *Setter) itemise(text []rune, segments *segmenter.Segmenter, isRTL bool, weight Weight) []run {
	script := language.Common
	hasScript := func(r rune) bool { return language.LookupScript(r).Strong() }
	if i := slices.IndexFunc(text, hasScript); i >= 0 {
		script = language.LookupScript(text[i])
	}
	hasKana := slices.ContainsFunc(text, func(r rune) bool {
		return unicode.In(r, unicode.Hiragana, unicode.Katakana)
	})
	runs, levels, tag := make([]run, len(text)), levelsOf(text, isRTL), language.NewLanguage(s.Language)
	for graphemes := segments.GraphemeIterator(); graphemes.Next(); {
		g := graphemes.Grapheme()
		if own := language.LookupScript(g.Text[0]); own.Strong() {
			script = own
		}
		n := need{weight: weight, language: languageOf(script, tag, hasKana)}
		whole := s.faceFor(g.Text, n)
		for i := range g.Text {
			face := whole
			if face == nil {
				face = s.faceFor(g.Text[i:i+1], n)
			}
			if face == nil {
				face = s.bundled[weight] // which draws an empty box
			}
			runs[g.Offset+i] = run{face, script, n.language, levels[g.Offset]}
		}
	}
	return runs
}

// shapeRun returns clusters in the order of reading, which span characters and not yet bytes.
func (s *Setter) shapeRun(text []rune, from, to int, r run, weight Weight) (all []cluster) {
	input := shaping.Input{
		Text: text, RunStart: from, RunEnd: to, Face: r.face, Size: fixed.I(shapedPx), Script: r.script,
		Language: r.language,
	}
	if r.level%2 == 1 {
		input.Direction = di.DirectionRTL
	}
	ems := func(length fixed.Int26_6) float64 { return float64(length) / 64 / shapedPx }
	for _, g := range s.shapers[weight].Shape(input).Glyphs {
		if len(all) == 0 || all[len(all)-1].from != g.TextIndex() {
			all = append(all, cluster{
				from: g.TextIndex(), to: g.TextIndex() + g.RunesCount(), face: r.face, level: r.level,
				isOnPixels: r.face == s.bundled[weight],
			})
		}
		c := &all[len(all)-1]
		if g.GlyphID != font.EmptyGlyph {
			c.glyphs = append(c.glyphs, glyph{g.GlyphID, c.advance + ems(g.XOffset), -ems(g.YOffset)})
		}
		c.advance += ems(g.Advance)
		top := g.YOffset + g.YBearing
		c.ascent, c.descent = max(c.ascent, ems(top)), max(c.descent, -ems(top+g.Height))
	}
	if r.level%2 == 1 {
		slices.Reverse(all)
	}
	return all
}
