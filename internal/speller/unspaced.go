package speller

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// mostUnspaced is how many letters back a word that is being typed may have begun.
	mostUnspaced = maxWordLetters
	// strayChance is that of a letter which is no part of a known word.
	strayChance = 1e-4
)

// unspacedEnd returns the letters at the end of a text that are of a script without spaces.
func unspacedEnd(text string) string {
	isUnspaced := func(r rune) bool { return inWord(r) && spaced(string(r)) == string(r) }
	return text[len(strings.TrimRightFunc(text, isUnspaced)):]
}

// reading is the likeliest way to divide the beginning of a run of letters into words.
type reading struct {
	chance float64
	last   string
}

// forecastUnspaced predicts how a run of letters goes on in which nothing marks where the present word
// began. It finds the likeliest reading up to each letter (Viterbi's algorithm), and adds up the words
// that could have begun there. So after みずをく it offers ください.
func (v *Vocabulary) forecastUnspaced(previous, run string, keys keySet) forecast {
	letters := []rune(run)
	letters = letters[max(0, len(letters)-mostUnspaced):]
	readings := make([]reading, len(letters)+1)
	readings[0] = reading{1, previous}
	extend := func(to int, chance float64, last string) {
		if chance > readings[to].chance {
			readings[to] = reading{chance, last}
		}
	}
	var offers []suggestion
	typable := v.typable(keys)
	for at := range readings {
		rest, before := string(letters[at:]), readings[at]
		fits := func(
			key string,
		) bool {
			return strings.HasPrefix(key, rest) || strings.HasPrefix(rest, key)
		}
		for _, s := range v.chances(before.last, typable, fits) {
			if s.chance *= before.chance; len(s.key) <= len(rest) {
				extend(at+utf8.RuneCountInString(s.key), s.chance, s.key)
			} else {
				s.isUnspaced, s.begun = true, rest
				offers = append(offers, s)
			}
		}
		if at < len(letters) {
			extend(at+1, before.chance*strayChance, "")
		}
	}
	f := forecast{letters: v.letters.next(letters, keys.alphabet)}
	f.total = unknownShare * readings[len(letters)].chance
	for r := range f.letters {
		f.letters[r] *= f.total
	}
	f.addUnspaced(offers, keys)
	return f
}

func (f *forecast) addUnspaced(offers []suggestion, keys keySet) {
	slices.SortStableFunc(offers, func(a, b suggestion) int { return cmp.Compare(b.chance, a.chance) })
	for _, s := range offers {
		rest := s.key[len(s.begun):]
		next := keys.keyFor(firstRune(rest))
		f.total += s.chance
		f.letters[next] += s.chance
		isOneKey := rest == string(next) && !keys.offersTyped
		isOffered := slices.ContainsFunc(f.suggestions, func(other suggestion) bool {
			return other.word == s.word || other.key[len(other.begun):] == rest
		})
		if len(f.suggestions) < keys.slots && !isOneKey && !isOffered {
			s.chance *= takenShare
			f.letters[next] -= s.chance
			f.suggestions = append(f.suggestions, s)
		}
	}
}
