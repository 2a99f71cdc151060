package typeset

import (
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-text/typesetting/fontscan"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
	"pgregory.net/rapid"
)

const (
	dejaVu, lohit      = "DejaVuSans.ttf", "Lohit-Devanagari.ttf"
	vlGothic, microHei = "VL-Gothic-Regular.ttf", "wqy-microhei.ttc"
)

// installed returns the index of some of the system's fonts.
func installed(t testing.TB, files ...string) (found []fontscan.Footprint) {
	t.Helper()
	all, _ := System().installed()
	for _, file := range files {
		i := slices.IndexFunc(all, func(f fontscan.Footprint) bool {
			return filepath.Base(f.Location.File) == file
		})
		if i < 0 {
			t.Skipf("%s is not installed: run scripts/setup.sh test", file)
		}
		found = append(found, all[i])
	}
	return found
}

func only(index []fontscan.Footprint) *Fonts {
	return newFonts(func() ([]fontscan.Footprint, error) { return index, nil })
}

func allScripts(t testing.TB) *Setter {
	return NewSetter(only(installed(t, dejaVu, lohit, vlGothic, microHei)))
}

func oneLine(s *Setter, text string, sizePx int) Line {
	p := s.Shape(text, Regular)
	return p.Wrap(sizePx, 1<<20)[0]
}

// The glyphs and the sums of their advances are from hb-shape 6.0.0, in the fonts' own units.
func TestShapingAgreesWithHarfBuzz(t *testing.T) {
	s := allScripts(t)
	for _, c := range []struct {
		text, glyphs string
		units, aEm   int
	}{
		{"السلام", "uni0645 uniFEFC uniFEB4 uniFEDF uni0627", 1268 + 1222 + 1827 + 624 + 569, 2048},
		{
			"שָׁלוֹם", "uni05DD uni05B9 uni05D5 uni05DC uni05B8 uni05C1 uni05E9",
			1359 + 558 + 1164 + 1451, 2048,
		},
		{
			"क्षत्रिय", "kadeva_viramadeva_ssadeva isigndeva tadeva_viramadeva_radeva yadeva",
			657 + 266 + 539 + 596, 1024,
		},
		{"नर्स", "nadeva sadeva radeva_viramadeva", 585 + 709, 1024},
	} {
		var names []string
		line := oneLine(s, c.text, c.aEm)
		line.each(func(c *cluster, _ float64) {
			for _, g := range c.glyphs {
				names = append(names, c.face.GlyphName(g.id))
			}
		})
		if got := strings.Join(names, " "); got != c.glyphs || line.WidthPx != c.units {
			t.Errorf("%s is %s, %d wide; want %s, %d", c.text, got, line.WidthPx, c.glyphs, c.units)
		}
	}
}

// The characters' positions, from left to right, are from fribidi 1.0.8 with --vtol.
func TestOrderAgreesWithFriBidi(t *testing.T) {
	s := allScripts(t)
	for text, want := range map[string]string{
		"abc אבג 123 def": "[0 1 2 3 8 9 10 7 6 5 4 11 12 13 14]",
		"אבג abc 12.5 דה": "[14 13 12 4 5 6 7 8 9 10 11 3 2 1 0]",
		"a אב 12% גד e":   "[0 1 10 9 8 5 6 7 4 3 2 11 12]",
		"abc ١٢٣ אבג":     "[0 1 2 3 10 9 8 7 4 5 6]",
		"אב (cd) גד!":     "[10 9 8 7 6 4 5 3 2 1 0]",
		"ab אב 1,5 cd 7":  "[0 1 2 6 7 8 5 4 3 9 10 11 12 13]",
		"12 אב":           "[4 3 2 0 1]",
	} {
		var order []int
		line := oneLine(s, text, 20)
		line.each(func(c *cluster, _ float64) { order = append(order, len([]rune(text[:c.from]))) })
		if got := fmt.Sprint(order); got != want {
			t.Errorf("%q is in the order %s, want %s", text, got, want)
		}
	}
}

func TestLatinNeedsNoSystemFontAndIsDrawnAsSfntDrawsIt(t *testing.T) {
	s := NewSetter(newFonts(func() ([]fontscan.Footprint, error) {
		t.Error("the system's fonts were scanned")
		return nil, nil
	}))
	parsed, _ := opentype.Parse(gomedium.TTF)
	face, _ := opentype.NewFace(parsed, &opentype.FaceOptions{Size: 40, DPI: 72})
	for text, composed := range map[string]string{"g": "g", "Ж": "Ж", "Ω": "Ω", "e\u0308": "ë"} {
		p, want := s.Shape(text, Medium), image.NewAlpha(image.Rect(-10, -50, 60, 20))
		(&font.Drawer{Dst: want, Src: image.Opaque, Face: face, Dot: fixed.P(0, 0)}).DrawString(composed)
		glyphs := s.Draw(p.Wrap(40, 100)[0], image.Point{})
		if len(glyphs) != 1 {
			t.Fatalf("%q has %d glyphs", text, len(glyphs))
		}
		for i, level := range want.Pix {
			at := want.Rect.Min.Add(image.Pt(i%want.Stride, i/want.Stride)).Sub(glyphs[0].At)
			if off := int(glyphs[0].Mask.AlphaAt(at.X, at.Y).A) - int(level); max(off, -off) > 16 {
				t.Fatalf("%q is off by %d at %v", text, off, at)
			}
		}
	}
}

func TestHanTakesTheFormsOfItsLanguage(t *testing.T) {
	s := allScripts(t)
	for _, c := range [][3]string{
		{"ja", "直", vlGothic}, {"ja-JP", "直。", vlGothic}, {"", "直す", vlGothic},
		{"zh", "直", microHei}, {"zh-Hans-CN", "直。", microHei}, {"en", "好你", microHei},
	} {
		s.Language = c[0]
		want := s.face(installed(t, c[2])[0].Location, Regular)
		for _, got := range s.Shape(c[1], Regular).clusters {
			if got.face != want {
				t.Errorf("in %q, %q is not all in %s", c[0], c[1], c[2])
			}
		}
	}
}

func TestLinesBreakWhereTheScriptAllows(t *testing.T) {
	s := allScripts(t)
	for text, want := range map[string]string{
		"one two three":  "one two |three",
		"WWWWWW":         "WWWW|WW",
		"我想喝水。请来":        "我想喝|水。请来", // no line begins with a stop
		"ありがとうございました":    "ありがと|うござい|ました",
		"שלום עולם שלום": "שלום |עולם |שלום",
		"":               "",
		"いきが できない":       "いきが |できない",
		"みず ください":        "みず |ください",
	} {
		var got []string
		p := s.Shape(text, Regular)
		p.KeepWords()
		for _, l := range p.Wrap(20, 80) {
			got = append(got, text[l.From:l.To])
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%q breaks as %q, want %q", text, got, want)
		}
	}
}

func TestTheCaretFollowsTheDirectionOfWriting(t *testing.T) {
	s := allScripts(t)
	word, hebrew := oneLine(s, "ab", 40).WidthPx, oneLine(s, "אב", 40).WidthPx
	space := oneLine(s, "a b", 40).WidthPx - word
	for marked, want := range map[string]int{
		"|ab": 0, "ab|": word, "ab |": word + space, "|אב": hebrew, "אב|": 0, "אב |": -space,
		"ab אב|": word + space, "אב ab|": word, "ل|ا": oneLine(s, "لا", 40).WidthPx / 2,
	} {
		line := oneLine(s, strings.Replace(marked, "|", "", 1), 40)
		if got := line.CaretPx(strings.Index(marked, "|")); max(got-want, want-got) > 1 {
			t.Errorf("in %q the caret is at %d, want %d", marked, got, want)
		}
	}
	for tag, want := range map[string]bool{"ar": true, "he-IL": true, "de": false, "": false} {
		if s.Language = tag; s.Shape("", Regular).IsRightToLeft != want {
			t.Errorf("in %q an empty text starts on the wrong side", tag)
		}
	}
}

func TestAnyTextKeepsAllItsBytesAndItsWidth(t *testing.T) {
	s := allScripts(t)
	pieces := []string{
		"a", " ", "1", "(", "ل", "ا", "ّ", "א", "क", "्", "ि", "漢", "。", "😀", "\u200d", "\ufe0f", "\u202e",
		"\u2067", "\u0301", "\n", "\r", "\x00", "\xff", "\U0010fffd",
	}
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 40).Draw(t, "text"), "")
		p, room, end := s.Shape(text, Medium), rapid.IntRange(0, 200).Draw(t, "room"), 0
		for _, l := range p.Balance(12, room) {
			if l.From != end || l.WidthPx > room && slices.IndexFunc(l.clusters[1:], hasWidth) >= 0 {
				t.Fatalf("after byte %d comes a line from %d, %d wide", end, l.From, l.WidthPx)
			}
			end = l.To
			s.Draw(l, image.Point{})
		}
		cursor := rapid.IntRange(0, len(text)).Draw(t, "cursor")
		short, _ := p.Shorten(12, room)
		around := p.Around(cursor, 12, room)
		if end != len(text) || max(short.WidthPx, around.WidthPx) > room {
			t.Fatalf("lines end at byte %d; one is %d or %d wide", end, short.WidthPx, around.WidthPx)
		}
	})
}

func hasWidth(c cluster) bool { return !c.isSpace && c.advance > 0 }

func TestAMissingCharacterIsNamedWithItsPlaceAndPackage(t *testing.T) {
	texts := []Text{{"Zoe\u0308\u200d\n שלום", "a"}, {"あ水あ", "b"}, {"水 क", "c"}}
	if all := allScripts(t).fonts.Warning("", texts).Summary; all != "" {
		t.Errorf("with every font: %s", all)
	}
	fonts := only(installed(t, dejaVu))
	texts = append(texts, Text{"🍕", "d"})
	const list = "has: あ (U+3042) in b; 水 (U+6C34) in b; क (U+0915) in c; and 1 more."
	w := fonts.Warning("ja", texts)
	if !strings.Contains(w.Summary, list) || len(w.Characters) != 4 ||
		!strings.HasSuffix(w.Rest(), "are 🍕 (U+1F355) in d.") {
		t.Errorf("the warning is %q", w)
	}
	got := remedy(fonts.Missing("ja", texts), "linux")
	if !strings.Contains(got, "apt install fonts-noto-cjk fonts-noto-color-emoji fonts-noto-core") {
		t.Errorf("the remedy is %q", got)
	}
}

func TestFontsThatCannotBeReadAreDoneWithout(t *testing.T) {
	index := installed(t, vlGothic, microHei)
	whole, err := os.ReadFile(index[0].Location.File)
	if err != nil {
		t.Fatal(err)
	}
	index[0].Location.File = filepath.Join(t.TempDir(), "cut.ttf")
	if err := os.WriteFile(index[0].Location.File, whole[:300], 0o600); err != nil {
		t.Fatal(err)
	}
	kana := []Text{{"あ", "a"}}
	if len(only(index).Missing("ja", kana)) != 0 || len(only(index[:1]).Missing("ja", kana)) != 1 {
		t.Error("a damaged font was counted on, or the next was not")
	}
	none := newFonts(func() ([]fontscan.Footprint, error) { return nil, errors.New("no font directory") })
	s := NewSetter(none)
	if got := none.Warning("", kana).Summary; !strings.Contains(got, "(no font directory)") ||
		len(s.Draw(oneLine(s, "aあ", 20), image.Point{})) != 2 {
		t.Errorf("with no fonts there is no box, or the warning is %q", got)
	}
}

func TestAColourEmojiIsDrawnInShades(t *testing.T) {
	s := NewSetter(only(installed(t, dejaVu, "NotoColorEmoji.ttf")))
	glyphs := s.Draw(oneLine(s, "👩‍⚕️", 50), image.Point{})
	if len(glyphs) != 1 || glyphs[0].Bounds().Dy() < 45 || glyphs[0].Bounds().Max.Y > 20 {
		t.Fatalf("a sequence of one picture has the glyphs %v", len(glyphs))
	}
	if shades := slices.Compact(slices.Sorted(slices.Values(glyphs[0].Mask.Pix))); len(shades) < 100 {
		t.Errorf("it has %d shades", len(shades))
	}
}
