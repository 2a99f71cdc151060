package promise

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"fovea/internal/cli"
	"fovea/paradigm"
)

const root = "../.."

var add = flag.Bool("add", false, "add what is new to the lists in testdata")

func read(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// keep fails unless the lines are those of a list. The flag adds to it, and never takes from it.
func keep(t *testing.T, list string, lines []string) {
	path := filepath.Join("testdata", list)
	promised := strings.FieldsFunc(read(t, path), func(r rune) bool { return r == '\n' })
	for _, line := range promised {
		if !slices.Contains(lines, line) {
			t.Errorf("a program may rely on this, which is gone or changed: %s", line)
		}
	}
	for _, line := range lines {
		if !slices.Contains(promised, line) && !*add {
			t.Errorf("this is new; if it is to stay for good, test again with -add: %s", line)
		}
	}
	if *add {
		all := slices.Compact(slices.Sorted(slices.Values(append(promised, lines...))))
		if err := os.WriteFile(path, []byte(strings.Join(all, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestGoNames(t *testing.T) { keep(t, "go.txt", exportedNames(t)) }

func TestCLibrary(t *testing.T) {
	header := read(t, root+"/overlay/libfovea/fovea_overlay.h")
	var lines []string
	declaration := regexp.MustCompile(`(?m)^\w[\w *]*fovea_\w+\([^)]*\);`)
	for _, function := range declaration.FindAllString(header, -1) {
		lines = append(lines, strings.Join(strings.Fields(function), " "))
	}
	keep(t, "c.txt", lines)
}

func TestCommandsAndFlags(t *testing.T) {
	var lines []string
	for _, command := range cli.Grammar().Children {
		if command.Hidden {
			continue
		}
		lines = append(lines, command.Name)
		for _, f := range command.Flags {
			lines = append(lines, flagLines(command.Name, f)...)
		}
	}
	keep(t, "commands.txt", lines)
}

func flagLines(command string, f *kong.Flag) []string {
	lines := []string{command + " --" + f.Name}
	for value := range strings.FieldsFuncSeq(f.Enum, func(r rune) bool { return r == ',' }) {
		lines = append(lines, lines[0]+" "+value)
	}
	return lines
}

func TestBuiltInLayouts(t *testing.T) { keep(t, "layouts.txt", paradigm.BuiltInNames()) }
