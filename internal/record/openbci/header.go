package openbci

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
)

const (
	// headRows is how many rows the columns and the counter are judged by: four of its cycles.
	headRows     = 1024
	maxHeadBytes = 4 << 20
	absent       = -1
)

var (
	ratePattern     = regexp.MustCompile(`(?i)%\s*Sample\s+Rate\s*=\s*(\d+(?:[.,]\d+)?)`)
	channelsPattern = regexp.MustCompile(`(?i)%\s*Number\s+of\s+channels\s*=\s*(\d{1,9})`)
	boardPattern    = regexp.MustCompile(`(?i)%\s*Board\s*=\s*(?:OpenBCI_GUI\$Board)?([\w +-]+)`)
	// Older GUIs wrote numbers as the computer's language has them: "0, -187500,02, ...".
	decimalCommaPattern = regexp.MustCompile(`^\d+(,0+)?, -?\d+,\d+, `)
	barePattern         = regexp.MustCompile(`^"?-?\d[-+\d.,;eE\s"]+$`)
	rowPattern          = regexp.MustCompile(`^"?\s*\d`)
)

var errNoHeader = errors.New(`it has no "%Sample Rate" line, so it is not a recording of the OpenBCI ` +
	"GUI, which are called OpenBCI-RAW-….txt")

// header says what the rows hold. Columns count from 0.
type header struct {
	rateHz      float64
	board       string
	isBrainFlow bool
	separator   string
	firstLine   int // of the samples

	width, widest          int // cells in a usual row, and in the row of names if that has more
	signal                 []int
	names                  []string // of the signal's columns
	counter, stamp, marker int
	head                   [][]string
}

func readHeader(path string, out *foreign.File) (*header, error) {
	var comments strings.Builder
	var names string
	var rows, bare []line // below the comments, and in a file that starts with no text
	hasText := false
	size := 0
	for l, err := range lines(path) {
		if err != nil {
			return nil, err
		}
		switch isComment := strings.HasPrefix(strings.TrimLeft(l.text, `"`), "%"); {
		case rowPattern.MatchString(l.text) && comments.Len() > 0:
			rows = append(rows, l)
		case !hasText && barePattern.MatchString(l.text):
			bare = append(bare, l)
		case len(rows) > 0, len(bare) > 2:
		case isComment:
			comments.WriteString(l.text + "\n")
		case strings.Contains(fold(l.text), "sampleindex"):
			names = l.text
		}
		hasText = hasText || len(bare) == 0
		size += len(l.text)
		if max(len(rows), len(bare)) == headRows || size > maxHeadBytes {
			break
		}
	}
	h := &header{}
	if match := boardPattern.FindStringSubmatch(comments.String()); match != nil {
		h.board = strings.TrimSpace(match[1])
	}
	match := ratePattern.FindStringSubmatch(comments.String())
	if match == nil && len(bare) > 0 {
		h.takeRows(bare)
		return h, h.readBrainFlow(out)
	} else if match == nil {
		return nil, fmt.Errorf("%w: is it the right file?", errNoHeader)
	}
	h.rateHz, _ = textfile.Number(match[1]) // 0, which is refused below, if it is too large
	h.takeRows(rows)
	if len(h.head) == 0 {
		return nil, errors.New("the file ends before its first sample: was the stream started?")
	}
	columns := appendCells(nil, names, findSeparator(names))
	if err := h.findColumns(columns, comments.String(), out); err != nil {
		return nil, err
	}
	return h, foreign.CheckShape(len(h.signal), h.rateHz)
}

func findSeparator(row string) string {
	for _, separator := range []string{"\t", ";", "|"} {
		if strings.Count(row, separator) > 1 {
			return separator
		}
	}
	if decimalCommaPattern.MatchString(row) {
		return ", "
	}
	return ","
}

func (h *header) takeRows(rows []line) {
	if len(rows) == 0 {
		return
	}
	h.separator = findSeparator(rows[len(rows)/2].text)
	// One of the GUI's own sample files has zeros where the names belong.
	if h.board != "" && strings.Trim(rows[0].text, "0 "+h.separator) == "" {
		rows = rows[1:]
	}
	counts := map[int]int{}
	for i, row := range rows {
		if i == 0 {
			h.firstLine = row.number
		}
		cells := appendCells(nil, row.text, h.separator)
		counts[len(cells)]++
		if counts[len(cells)] > counts[h.width] {
			h.width = len(cells)
		}
		h.head = append(h.head, cells)
	}
}

func fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(strings.ReplaceAll(name, "_", " ")), ""))
}

func (h *header) findColumns(names []string, comments string, out *foreign.File) error {
	h.widest, h.stamp, h.marker = max(h.width, len(names)), absent, absent
	for column, name := range names[:min(len(names), h.width)] {
		name = fold(name)
		switch {
		case name == "sampleindex":
			h.counter = column
		case strings.HasPrefix(name, "exgchannel"), strings.HasPrefix(name, "eegchannel"):
			h.signal, h.names = append(h.signal, column), append(h.names, "EXG Channel "+name[10:])
		case strings.HasPrefix(name, "marker"):
			h.marker = column
		case name == "timestamp" && h.stamp == absent:
			h.stamp = column
		}
	}
	claimed := 0
	if match := channelsPattern.FindStringSubmatch(comments); match != nil {
		claimed, _ = strconv.Atoi(match[1]) // the pattern vouches for it
	}
	switch {
	case len(names) > h.width+1, len(h.signal) == 0 && claimed >= h.width, h.width < 2:
		return fmt.Errorf("line %d: the rows have %d cells, too few for the header's columns: save "+
			"the file with commas between the cells", h.firstLine, h.width)
	case len(names) > 0 && h.width > len(names)+1:
		return fmt.Errorf("line %d: the rows have %d cells under %d column names: save the file with "+
			"decimal points, and no mark for thousands", h.firstLine, h.width, len(names))
	case len(h.signal) == 0:
		h.placeColumns(claimed, out)
	case claimed != 0 && claimed != len(h.signal):
		out.Warnf("the header claims %d channels, but %d columns are named EXG", claimed, len(h.signal))
	}
	// Version 5 has the marker column too, without its name.
	next := h.stamp + 1
	if h.marker == absent && h.stamp != absent && next+1 < h.width &&
		(len(names) == 0 || next < len(names) && strings.HasPrefix(fold(names[next]), "other")) {
		h.marker = next
	}
	return nil
}

// placeColumns serves rows with no names: the counter, the signal, three auxiliary values, and more.
func (h *header) placeColumns(channels int, out *foreign.File) {
	if channels == 0 {
		channels = h.width - 1
		for _, board := range []int{4, 8, 16} {
			if 1+board+3 <= h.width {
				channels = board
			}
		}
		out.Warnf("the header does not give the number of channels: it is taken to be %d", channels)
	}
	for c := range channels {
		h.signal, h.names = append(h.signal, 1+c), append(h.names, fmt.Sprint("EXG Channel ", c))
	}
	usual := h.usualRow()
	for column := 1 + channels; column < h.width; column++ {
		if unixSeconds(usual[column]) != 0 {
			h.stamp = column
		}
	}
}

func (h *header) usualRow() []string {
	return h.head[slices.IndexFunc(h.head, func(cells []string) bool { return len(cells) == h.width })]
}

// unixSeconds reads a stamp in seconds or milliseconds. It returns 0 for anything else, such as a stamp
// that a spreadsheet has rounded to 1.55794E+12.
func unixSeconds(cell string) float64 {
	const from, to, digits = 1e9, 4e9, 10 // the years 2001 to 2096
	value, _ := textfile.Number(cell)
	if value > to {
		value /= 1000
	}
	if exponent := strings.IndexAny(cell, "eE"); value < from || value > to ||
		exponent >= 0 && exponent < digits {
		return 0
	}
	return value
}
