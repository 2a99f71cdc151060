package openbci

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"iter"
	"os"
	"strings"
	"unicode"

	"fovea/internal/textfile"
)

const maxLineBytes = 1 << 20

type line struct {
	number int
	text   string
}

// lines yields those that are not blank.
func lines(path string) iter.Seq2[line, error] {
	return func(yield func(line, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(line{}, err)
			return
		}
		defer file.Close()
		scanner := bufio.NewScanner(textfile.NewReader(file))
		scanner.Buffer(nil, maxLineBytes)
		scanner.Split(cutLine)
		number := 1
		for ; scanner.Scan(); number++ {
			text := strings.TrimFunc(scanner.Text(), isPadding)
			if strings.Trim(text, "\t ,;|\"") != "" && !yield(line{number, text}, nil) {
				return
			}
		}
		if err := scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield(line{}, fmt.Errorf("line %d is longer than the limit of %d MiB: is it the right file?",
				number, maxLineBytes>>20))
		} else if err != nil {
			yield(line{}, err)
		}
	}
}

// isPadding includes the zeros that a power failure leaves at the end of a file.
func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\x1a' || r == '\ufeff' || r == '\u200b'
}

// cutLine ends a line at LF, CRLF or CR.
func cutLine(data []byte, atEOF bool) (advance int, token []byte, _ error) {
	end := bytes.IndexAny(data, "\r\n")
	switch {
	case end < 0 && atEOF && len(data) > 0:
		return len(data), data, nil
	case end < 0, end+1 == len(data) && !atEOF:
		return 0, nil, nil
	case bytes.HasPrefix(data[end:], []byte("\r\n")):
		return end + 2, data[:end], nil
	}
	return end + 1, data[:end], nil
}

// appendCells splits a row, and drops quotes and the empty cells at its end.
func appendCells(cells []string, text, separator string) []string {
	for more := true; more; {
		var cell string
		if quoted, isQuoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`); isQuoted {
			cell, text, _ = strings.Cut(quoted, `"`)
			_, text, more = strings.Cut(text, separator)
		} else {
			cell, text, more = strings.Cut(text, separator)
		}
		cells = append(cells, strings.TrimSpace(cell))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
