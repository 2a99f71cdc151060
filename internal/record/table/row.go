package table

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"fovea/internal/textfile"
)

// mayBeGrouped matches a number whose mark could set off thousands as well as decimals.
var mayBeGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)

// Row is one row under the header. It is valid until the next.
type Row struct {
	Line  int
	table *Table
	cells []string
}

func (r Row) isComment() bool {
	first := r.cells[0]
	return strings.HasPrefix(first, "#") && (len(r.cells) == 1 || strings.HasPrefix(first, "# "))
}

// checkQuotes keeps a stray quote from swallowing the rows after it.
func (r Row) checkQuotes() error {
	for _, text := range r.cells {
		_, more, _ := strings.Cut(text, "\n")
		if strings.Count(more, string(r.table.separator)) >= len(r.table.names)-1 {
			return r.Errorf("a quote is opened and not closed: close or remove it")
		}
	}
	return nil
}

func (r Row) checkWidth() error {
	if len(r.cells) <= len(r.table.names) {
		return nil
	}
	return r.Errorf("%d cells under %d column names: quote any cell that holds %q",
		len(r.cells), len(r.table.names), r.table.separator)
}

// Errorf returns an error about the row.
func (r Row) Errorf(format string, args ...any) error {
	return r.table.Errorf(r.Line, format, args...)
}

// Text returns a cell, which is empty if the row ends before it.
func (r Row) Text(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// Mentions reports whether a lower-case word is anywhere in the row, however it is typed.
func (r Row) Mentions(word string) bool {
	return strings.Contains(strings.ToLower(norm.NFKC.String(strings.Join(r.cells, " "))), word)
}

// Number returns a cell as a finite number.
func (r Row) Number(column int) (float64, error) {
	t, text := r.table, r.Text(column)
	value, err := textfile.Number(text)
	if err != nil {
		return 0, r.Errorf("%s: %w", t.names[column], err)
	}
	at := strings.IndexAny(text, ".,")
	if at < 0 {
		return value, nil
	}
	mark := strings.IndexByte(".,", text[at])
	if len(text)-at == len(".000") && mayBeGrouped.MatchString(text) {
		t.doubtful[mark] = cell{text, r.Line}
	} else {
		t.decimal[mark] = cell{text, r.Line}
	}
	for mark, doubtful := range t.doubtful {
		if other := t.decimal[1-mark]; doubtful.line != 0 && other.line != 0 {
			return 0, t.Errorf(doubtful.line, "%q may mean thousands, since line %d has %q: use one "+
				"decimal mark, and none for thousands", doubtful.text, other.line, other.text)
		}
	}
	return value, nil
}
