package table

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// read returns the cells under onset and trial_type.
func read(t *testing.T, text string) (string, error) {
	path := filepath.Join(t.TempDir(), "x.tsv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	table, err := Read(path, "onset")
	if err != nil {
		return "", err
	}
	columns, err := table.Columns("onset", "trial_type")
	if err != nil {
		return "", err
	}
	var got string
	for row, err := range table.Rows() {
		if err != nil {
			return "", err
		}
		onset, err := row.Number(columns[0])
		if err != nil {
			return "", err
		}
		got += fmt.Sprintf("%g=%s ", onset, row.Text(columns[1]))
	}
	return got, nil
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	const clean = "onset\ttrial_type\n1.125\tzurück\n20.5\tb\n"
	edit := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"clean":                 clean,
		"byte-order mark":       "\ufeff" + clean,
		"UTF-16":                utf16,
		"Windows-1252":          edit("ü", "\xfc"),
		"CRLF":                  edit("\n", "\r\n"),
		"commas":                edit("\t", ", "),
		"aligned with spaces":   edit("\t", "   ", "\n", " \n  "),
		"decimal commas":        "sep=;\n" + edit("\t", ";", ".", ","),
		"quoted decimal commas": "\"onset\",\"trial_type\"\n\"1,125\",zurück\n\"20,5\",\"b\"",
		"other spellings":       edit("onset", "Onset (s)", "trial_type", "TRIAL TYPE"),
		"titles":                "Onset times\n\"run 1, Monday\n\n" + clean,
		"blank rows":            edit("\n", "\t\t\n\t\n\n"),
		"comments":              "# " + edit("20.5", "# second half\n20.5"),
		"header repeated":       edit("20.5", "onset\ttrial_type\n20.5"),
		"index column":          "\tonset\ttrial_type\n0\t1.125\tzurück\n1\t20.5\tb",
		"notes":                 "note,trial_type,onset\n\"two\nlines\",zurück,1.125\n5\" off,b,20.5",
	} {
		if got, err := read(t, text); err != nil || got != "1.125=zurück 20.5=b " {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestDoubtIsAnError(t *testing.T) {
	for text, want := range map[string]string{
		"onset,trial_type\n1,5,a":                  "line 2: 3 cells under 2 column names",
		"onset\ttrial_type\n1,250\ta\n7.5\tb":      `line 2: "1,250" may mean thousands`,
		"onset;trial_type\n7,5;a\n1.250;b":         `line 3: "1.250" may mean thousands`,
		"onset\ttrial_type\n1,234.5\ta":            `line 2: onset: "1,234.5" is not a number`,
		"title\n\nonset\ttrial_type\n\nNaN\ta":     `line 5: onset: "NaN" is not a number`,
		"onset\ttrial_type\n1\t\"a\n2\tb\n":        "line 2: a quote is opened",
		"onset\ttrial_type\tonset\n":               `line 1: two columns are called "onset"`,
		"onset\ttype\n":                            `line 1: there is no column "trial_type"`,
		"1\ta\n":                                   `no row names a column "onset"`,
		"PK\x03\x04\x00\x00x":                      "this is binary data",
		"\n" + strings.Repeat(",", 2*maxLineBytes): "line 2: longer than the limit",
	} {
		if _, err := read(t, text); err == nil || !strings.Contains(err.Error(), "x.tsv: "+want) {
			t.Errorf("%.50q: got %v, want %s", text, err, want)
		}
	}
}
