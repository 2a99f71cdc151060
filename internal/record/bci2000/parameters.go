package bci2000

import (
	"fmt"
	"math"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/textfile"
)

// parameters holds, by name, the text that follows each name. Sections vary between versions.
type parameters map[string]string

func (p parameters) add(line string) {
	before, after, found := strings.Cut(line, "=")
	if words := strings.Fields(before); found && len(words) == 3 {
		p[words[2]], _, _ = strings.Cut(after, " //")
	}
}

// text returns a single value, or "" if there is none.
func (p parameters) text(name string) string {
	for word := range strings.FieldsSeq(p[name]) {
		return unescape(word)
	}
	return ""
}

// list returns a list's values, or none if it is missing or malformed.
func (p parameters) list(name string) []string {
	count, words := cutCount(strings.Fields(p[name]))
	if count > len(words) {
		return nil
	}
	return unescapeAll(words[:count])
}

// matrix returns a matrix's rows, or none if it is missing, malformed or holds other matrices.
func (p parameters) matrix(name string) [][]string {
	rows, words := cutCount(strings.Fields(p[name]))
	columns, words := cutCount(words)
	if columns == 0 || rows > len(words)/columns {
		return nil
	}
	for i := 1; i < len(words); i++ {
		if words[i-1] == "{" && words[i] == "matrix" {
			return nil
		}
	}
	return slices.Collect(slices.Chunk(unescapeAll(words[:rows*columns]), columns))
}

// cutCount takes a dimension from the front: a number, or labels in braces.
func cutCount(words []string) (count int, rest []string) {
	if len(words) == 0 {
		return 0, nil
	}
	if end := slices.Index(words, "}"); words[0] == "{" && end > 0 {
		return end - 1, words[end+1:]
	}
	count, _ = strconv.Atoi(words[0]) // 0 if malformed
	return max(count, 0), words[1:]
}

func unescapeAll(words []string) []string {
	for i, word := range words {
		words[i] = unescape(word)
	}
	return words
}

func unescape(word string) string {
	if word == "%" || word == "%0" || word == "%00" {
		return ""
	}
	if plain, err := url.PathUnescape(strings.ReplaceAll(word, "%%", "%25")); err == nil {
		word = plain
	}
	if text, err := textfile.Decode([]byte(word), nil); err == nil { // older files are in Windows-1252
		return text
	}
	return strings.ToValidUTF8(word, "?")
}

// unit is what may follow a number, and what it multiplies the number by.
type unit struct {
	suffix string
	scale  float64
}

// The units, each before any with which it ends.
var (
	hertz      = []unit{{"kHz", 1e3}, {"Hz", 1}}
	microvolts = []unit{{"muV", 1}, {"µV", 1}, {"uV", 1}, {"nV", 1e-3}, {"mV", 1e3}, {"V", 1e6}}
)

func quantity(name, text string, units []unit) (float64, error) {
	digits, scale := text, 1.0
	if i := slices.IndexFunc(units,
		func(u unit) bool { return strings.HasSuffix(text, u.suffix) }); i >= 0 {
		digits, scale = strings.TrimSuffix(text, units[i].suffix), units[i].scale
	}
	value, err := textfile.Number(digits)
	value *= scale
	if err != nil || math.IsInf(value, 0) {
		return 0, fmt.Errorf("the parameter %s has %.40q, which is not a number", name, text)
	}
	return value, nil
}

// perChannel reads a list that has a number for each channel.
func (p parameters) perChannel(name string, channels int, units []unit) ([]float64, error) {
	texts := p.list(name)
	if len(texts) < channels {
		return nil, fmt.Errorf("the parameter %s has %d values for %d channels", name, len(texts), channels)
	}
	values := make([]float64, channels)
	for c := range values {
		var err error
		if values[c], err = quantity(name, texts[c], units); err != nil {
			return nil, err
		}
	}
	return values, nil
}
