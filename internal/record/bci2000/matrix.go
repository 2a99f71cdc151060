package bci2000

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"fovea/paradigm"
)

const (
	maxTargets = 1024
	// assumedRefreshHz turns a flash's length into frames, since the file does not give the monitor's.
	assumedRefreshHz = 60
)

// matrix is a P3Speller's targets, row by row. Stimulus codes count the rows from 1, then the columns.
type matrix struct {
	rows, columns   int
	labels, entries []string // what each target shows, and what it types
}

func readMatrix(p parameters) (*matrix, error) {
	rows, columns := dimension(p, "NumMatrixRows"), dimension(p, "NumMatrixColumns")
	definitions := p.matrix("TargetDefinitions")
	switch {
	case rows > maxTargets || columns > maxTargets || rows*columns > maxTargets:
		return nil, fmt.Errorf("the matrix is over the limit of %d targets", maxTargets)
	case rows < 1 || columns < 1 || len(definitions) != rows*columns || len(definitions[0]) < 2:
		return nil, errors.New(
			"TargetDefinitions is not one menu of NumMatrixRows by NumMatrixColumns targets",
		)
	}
	m := &matrix{rows: rows, columns: columns}
	for _, definition := range definitions {
		m.labels, m.entries = append(m.labels, definition[0]), append(m.entries, definition[1])
	}
	return m, nil
}

// dimension reads a list with a value for each menu. It is 0 unless there is just one menu.
func dimension(p parameters, name string) (n int) {
	if values := p.list(name); len(values) == 1 {
		n, _ = strconv.Atoi(values[0])
	}
	return n
}

// lights reports whether a stimulus code flashes the k-th target.
func (m *matrix) lights(code, k int) bool {
	return code == 1+k/m.columns || code == 1+m.rows+k%m.columns
}

// layout spreads the matrix evenly over the window. The flashes' interval and length are in seconds.
func (m *matrix) layout(interval, length float64) (*paradigm.Layout, error) {
	const fill = 0.6
	rate := min(max(math.Round(1000/interval)/1000, 1), 1000)
	frames := min(math.Round(length*assumedRefreshHz), math.Round(assumedRefreshHz/rate)-1)
	l := &paradigm.Layout{Paradigm: paradigm.P300, BitRate: rate, FlashFrames: max(int(frames), 1)}
	keys := map[string]paradigm.Key{
		" ":      paradigm.Space,
		"<BS>":   paradigm.Backspace,
		"<UNDO>": paradigm.Undo,
	}
	width, height := 1/float64(m.columns), 1/float64(m.rows)
	for k, id := range m.ids() {
		row, column := k/m.columns, k%m.columns
		t := paradigm.Target{
			ID: id, Row: row + 1, Column: column + 1, Key: keys[m.entries[k]], Label: printable(m.entries[k]),
			Centre: paradigm.Point{X: (float64(column) + 0.5) * width, Y: (float64(row) + 0.5) * height},
			Width:  paradigm.Length{Value: fill * width}, Height: paradigm.Length{Value: fill * height},
			Light: color.RGBA{255, 255, 255, 255}, Dark: color.RGBA{0, 0, 0, 255}, Opacity: 1,
		}
		if t.Key != "" {
			t.Label = printable(m.labels[k])
		}
		l.Targets = append(l.Targets, t)
	}
	return paradigm.ParseLayout(l.XML()) // a model stores it so, and must be able to read it back
}

// ids names each target by what it types, with a number added where that is reserved or taken.
func (m *matrix) ids() []string {
	ids, taken := make([]string, len(m.entries)), map[string]bool{}
	for k, entry := range m.entries {
		if entry == " " {
			entry = "space"
		}
		given := cmp.Or(printable(entry), printable(m.labels[k]), "blank")
		ids[k] = given
		for n := 2; taken[ids[k]] || strings.EqualFold(ids[k], paradigm.Idle) ||
			strings.EqualFold(ids[k], "n/a"); n++ {
			ids[k] = fmt.Sprintf("%s-%d", given, n)
		}
		taken[ids[k]] = true
	}
	return ids
}

func printable(text string) string {
	return strings.Join(strings.FieldsFunc(text,
		func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) }), " ")
}
