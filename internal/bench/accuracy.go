package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// shortSet is trained on its first shortTrials, to see what seconds of calibration give.
const shortSet, shortTrials = "gold32", 2

func (b *bench) accuracy() ([]row, error) {
	peer, err := b.peer()
	if err != nil {
		return nil, err
	}
	rows, err := b.allCases()
	if err != nil {
		return nil, err
	}
	short, err := b.shortCalibration(peer)
	return append(rows, short...), err
}

// scored is one line of the scoring tool.
type scored struct {
	name    string
	value   float64
	isShort bool
}

var scoreLine = regexp.MustCompile(`(?m)^(\S.*?) +\S+ +(-?[\d.]+) +bar .*$`)

func parseScores(output string) (cases []scored) {
	for _, match := range scoreLine.FindAllStringSubmatch(output, -1) {
		if value, err := strconv.ParseFloat(match[2], 64); err == nil {
			cases = append(cases, scored{match[1], value, strings.HasSuffix(match[0], "SHORT")})
		}
	}
	return cases
}

// score returns an error only for a case that could not be scored, not for one that falls short.
func (b *bench) score(program []string, data string, prefixes ...string) ([]scored, error) {
	var quoted []string
	for _, word := range program {
		quoted = append(quoted, "'"+strings.ReplaceAll(word, "'", `'\''`)+"'")
	}
	o, err := execute(append([]string{
		b.python, filepath.Join(b.shared, "tools", "score"),
		"--program", strings.Join(quoted, " "), "--data", data,
	}, prefixes...)...)
	cases := parseScores(o.output)
	if len(cases) == 0 || strings.Contains(o.output, "failed:") {
		return nil, cmp.Or(err, fmt.Errorf("the scoring tool gave no figure:\n%s", o.output))
	}
	return cases, nil
}

func (b *bench) allCases() ([]row, error) {
	data := filepath.Join(b.shared, "data")
	cases, err := b.score([]string{b.fovea}, data)
	if err != nil {
		return nil, err
	}
	var holding, windows, sum float64
	for _, c := range cases {
		if !c.isShort {
			holding++
		}
		if slices.Contains(strings.Fields(c.name), "window") {
			windows, sum = windows+1, sum+c.value
		}
	}
	prototype, err := listedWindowMean(data, "prototype")
	if err != nil {
		return nil, err
	}
	peer, err := listedWindowMean(data, "peer")
	return []row{
		figure("scored cases that hold", "%.0f", holding).atLeast(float64(len(cases))),
		figure("mean of the window cases; the bar is the prototype", "%.1f %%", sum/windows).
			above(prototype).beside(peer),
	}, err
}

// listedWindowMean returns the mean of one column of cases.tsv over the window cases.
func listedWindowMean(data, column string) (float64, error) {
	path := filepath.Join(data, "cases.tsv")
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma = '\t'
	lines, err := reader.ReadAll()
	if err != nil || len(lines) == 0 || !slices.Contains(lines[0], column) ||
		!slices.Contains(lines[0], "mode") {
		return 0, fmt.Errorf("%s is not a table with the columns mode and %s", path, column)
	}
	var count, sum float64
	for _, line := range lines[1:] {
		if line[slices.Index(lines[0], "mode")] != "window" {
			continue
		}
		value, err := strconv.ParseFloat(line[slices.Index(lines[0], column)], 64)
		if err != nil {
			return 0, fmt.Errorf("%s, column %s: %w", path, column, err)
		}
		count, sum = count+1, sum+value
	}
	return sum / count, nil
}

func (b *bench) shortCalibration(peer []string) (rows []row, _ error) {
	data := filepath.Join(b.scratch, "short")
	if err := copyShortened(os.DirFS(filepath.Join(b.shared, "data")), data); err != nil {
		return nil, err
	}
	ours, err := b.score([]string{b.fovea}, data, shortSet+" window")
	if err != nil {
		return nil, err
	}
	theirs, err := b.score(peer, data, shortSet+" window")
	if err != nil {
		return nil, err
	}
	for i, c := range ours {
		name := fmt.Sprintf("%s s, trained on %d trials", c.name, shortTrials)
		rows = append(rows,
			figure(name, "%.1f %%", c.value).atLeast(theirs[i].value).beside(theirs[i].value))
	}
	return rows, nil
}

// copyShortened copies the set and the table of cases, and cuts each training run's events short.
func copyShortened(data fs.FS, to string) error {
	files, _ := fs.Glob(data, shortSet+"/*/*")
	for _, name := range append(files, shortSet+"/layout.xml", "cases.tsv") {
		content, err := fs.ReadFile(data, name)
		if err != nil {
			return err
		}
		if strings.HasSuffix(name, "/train_events.tsv") {
			lines := strings.SplitAfter(string(content), "\n")
			content = []byte(strings.Join(lines[:min(len(lines), 1+shortTrials)], ""))
		}
		path := filepath.Join(to, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return err
		}
		if err := os.WriteFile(path, content, 0o600); err != nil {
			return err
		}
	}
	return nil
}
