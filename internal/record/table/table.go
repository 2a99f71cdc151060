package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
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
		number++
		if len(line) > maxLineBytes {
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
