package montage

import (
	"regexp"
	"slices"
	"strings"
)

// site matches a name of the 10-10 system.
const site = `(?:fp|af|f[ct]?|cp?|tp?|po?|o|i)(?:z|\d\d?)`

var (
	sitePattern = regexp.MustCompile(`^` + site + `$`)
	// EDF+ puts the type before the name, and Nihon Kohden POL before all that it does not know. A bare
	// number after it, as in "ECoG 5", is no name by itself.
	prefixPattern = regexp.MustCompile(`(?i)^\s*(eeg|ecog|seeg|ieeg|pol)[\s_:.-]+(\pL.*)$`)
	// Ears and mastoids count as references only after a name of the 10-10 system, since A2-A1 is a pair
	// of an implant's contacts.
	commonReference = regexp.MustCompile(`(?i)^(.+?)\s*[-_:]\s*(ref|le|ar|av|avg|car|org)\s*$`)
	earReference    = regexp.MustCompile(`(?i)^(` + site + `)\s*[-:]\s*([am][12]|[am]1\+?[am]2)\s*$`)
)

func cutPrefix(name string) (prefix, rest string) {
	if match := prefixPattern.FindStringSubmatch(name); match != nil {
		return match[1], match[2]
	}
	return "", name
}

// cutReference returns an empty reference if the name does not say which it is.
func cutReference(name string) (electrode, reference string) {
	for _, pattern := range []*regexp.Regexp{commonReference, earReference} {
		if match := pattern.FindStringSubmatch(name); match != nil {
			return match[1], strings.TrimPrefix(squeeze(match[2]), "ref")
		}
	}
	return name, ""
}

// spelling is what counts in a name.
type spelling struct{ electrode, reference string }

func spell(name string) spelling {
	_, rest := cutPrefix(name)
	rest, reference := cutReference(rest)
	// Other marks tell contacts apart: A'1 lies across from A1, and G1-2 is not G12.
	electrode := strings.ToLower(strings.Join(strings.Fields(strings.TrimRight(rest, ". ")), ""))
	return spelling{electrode, reference}
}

func (s spelling) matches(other spelling) bool {
	return s.electrode == other.electrode &&
		(s.reference == other.reference || s.reference == "" || other.reference == "")
}

// IsScalpSite reports whether a name is spelt as one of the 10-10 system.
func IsScalpSite(name string) bool { return sitePattern.MatchString(spell(name).electrode) }

// Find returns where each wanted name is among those present, or -1. A name that is not there as it
// stands finds the only other spelling of it: POz, POZ, "Poz." and "EEG POz-Ref" are one channel. A
// name that is wanted twice finds the second of it.
func Find(present, wanted []string) []int {
	columns, isTaken := make([]int, len(wanted)), make([]bool, len(present))
	for i, name := range wanted {
		columns[i] = -1
		for c := range present {
			if present[c] == name && (columns[i] < 0 || isTaken[columns[i]]) {
				columns[i] = c
			}
		}
		if columns[i] >= 0 {
			isTaken[columns[i]] = true
		}
	}
	if !slices.Contains(columns, -1) {
		return columns
	}
	spellings := make([]spelling, len(present))
	for c, name := range present {
		spellings[c] = spell(name)
	}
	for i, name := range wanted {
		if columns[i] >= 0 {
			continue
		}
		var found []int
		sought := spell(name)
		for c, other := range spellings {
			if !isTaken[c] && sought.matches(other) {
				found = append(found, c)
			}
		}
		if len(found) == 1 {
			columns[i], isTaken[found[0]] = found[0], true
		}
	}
	return columns
}

// Index is [Find] for one name.
func Index(present []string, name string) int { return Find(present, []string{name})[0] }
