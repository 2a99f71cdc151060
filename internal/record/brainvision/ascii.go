package brainvision

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
)

const asciiInfos = "ASCII Infos"

// ascii says how samples are written as text. A line holds one sample or, if vectorised, one channel.
type ascii struct {
	skipLines, skipColumns int
	hasDecimalComma        bool
}

func (h *header) parseASCII(file ini) (err error) {
	h.ascii = &ascii{hasDecimalComma: file.get(asciiInfos, "DecimalSymbol").value == ","}
	if h.ascii.skipLines, err = file.get(asciiInfos, "SkipLines").count(); err != nil {
		return err
	}
	h.ascii.skipColumns, err = file.get(asciiInfos, "SkipColumns").count()
	return err
}

// textLine is where a line lies in the file.
type textLine struct {
	number   int
	from, to int64
}

// lines yields those that hold samples. One may be far too long for memory.
func (a *ascii) lines(file *os.File) iter.Seq2[textLine, error] {
	return func(yield func(textLine, error) bool) {
		reader := bufio.NewReader(io.NewSectionReader(file, 0, math.MaxInt64))
		line, isFilled := textLine{number: 1}, false
		for {
			part, err := reader.ReadSlice('\n')
			line.to += int64(len(part))
			isFilled = isFilled || len(bytes.Trim(part, " \t\r\n\x00\x1a")) > 0
			if errors.Is(err, bufio.ErrBufferFull) {
				continue
			}
			if err != nil && !errors.Is(err, io.EOF) {
				yield(line, err)
				return
			}
			if isFilled && line.number > a.skipLines && !yield(line, nil) || err != nil {
				return
			}
			line, isFilled = textLine{line.number + 1, line.to, line.to}, false
		}
	}
}

// cells reads the numbers of one line.
type cells struct {
	*bufio.Scanner
	line int
}

// openLine skips the columns that hold no samples, where a channel's name may be several words.
func (a *ascii) openLine(file *os.File, line textLine, name string, buffer []byte) cells {
	const maxCellBytes = 4096
	c := cells{bufio.NewScanner(io.NewSectionReader(file, line.from, line.to-line.from)), line.number}
	c.Buffer(buffer, maxCellBytes)
	c.Split(a.cutCell)
	words := strings.Fields(name)
	for skipped := 0; skipped < a.skipColumns && c.Scan(); skipped++ {
		if len(words) > 1 && c.Text() == words[0] {
			words, skipped = words[1:], skipped-1
		}
	}
	return c
}

func (a *ascii) cutCell(data []byte, atEOF bool) (advance int, cell []byte, _ error) {
	isSeparator := func(r rune) bool {
		return r <= ' ' || r == ';' || r == '\ufeff' || r == ',' && !a.hasDecimalComma
	}
	rest := bytes.TrimLeftFunc(data, isSeparator)
	advance = len(data) - len(rest)
	if end := bytes.IndexFunc(rest, isSeparator); end >= 0 {
		return advance + end, rest[:end], nil
	}
	if atEOF && len(rest) > 0 {
		return len(data), rest, nil
	}
	return advance, nil, nil
}

// next returns io.EOF at the end of the line.
func (c cells) next() (float64, error) {
	if !c.Scan() {
		return 0, cmp.Or(c.Err(), io.EOF)
	}
	value, err := strconv.ParseFloat(c.Text(), 64) // which also takes NaN
	if err != nil {
		if value, err = textfile.Number(c.Text()); err != nil {
			return 0, fmt.Errorf("line %d: %w: check SkipLines and SkipColumns in the header", c.line, err)
		}
	}
	return value, nil
}

// errCut is that of text that ends within a sample.
var errCut = errors.New("its last sample is not whole")

// textSamples yields each sample as it is stored, in a slice that is valid until the next.
func (h *header) textSamples(path string) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		file, err := os.Open(path)
		if err == nil {
			defer file.Close()
			read := h.readRows
			if h.isVectorised {
				read = h.readColumns
			}
			err = read(file, func(sample []float64) bool { return yield(sample, nil) })
		}
		if err != nil {
			yield(nil, fmt.Errorf("%s: %w", filepath.Base(path), err))
		}
	}
}

func (h *header) readRows(file *os.File, visit func([]float64) bool) error {
	var sample []float64
	var short error // a short line is an error unless it is the last
	buffer := make([]byte, 4096)
	for line, err := range h.ascii.lines(file) {
		if err = cmp.Or(err, short); err != nil {
			return err
		}
		sample = sample[:0]
		for row := h.ascii.openLine(file, line, "", buffer); len(sample) <= len(h.channels); {
			value, err := row.next()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				return err
			}
			sample = append(sample, value)
		}
		if len(sample) != len(h.channels) {
			short = fmt.Errorf("line %d does not hold one number for each of the %d channels: check "+
				"SkipColumns and DecimalSymbol in the header", line.number, len(h.channels))
		}
		if len(sample) > len(h.channels) {
			return short
		}
		if short == nil && !visit(sample) {
			return nil
		}
	}
	if short != nil {
		return errCut
	}
	return nil
}

func (h *header) readColumns(file *os.File, visit func([]float64) bool) error {
	var rows []cells
	errShape := fmt.Errorf("it does not hold one line for each of the %d channels, all of one length: "+
		"copy it again, or check SkipLines and DataOrientation in the header", len(h.channels))
	for line, err := range h.ascii.lines(file) {
		if err != nil || len(rows) == len(h.channels) {
			return cmp.Or(err, errShape)
		}
		rows = append(rows, h.ascii.openLine(file, line, h.channels[len(rows)].Name, nil))
	}
	if len(rows) < len(h.channels) {
		return errShape
	}
	for sample := make([]float64, len(rows)); ; {
		ended := 0
		for c, row := range rows {
			var err error
			if sample[c], err = row.next(); errors.Is(err, io.EOF) {
				ended++
			} else if err != nil {
				return err
			}
		}
		switch {
		case ended > 0 && ended < len(rows):
			return errShape
		case ended > 0 || !visit(sample):
			return nil
		}
	}
}

func (h *header) countTextSamples(path string, out *foreign.File) (samples int, _ error) {
	for _, err := range h.textSamples(path) {
		switch {
		case errors.Is(err, errCut) && samples > 0:
			out.Warnf("%v, and is left out", err)
		case err != nil:
			return 0, err
		default:
			samples++
		}
	}
	if h.points != 0 && h.points != samples {
		out.Warnf("the header claims %d samples, but %s holds %d", h.points, filepath.Base(path), samples)
	}
	return samples, nil
}

func (h *header) textValues(path string, samples int) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		var values []float64
		left := samples
		for sample, err := range h.textSamples(path) {
			if err != nil {
				yield(nil, err)
				return
			}
			for c, value := range sample {
				values = append(values, value*h.resolutions[c])
			}
			left--
			if left == 0 || len(values) >= valuesPerRead {
				if !yield(values, nil) || left == 0 {
					return
				}
				values = values[:0]
			}
		}
	}
}
