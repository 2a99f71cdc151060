package promise

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"fovea/internal/amplifier"
	"fovea/internal/analysis/figures"
	"fovea/internal/checkup"
	"fovea/internal/control"
	"fovea/internal/record"
)

// found returns the pattern's first group wherever it matches in a package's source, after a prefix.
func found(t *testing.T, prefix, folder, pattern string) (lines []string) {
	paths, _ := filepath.Glob(filepath.Join(root, folder, "*.go"))
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(read(t, path), -1) {
			lines = append(lines, prefix+" "+match[1])
		}
	}
	return lines
}

// keys describes a type's JSON: a line for each value, with its path and its kind.
func keys(path string, of reflect.Type) (lines []string) {
	switch kind := of.Kind(); {
	case kind == reflect.Pointer:
		return keys(path, of.Elem())
	case of.Implements(reflect.TypeFor[json.Marshaler]()):
		return []string{path}
	case kind == reflect.Slice, kind == reflect.Map:
		return keys(path+"[]", of.Elem())
	case kind != reflect.Struct:
		return []string{path + " " + kind.String()}
	}
	for field := range of.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous && name == "" {
			lines = append(lines, keys(path, field.Type)...)
		} else if field.IsExported() && name != "-" {
			lines = append(lines, keys(path+"."+cmp.Or(name, field.Name), field.Type)...)
		}
	}
	return lines
}

func keysOf(values map[string]any) (lines []string) {
	for name, value := range values {
		lines = append(lines, keys(name, reflect.TypeOf(value))...)
	}
	return lines
}

const jsonKey = `json:"(\w+)`

func TestRoutesAndWhatTheyCarry(t *testing.T) {
	lines := keysOf(map[string]any{
		"state": control.State{}, "live": control.Live{}, "order": control.Order{},
		"choices": control.Choices{}, "runs": []control.Run{}, "preview": control.Preview{},
		"amplifiers": []amplifier.Found{}, "words": control.Words{}, "word-lists": control.WordList{},
	})
	lines = append(lines, found(t, "route", "internal/operator", `"((?:GET|POST) /[^"]*)"`)...)
	lines = append(lines, found(t, "key", "internal/operator", jsonKey)...)
	lines = append(lines, found(t, "do", "internal/control", `Verb += "(\w+)"`)...)
	lines = append(lines, found(t, "activity", "internal/control", `Activity += "(\w+)"`)...)
	keep(t, "routes.txt", lines)
}

func TestPrintedJSONAndMessages(t *testing.T) {
	lines := keysOf(map[string]any{
		"report": figures.Report{}, "inspect": record.Description{}, "check": []checkup.Finding{},
	})
	lines = append(lines, found(t, "demo", "internal/demo", jsonKey)...)
	lines = append(lines, found(t, "output", "internal/output", jsonKey)...)
	lines = append(lines, found(t, "overlay", "internal/remote/wire", jsonKey)...)
	keep(t, "json.txt", lines)
}
