package textfile

import (
	"strings"
	"unicode"
)

// OneLine returns a text with single spaces, and nothing in it that XML or a terminal cannot hold.
func OneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || r == 0xfffe || r == 0xffff
	}), " ")
}
