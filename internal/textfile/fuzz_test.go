package textfile

import (
	"bytes"
	"io"
	"math"
	"strings"
	"testing"
	"unicode/utf8"
)

func FuzzText(f *testing.F) {
	for _, text := range []string{
		"a\r\nb\r", "\xef\xbb\xbf-1,5e3", "\xff\xfea\x00\x00\xd8",
		"\x00\x00\xfe\xff\x00\x00\x00a", "caf\xe9\x1a",
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if streamed, err := io.ReadAll(NewReader(bytes.NewReader(data))); err != nil ||
			len(streamed) > 3*len(data) {
			t.Errorf("streaming gives %d bytes and %v", len(streamed), err)
		}
		text, err := Decode(data, nil)
		if err != nil {
			return
		}
		if !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") || len(text) > 3*len(data) {
			t.Errorf("the text is not clean: %q", text)
		}
		if value, _ := Number(text); math.IsNaN(value) || math.IsInf(value, 0) {
			t.Errorf("%q is read as %g", text, value)
		}
	})
}
