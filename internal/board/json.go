package board

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/textfile"
)

// maxValues bounds the memory that all of a set's JSON takes once it is decoded.
const maxValues = 2_000_000

// object is read leniently, since programs differ in what is a number, a string, null or left out.
type object map[string]any

// decodeObject adds the number of its values to a count.
func decodeObject(data []byte, values *int) (object, error) {
	text, err := textfile.Decode(data, nil)
	if err != nil {
		return nil, err
	}
	if *values += countValues(text); *values > maxValues {
		return nil, fmt.Errorf("with it the boards are over the limit of %d values: export fewer",
			maxValues)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber() // a long id keeps its digits
	var value any
	err = decoder.Decode(&value)
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		line := 1 + strings.Count(text[:min(max(syntax.Offset-1, 0), int64(len(text)))], "\n")
		return nil, fmt.Errorf("line %d is not JSON (%w): export it again", line, err)
	} else if err != nil {
		return nil, errors.New("it is empty or cut short: export or copy it again")
	}
	if decoder.More() {
		return nil, errors.New("more follows the end of its JSON: export it again")
	}
	return asObject(value), nil
}

func countValues(text string) (count int) {
	inString := false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			inString = !inString
		case !inString && (c == ',' || c == '['):
			count++
		case !inString && c == '{':
			count += 4 // a map takes as much as several values
		}
	}
	return count
}

func asObject(value any) object {
	fields, _ := value.(map[string]any)
	return fields
}

func asList(value any) []any {
	list, _ := value.([]any)
	return list
}

func asText(value any) string {
	if number, is := value.(json.Number); is {
		return string(number)
	}
	text, _ := value.(string)
	return text
}

func (o object) text(name string) string   { return asText(o[name]) }
func (o object) object(name string) object { return asObject(o[name]) }
func (o object) isOn(name string) bool {
	return o[name] == true || o.text(name) == "true" || o.text(name) == "1"
}

func (o object) number(name string) (_ float64, isGiven bool) {
	value, err := strconv.ParseFloat(o.text(name), 64)
	return value, err == nil
}

func (o object) names() []string { return slices.Sorted(maps.Keys(o)) }

// items returns a list's objects. As in the obf gem, it may also be an object that has them by their
// ids.
func (o object) items(name string) (items []object) {
	for _, value := range asList(o[name]) {
		if item := asObject(value); item != nil {
			items = append(items, item)
		}
	}
	byID := o.object(name)
	for _, id := range byID.names() {
		if item := byID.object(id); item != nil {
			if item.text("id") == "" {
				item["id"] = id
			}
			items = append(items, item)
		}
	}
	return items
}
