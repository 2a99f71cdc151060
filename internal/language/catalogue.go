package language

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"
	"golang.org/x/text/unicode/norm"

	"fovea/assets"
	"fovea/internal/textfile"
)

// MaxBytes is the most that a catalogue's file may have.
const MaxBytes = 256 << 10

// Catalogue is Fovea's own words in one language. The nil one is English.
type Catalogue struct {
	Tag  string `json:"tag"`
	Name string `json:"name"` // in the language itself
	// Note tells the operator who wrote it.
	Note string `json:"note"`
	// Source is the text of a user's own file, and empty for a built-in one.
	Source string `json:"source"`

	words map[string]string // by their English
}

// Base returns a tag's language without its region. The empty tag stands for English.
func Base(tag string) string {
	base, _, _ := strings.Cut(strings.ToLower(cmp.Or(tag, "en")), "-")
	return base
}

// CheckTag refuses what is no BCP 47 tag.
func CheckTag(tag string) error {
	if _, err := language.Parse(tag); err != nil || strings.Contains(tag, "_") {
		return fmt.Errorf("there is no language %.40q: give a code such as en, de or pt-BR", tag)
	}
	return nil
}

// InEnglish names a tag's language for the operator.
func InEnglish(tag string) string {
	return cmp.Or(display.English.Languages().Name(language.Make(Base(tag))), tag)
}

// BuiltIn returns the catalogue for a tag's language, or nil if there is none.
func BuiltIn(tag string) *Catalogue {
	data, err := assets.Languages.ReadFile("languages/" + Base(tag) + ".txt")
	if err != nil {
		return nil
	}
	c, _ := Parse(string(data)) // every one is tested
	c.Source = ""
	return c
}

// AllBuiltIn returns them in the order of their tags.
func AllBuiltIn() (all []*Catalogue) {
	entries, _ := fs.ReadDir(assets.Languages, "languages") // it is embedded
	for _, entry := range entries {
		all = append(all, BuiltIn(strings.TrimSuffix(entry.Name(), ".txt")))
	}
	return all
}

// Load reads a catalogue's file, in any usual encoding.
func Load(path string) (c *Catalogue, err error) {
	var text string
	data, err := textfile.ReadFile(path, MaxBytes)
	if err == nil {
		text, err = textfile.Decode(data, nil)
	}
	if err == nil {
		c, err = Parse(text)
	}
	if err != nil {
		return nil, fmt.Errorf("the catalogue %s: %w", path, err)
	}
	return c, nil
}

// Parse reads lines of "English = translation", in which the second half may have a line of its own.
// An empty translation leaves the English.
func Parse(text string) (*Catalogue, error) {
	if len(text) > MaxBytes {
		return nil, fmt.Errorf("it is larger than the limit of %d KiB: is it the right file?", MaxBytes>>10)
	}
	c := &Catalogue{Source: text, words: map[string]string{}}
	lines := regexp.MustCompile(`\r\n?|\n`).Split(norm.NFC.String(text), -1)
	for n := 0; n < len(lines); n++ {
		line := strings.TrimSpace(lines[n])
		if line == "" || line[0] == '#' {
			continue
		}
		if n+1 < len(lines) && strings.HasPrefix(strings.TrimSpace(lines[n+1]), "=") &&
			!strings.Contains(line, "=") {
			n++
			line += lines[n]
		}
		if err := c.add(line); err != nil {
			return nil, fmt.Errorf("line %d %w", n+1, err)
		}
	}
	c.Tag, c.Note = c.words["@language"], c.words["@note"]
	if c.Tag == "" {
		return nil, errors.New(`it names no language: add a line such as "@language = fr"`)
	}
	c.Name = cmp.Or(c.words["@name"], c.Tag)
	return c, CheckTag(c.Tag)
}

var placeholder = regexp.MustCompile(`\{[^}]*\}`)

func (c *Catalogue) add(line string) error {
	english, translated, isPair := strings.Cut(line, "=")
	english, translated = inLines(english), inLines(translated)
	placeholders := func(text string) []string {
		return slices.Sorted(slices.Values(placeholder.FindAllString(text, -1)))
	}
	switch _, isTaken := c.words[english]; {
	case !isPair || english == "":
		return errors.New(`is no translation: write it as "English = translation", or begin it with #`)
	case isTaken:
		return fmt.Errorf("translates %.40q a second time: keep one", english)
	case translated != "" && !slices.Equal(placeholders(english), placeholders(translated)):
		return fmt.Errorf("changes what is in braces: keep that as in %.40q", english)
	}
	c.words[english] = translated
	return nil
}

// inLines begins a new line at each bar.
func inLines(text string) string {
	parts := strings.Split(text, "|")
	for k := range parts {
		parts[k] = strings.TrimSpace(parts[k])
	}
	return strings.TrimSpace(strings.Join(parts, "\n"))
}

// Translate returns one of Fovea's own sentences or labels, such as "Back", in this language, or else
// as it is. It must not be given a user's words. It does not allocate.
func (c *Catalogue) Translate(english string) string {
	if c == nil {
		return english
	}
	return cmp.Or(c.words[english], english)
}

// Text returns all its words.
func (c *Catalogue) Text() string {
	if c == nil {
		return ""
	}
	return strings.Join(slices.Sorted(maps.Values(c.words)), " ")
}

// Missing returns those of Fovea's own words that stay English, in order.
func (c *Catalogue) Missing() (english []string) {
	for wanted := range AllBuiltIn()[0].words {
		if c.words[wanted] == "" && wanted[0] != '@' && !strings.HasSuffix(wanted, "]") {
			english = append(english, wanted)
		}
	}
	slices.Sort(english)
	return english
}
