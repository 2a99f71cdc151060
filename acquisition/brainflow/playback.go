package brainflow

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// longestLine is the size of the playback board's buffer.
const longestLine = 8192

// countSamples checks a file for the playback board, which never says that it has reached the end, and
// passes over what it cannot read or plays it as zeros.
func countSamples(path string, master description) (samples int, _ error) {
	if path == "" {
		return 0, errors.New("playback needs a file, as in file=a.csv")
	}
	file, err := os.Open(path)
	if err != nil {
		return 0, fmt.Errorf("opening the file to play back: %w", err)
	}
	defer file.Close()
	refuse := func(line int, cause error) (int, error) {
		return 0, fmt.Errorf("%s, line %d: %w: playback takes a file as BrainFlow wrote it for the "+
			"master_board", path, line, cause)
	}
	lines, line, before := bufio.NewScanner(file), 1, 0.0
	lines.Buffer(nil, longestLine)
	for ; lines.Scan(); line++ {
		text := strings.TrimRight(lines.Text(), "\t,\r")
		if text == "" {
			continue
		}
		stamp, err := stampIn(text, master)
		if err != nil {
			return refuse(line, err)
		}
		if pause := stamp - before; samples > 0 && pause > silenceLimit.Seconds() {
			return refuse(line,
				fmt.Errorf("its time jumps by %.0f s, over the limit of %v", pause, silenceLimit))
		}
		samples, before = samples+1, stamp
	}
	if err := lines.Err(); err != nil {
		return refuse(line, err)
	}
	if samples == 0 {
		return refuse(line, errors.New("there is no sample"))
	}
	return samples, nil
}

func stampIn(line string, master description) (stamp float64, _ error) {
	separator := ","
	if strings.Contains(line, "\t") {
		separator = "\t"
	}
	cells := strings.Split(line, separator)
	if len(cells) != master.Rows {
		return 0, fmt.Errorf("it has %d columns, and the board %s has %d", len(cells), master.name,
			master.Rows)
	}
	for row, cell := range cells {
		value, err := strconv.ParseFloat(strings.TrimSpace(cell), 64)
		if err != nil {
			return 0, fmt.Errorf("%.20q is not a number with a decimal point", cell)
		}
		if row == master.Stamp {
			stamp = value
		}
	}
	return stamp, nil
}
