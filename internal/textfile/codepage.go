package textfile

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// CodePage returns the one with a name such as gbk, or with Windows's number for it. It returns nil for
// no name.
func CodePage(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	number := strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(name), "cp"), "windows-")
	eastern := map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5"}
	for _, spelling := range []string{name, eastern[number], "windows-" + number} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("there is no code page %.40q: give one such as gbk, big5, shift_jis, euc-kr "+
		"or windows-1251", name)
}

// DecodeField returns a short text as UTF-8. One that is not so already is read in a code page, or in
// Windows-1252 if that is nil.
func DecodeField(text string, codePage encoding.Encoding) (_ string, isLegacy bool) {
	if utf8.ValidString(text) {
		return text, false
	}
	decoder := cmp.Or[encoding.Encoding](codePage, charmap.Windows1252).NewDecoder()
	text, _ = decoder.String(text) // a decoder replaces what it does not know
	return text, true
}

// IsLegacy reports whether [Decode] has to guess the code page of data.
func IsLegacy(data []byte) bool { return detectWide(data) == nil && !utf8.Valid(data) }
