package promise

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fovea/internal/cli"
	"fovea/internal/testutil/slow"
)

const asProgram = "FOVEA_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(cli.Main())
	}
	m.Run()
}

// A column is promised with its place, since scripts cut by number.
func TestOutputColumns(t *testing.T) {
	slow.Test(t)
	dir := t.TempDir()
	fovea := func(words string) string {
		command := exec.CommandContext(t.Context(), os.Args[0], strings.Fields(words)...)
		command.Dir, command.Env = dir, append(os.Environ(), asProgram+"=1")
		printed, err := command.Output()
		if err != nil {
			t.Fatalf("fovea %s: %v", words, err)
		}
		return string(printed)
	}
	var lines []string
	add := func(name, table string) {
		header, _, _ := strings.Cut(table, "\n")
		for i, column := range regexp.MustCompile(`\t|  +`).Split(strings.TrimSpace(header), -1) {
			lines = append(lines, fmt.Sprint(name, " ", i+1, " ", column))
		}
	}
	fovea("simulate --source sim:strong --protocol calibrate --cycles 10 --out a.xdf")
	fovea("train a.xdf --out model.json")
	add("decode", fovea("decode a.xdf --model model.json --mode select"))
	add("run",
		fovea("run --source sim --headless --data . --model model.json --protocol free --seconds 0.1"))
	add("inspect", strings.Split(fovea("inspect a.xdf"), "\n\n")[1])
	fovea("export a.xdf --to bids --out bids")
	tables, _ := filepath.Glob(filepath.Join(dir, "bids", "sub-*", "*", "*.tsv"))
	for _, path := range tables {
		add("export "+path[strings.LastIndex(path, "_")+1:], read(t, path))
	}
	keep(t, "columns.txt", lines)
}
