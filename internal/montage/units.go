package montage

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	// A µ is the only prefix that a code page can spoil, so whatever is not ASCII stands for it, as do
	// the marks that replace what cannot be spelt. In Big5 its second byte is a g.
	volts = regexp.MustCompile(
		`^(?:(m|milli|n|nano|u|mu|mc|micro|mikro|(?:[^\x00-\x7f]|[?_])+|£g)[-_]?)?(?:v|volts?)$`)
	// cyrillic has the units in Russian, also as Windows-1251 looks when read as Windows-1252.
	cyrillic = strings.NewReplacer("мкв", "uv", "мв", "mv", "ìêâ", "uv", "ìâ", "mv")
	brackets = strings.NewReplacer(" ", "", "[", "", "]", "", "(", "", ")", "")
)

func plainUnit(unit string) string { return brackets.Replace(strings.ToLower(strings.TrimSpace(unit))) }

// IsBlank reports whether a unit says nothing.
func IsBlank(unit string) bool {
	return slices.Contains([]string{"", "unknown", "none", "n/a", "na", "?", "-"}, plainUnit(unit))
}

// MicrovoltsPer returns how many microvolts a unit is, however it is spelt or mangled. It returns 1 for
// one that is no voltage.
func MicrovoltsPer(unit string) (scale float64, isVoltage bool) {
	unit = cyrillic.Replace(plainUnit(unit))
	// MNE-LSL writes only the power of ten.
	if power, err := strconv.Atoi(unit); err == nil && slices.Contains([]int{0, -3, -6, -9}, power) {
		return math.Pow10(power + 6), true
	}
	match := volts.FindStringSubmatch(unit)
	if match == nil {
		return 1, false
	}
	switch match[1] {
	case "":
		return 1e6, true
	case "m", "milli":
		return 1e3, true
	case "n", "nano":
		return 1e-3, true
	}
	return 1, true
}
