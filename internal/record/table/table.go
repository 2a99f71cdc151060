package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"fovea/internal/textfile"
)

const (
	maxBytes      = 256 << 20
	maxLineBytes  = 1 << 20
	maxTitleLines = 100
)

// mayBeGrouped matches a number whose mark could set off thousands as well as decimals.
var mayBeGrouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)

// Table is a file whose header row has been found.
type Table struct {
	path       string
	names      []string
	headerLine int
	separator  rune
	body       string
	// For the point and the comma: a number in which it surely marks decimals, and one in which it
	// may not.
	decimal, doubtful [2]cell
}

type cell struct {
	text string
	line int
}

// Row is one row under the header. It is valid until the next.
type Row struct {
	Line  int
	table *Table
	cells []string
}

// Read reads the table at path. Its header is the first row with a column called key.
func Read(path, key string) (*Table, error) {
	data, err := textfile.ReadFile(path, maxBytes)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data, nil)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	t := &Table{path: path}
	number := 0
	for line := range strings.Lines(text) {
		if number++; len(line) > maxLineBytes {
			return nil, t.Errorf(number, "longer than the limit of %d MiB", maxLineBytes>>20)
		}
	}
	// Spaces come last, since a title such as "Onset times" would pass for a header.
	for _, separators := range []string{"\t;,|", " "} {
		if t.findHeader(text, separators, key) {
			return t, nil
		}
	}
	return nil, fmt.Errorf("%s: no row names a column %q beside others: the table needs a header row",
		path, key)
}

func (t *Table) findHeader(text, separators, key string) bool {
	for t.headerLine = 1; t.headerLine <= maxTitleLines && text != ""; t.headerLine++ {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		for _, t.separator = range separators {
			cells, _ := t.reader(strings.TrimLeft(line, "# ")).Read() // a title may be anything
			t.names = trim(cells)
			isKey := func(name string) bool { return fold(name) == fold(key) }
			filled := slices.DeleteFunc(slices.Clone(t.names), func(s string) bool { return s == "" })
			if len(filled) > 1 && slices.ContainsFunc(filled, isKey) {
				t.body = text
				return true
			}
		}
	}
	return false
}

func (t *Table) reader(text string) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = t.separator, -1, true
	reader.TrimLeadingSpace = t.separator != '\t' // it would swallow empty cells between tabs
	reader.ReuseRecord = true
	return reader
}

// trim cleans the cells, and drops the empty ones at the end.
func trim(cells []string) []string {
	isBlank := func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }
	for i, text := range cells {
		cells[i] = strings.TrimFunc(text, isBlank)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// fold makes "Trial Type" the same as "trial_type", and "Onset (s)" the same as "onset".
func fold(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune(`_-"`, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
	return strings.TrimSuffix(strings.TrimSuffix(name, "(s)"), "[s]")
}

// Errorf returns an error about a line of the table.
func (t *Table) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %w", t.path, line, fmt.Errorf(format, args...))
}

// Columns returns the positions of the named columns. An exact name wins over another spelling.
func (t *Table) Columns(names ...string) ([]int, error) {
	exact, folded := map[string][]int{}, map[string][]int{}
	for c, name := range t.names {
		exact[name], folded[fold(name)] = append(exact[name], c), append(folded[fold(name)], c)
	}
	columns := make([]int, len(names))
	for i, name := range names {
		found := exact[name]
		if found == nil {
			found = folded[fold(name)]
		}
		switch {
		case len(found) > 1:
			return nil, t.Errorf(t.headerLine, "two columns are called %q: remove one", name)
		case len(found) == 0, slices.Contains(columns[:i], found[0]):
			return nil, t.Errorf(t.headerLine, "there is no column %q among %.200q: add or rename one",
				name, strings.Join(t.names, ", "))
		}
		columns[i] = found[0]
	}
	return columns, nil
}

// Rows yields the rows that hold data, and stops after an error.
func (t *Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		reader := t.reader(t.body)
		for {
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			if err != nil {
				yield(Row{}, fmt.Errorf("%s: %w", t.path, err))
				return
			}
			line, _ := reader.FieldPos(0)
			row := Row{t.headerLine + line, t, cells}
			if err = row.checkQuotes(); err == nil {
				row.cells = trim(cells)
				if len(row.cells) == 0 || row.isComment() || slices.Equal(row.cells, t.names) {
					continue
				}
				err = row.checkWidth()
			}
			if !yield(row, err) || err != nil {
				return
			}
		}
	}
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

// Mentions reports whether any cell holds the word, in any letter case.
func (r Row) Mentions(word string) bool {
	return strings.Contains(strings.ToLower(strings.Join(r.cells, " ")), strings.ToLower(word))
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
