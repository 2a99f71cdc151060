package gusbamp

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"unicode"
)

func FuzzScansArePlausibleHoweverTheyAreSplit(f *testing.F) {
	f.Add(numbered(0).bytes(0, 3), byte(30))
	f.Add(numbered(0).bytes(0, 3)[4:], byte(67))
	f.Fuzz(func(t *testing.T, data []byte, piece byte) {
		whole, rest, err := parseScans(nil, data)
		var values []float32
		var partial []byte
		var pieceErr error
		for part := range slices.Chunk(data, 1+int(piece)) {
			values, partial, pieceErr = parseScans(values, slices.Concat(partial, part))
			if pieceErr != nil {
				break
			}
		}
		if (err == nil) != (pieceErr == nil) ||
			err == nil && (!slices.Equal(whole, values) || !bytes.Equal(rest, partial)) {
			t.Fatalf("whole %v (%v), in pieces %v (%v)", whole, err, values, pieceErr)
		}
		for i, v := range values {
			isWord := v >= 0 && v == float32(uint8(v))
			if !(max(v, -v) <= 500_000) || i%17 == 16 && !isWord {
				t.Fatalf("value %d is %g", i, v)
			}
		}
	})
}

func FuzzASerialNumberCanBeTypedAsAnOption(f *testing.F) {
	f.Add([]byte("g.USBamp\x00SN: UB-2009.10.01\x00\xff"))
	f.Fuzz(func(t *testing.T, description []byte) {
		serial := parseSerial(description)
		breaksOption := func(r rune) bool { return r == ',' || r <= ' ' || r >= unicode.MaxASCII }
		if strings.ContainsFunc(serial, breaksOption) || !bytes.Contains(description, []byte(serial)) {
			t.Errorf("got %q", serial)
		}
	})
}
