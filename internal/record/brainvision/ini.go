package brainvision

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"

	"fovea/internal/textfile"
)

// entry is one "key=value" line.
type entry struct {
	key, value string
	line       int
}

func (e entry) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %.40s: %w", e.line, e.key, fmt.Errorf(format, args...))
}

// count reads a number of bytes, lines or columns, which is 0 if it is absent.
func (e entry) count() (int, error) {
	count, err := strconv.ParseUint(cmp.Or(e.value, "0"), 10, 31)
	if err != nil {
		return 0, e.errorf("%.40q is not a count", e.value)
	}
	return int(count), nil
}

// fields splits the value at its commas, and pads it to count fields.
func (e entry) fields(count int) []string {
	fields := make([]string, count)
	unescape := strings.NewReplacer(`\1`, ",", "\x01", ",")
	for i, field := range strings.SplitN(e.value, ",", count+1) {
		if i < count {
			fields[i] = unescape.Replace(strings.TrimSpace(field))
		}
	}
	return fields
}

// ini holds a file's entries in order, under the names of their sections as [fold] gives them.
type ini map[string][]entry

func fold(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(name), ""))
}

// readINI reads a file that calls itself a "Header File" or a "Marker File".
func readINI(path, kind string, limit int64) (ini, error) {
	data, err := textfile.ReadFile(path, limit)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data, declaredCodePage(data))
	if err != nil {
		return nil, err
	}
	sections, section, line, isNamed := ini{}, "", 0, false
	for content := range strings.Lines(text) {
		line++
		content = strings.TrimSpace(content)
		key, value, isEntry := strings.Cut(content, "=")
		switch {
		case section == "" && strings.Contains(fold(content), fold(kind)):
			isNamed = true
		case strings.HasPrefix(content, "["):
			name, _, _ := strings.Cut(content[1:], "]")
			section = fold(name)
		case isEntry && !strings.HasPrefix(content, ";"):
			e := entry{strings.TrimSpace(key), unquote(strings.TrimSpace(value)), line}
			sections[section] = append(sections[section], e)
		}
	}
	if !isNamed {
		return nil, fmt.Errorf("it does not start with \"BrainVision Data Exchange %s\": "+
			"is it the right file?", kind)
	}
	return sections, nil
}

var codePagePattern = regexp.MustCompile(`(?im)^\s*Codepage\s*=\s*([\w-]+)`)

// declaredCodePage leaves the text as it is for ANSI, which stands for that of whatever computer wrote
// it.
func declaredCodePage(data []byte) encoding.Encoding {
	if match := codePagePattern.FindSubmatch(data); match != nil {
		name := string(match[1])
		if codePage, err := textfile.CodePage(name); err == nil && !strings.HasPrefix(fold(name), "utf") {
			return codePage
		}
	}
	return encoding.Nop
}

func unquote(value string) string {
	if strings.Count(value, `"`) == 2 && value[0] == '"' && value[len(value)-1] == '"' {
		return value[1 : len(value)-1]
	}
	return value
}

// get returns an entry with no value if the key is absent.
func (f ini) get(section, key string) entry {
	for _, e := range f[fold(section)] {
		if strings.EqualFold(e.key, key) {
			return e
		}
	}
	return entry{key: key}
}

func (f ini) require(section, key string) (entry, error) {
	e := f.get(section, key)
	if e.value == "" {
		return e, fmt.Errorf("[%s] has no %s", section, key)
	}
	return e, nil
}
