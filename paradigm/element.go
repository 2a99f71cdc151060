package paradigm

import (
	"cmp"
	"encoding/hex"
	"encoding/xml"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fovea/internal/textfile"
)

// The lengths of the longest phrase, and of any other text in a layout.
const (
	MaxPhraseRunes = 2000
	MaxTextRunes   = 200
)

// element reads one XML element's attributes by type. It keeps the first error for finish.
type element struct {
	name    string
	line    int
	unread  map[string]string
	exact   map[string]string // with the spaces at their ends
	known   []string
	content strings.Builder
	err     error

	children map[string][]*element // by their name
	// slot is a target's place in its page's rows, or -1 if it has one of its own. slots counts a page's.
	slot, slots int
}

func (e *element) isPage() bool { return e.name == "layout" || e.name == "page" }

func (e *element) all(name string) []*element { return e.children[name] }

func (e *element) add(child *element) {
	if e.children == nil {
		e.children = map[string][]*element{}
	}
	if child.slot = -1; child.name == "gap" || child.name == "target" && child.unread["x"] == "" {
		child.slot, e.slots = e.slots, e.slots+1
	}
	e.children[child.name] = append(e.children[child.name], child)
}

func newElement(start xml.StartElement, line int) *element {
	e := &element{name: strings.ToLower(start.Name.Local), line: line, unread: map[string]string{}}
	e.exact = map[string]string{}
	for _, attribute := range start.Attr {
		name := strings.ToLower(attribute.Name.Local)
		if attribute.Name.Space != "" || name == "xmlns" {
			continue
		}
		if e.unread[name] != "" {
			e.fail("has %.40s twice: keep one", name)
		}
		e.unread[name] = strings.TrimSpace(attribute.Value)
		if e.unread[name] != attribute.Value {
			e.exact[name] = attribute.Value
		}
	}
	return e
}

func (e *element) fail(format string, values ...any) {
	if e.err == nil {
		e.err = fmt.Errorf("line %d: <%s> %s", e.line, e.name, fmt.Sprintf(format, values...))
	}
}

// finish refuses attributes that nobody read, since a misspelt one would silently do nothing.
func (e *element) finish() error {
	if unknown := slices.Sorted(maps.Keys(e.unread)); len(unknown) > 0 {
		e.fail("has the unknown attribute %.40q: it may have %s", unknown[0], strings.Join(e.known, ", "))
	}
	return e.err
}

func (e *element) has(name string) bool {
	e.allow(name)
	return e.unread[name] != ""
}

func (e *element) allow(name string) {
	if !slices.Contains(e.known, name) {
		e.known = append(e.known, name)
	}
	if e.unread[name] == "" {
		delete(e.unread, name)
	}
}

func (e *element) take(name string) string {
	e.allow(name)
	value := e.unread[name]
	delete(e.unread, name)
	return value
}

func (e *element) text(name string) string { return e.textUpTo(name, MaxTextRunes) }

func (e *element) textUpTo(name string, mostRunes int) string {
	text := e.take(name)
	if utf8.RuneCountInString(text) > mostRunes {
		e.fail("has a %s longer than the limit of %d characters: shorten it", name, mostRunes)
	}
	return text
}

// exactText is for text that is typed, in which a space counts. Of the control characters, only the tab
// and the new line have keys.
func (e *element) exactText(name string) string {
	text := cmp.Or(e.exact[name], e.text(name))
	if utf8.RuneCountInString(text) > MaxTextRunes {
		e.fail("has a %s longer than the limit of %d characters: shorten it", name, MaxTextRunes)
	}
	hasNoKey := func(r rune) bool { return unicode.IsControl(r) && r != '\t' && r != '\n' }
	if strings.ContainsFunc(text, hasNoKey) {
		e.fail("has a control character in its %s: remove it, or use press", name)
	}
	return text
}

func (e *element) id() string {
	id := e.text("id")
	if strings.EqualFold(id, Idle) || strings.EqualFold(id, "n/a") {
		e.fail("has the reserved id %q: choose another", id)
	}
	if strings.ContainsFunc(id, unicode.IsControl) {
		e.fail("has a tab or line break in its id %q: remove it", id)
	}
	return id
}

func (e *element) number(name string, fallback, least, most float64) float64 {
	text := e.take(name)
	if text == "" {
		return fallback
	}
	value, err := textfile.Number(text)
	if err != nil || value < least || value > most {
		e.fail("has %s=%.40q: give a number from %g to %g", name, text, least, most)
		return fallback
	}
	return value
}

func (e *element) whole(name string, fallback, least, most float64) int {
	value := e.number(name, fallback, least, most)
	if value != math.Trunc(value) {
		e.fail("has %s=\"%g\": give a whole number", name, value)
	}
	return int(value)
}

func (e *element) length(name string) Length {
	text := e.take(name)
	digits, unit, most := strings.Replace(strings.ToLower(text), "°", "deg", 1), Fraction, 1.0
	if rest, ok := strings.CutSuffix(digits, string(Centimetres)); ok {
		digits, unit, most = rest, Centimetres, 1000
	} else if rest, ok := strings.CutSuffix(digits, string(Degrees)); ok {
		digits, unit, most = rest, Degrees, 120
	}
	value, err := textfile.Number(digits)
	if err != nil || value <= 0 || value > most {
		e.fail("has %s=%.40q: give a fraction of the window up to 1, or a size such as 4.2cm "+
			"or 3deg", name, text)
	}
	return Length{value, unit}
}

func (e *element) colour(name string, fallback color.RGBA) color.RGBA {
	text := e.take(name)
	if text == "" {
		return fallback
	}
	rgb, err := hex.DecodeString(strings.TrimPrefix(text, "#"))
	if err != nil || len(rgb) != 3 {
		e.fail("has %s=%.40q: give a colour as #rrggbb", name, text)
		return fallback
	}
	return color.RGBA{rgb[0], rgb[1], rgb[2], 255}
}

func (e *element) code(bits string) Code {
	code, err := ParseCode(bits)
	if err != nil {
		e.fail("has a wrong code: %v", err)
	}
	return code
}

func choice[T ~string](e *element, name string, fallback T, allowed ...T) T {
	text := e.take(name)
	if text == "" {
		return fallback
	}
	value := T(strings.ToLower(text))
	if !slices.Contains(allowed, value) {
		e.fail("has %s=%.40q: choose from %q", name, text, allowed)
	}
	return value
}
