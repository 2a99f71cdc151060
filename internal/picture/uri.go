package picture

import (
	"encoding/base64"
	"errors"
	"net/url"
	"strings"
)

// IsURI reports whether a text is a data URI (RFC 2397), and so no file's name.
func IsURI(text string) bool { return len(text) >= 5 && strings.EqualFold(text[:5], "data:") }

// FromURI returns the content of a data URI. Its media type is ignored, since many are wrong.
func FromURI(uri string) ([]byte, error) {
	header, content, hasComma := strings.Cut(uri, ",")
	if !IsURI(header) || !hasComma {
		return nil, errors.New("it is no data URI, such as data:image/png;base64,…")
	}
	unescaped, err := url.PathUnescape(content)
	if err == nil { // or else it is SVG as it was written, with a length in per cent
		content = unescaped
	}
	if !strings.HasSuffix(strings.ToLower(strings.TrimSpace(header)), ";base64") {
		return []byte(content), nil
	}
	plain := strings.NewReplacer(" ", "", "\t", "", "=", "", "-", "+", "_", "/")
	data, err := base64.RawStdEncoding.DecodeString(plain.Replace(content))
	if err != nil {
		return nil, errors.New("its base64 is damaged")
	}
	return data, nil
}

func toURI(format string, data []byte) string {
	return "data:image/" + format + ";base64," + base64.StdEncoding.EncodeToString(data)
}
