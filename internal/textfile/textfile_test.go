package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecodeGivesTheSameTextFromEveryEncoding(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":             "aµ\n",
		"byte-order mark":   "\xef\xbb\xbfaµ\r\n",
		"Windows-1252":      "a\xb5\r",
		"UTF-16":            "\xff\xfea\x00\xb5\x00\n\x00",
		"big-endian UTF-16": "\xfe\xff\x00a\x00\xb5\x00\n",
		"unmarked UTF-16":   "a\x00\xb5\x00\n\x00",
		"UTF-32":            "\xff\xfe\x00\x00a\x00\x00\x00\xb5\x00\x00\x00\n\x00\x00\x00",
	} {
		if text, err := Decode([]byte(data), nil); text != "aµ\n" || err != nil {
			t.Errorf("%s: got %q, %v", name, text, err)
		}
	}
	if _, err := Decode([]byte("XDF:\x00\x01\x02"), nil); err == nil {
		t.Error("binary data passed for text")
	}
}

func TestNumber(t *testing.T) {
	for text, want := range map[string]float64{"1.5": 1.5, " 1,5 ": 1.5, "−2e1": -20} {
		if got, err := Number(text); got != want || err != nil {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "NaN", "inf", "1,000.5", "2 s"} {
		if got, err := Number(text); err == nil {
			t.Errorf("%q passed for %v", text, got)
		}
	}
}

func TestReadFileNamesItsLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large")
	if err := os.WriteFile(path, make([]byte, 1<<20+1), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path, 1<<20); err == nil || !strings.Contains(err.Error(), "1 MiB") {
		t.Errorf("got %v", err)
	}
	if data, err := ReadFile(path, 2<<20); len(data) != 1<<20+1 {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
}

func TestCellsStayTextAndReadBack(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1": "'=1+1", "@a": "'@a", `"Pz`: `'"Pz`, "-a": "'-a", "'=a": "''=a", " =a": "' =a",
		"Oz": "Oz", "-": "-", "-1": "-1", "'": "'", "'a": "'a", "": "",
	} {
		if got := Cell(text); got != want || FromCell(got) != text {
			t.Errorf("%q is written as %q, and read as %q", text, got, FromCell(got))
		}
	}
}
