package speller

import (
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// unknownShare is the chance that a word is not in the vocabulary.
	unknownShare = 0.1
	// pairCaution multiplies Witten-Bell's weight on single words, since the pairs come from little text.
	pairCaution = 2
	// takenShare is the chance that a person takes the right suggestion instead of typing on.
	takenShare = 0.8
)

// forecast is what may come next. Its weights are in proportion to probabilities, and sum to total.
type forecast struct {
	suggestions []suggestion     // the likeliest first
	letters     map[rune]float64 // wordEdge stands for the end of the word
	total       float64
}

type suggestion struct {
	*word
	chance float64
	// In a script without spaces, begun is as much of the word as has been typed.
	isUnspaced bool
	begun      string
}

// before returns the part of a text that the suggestion leaves as it is.
func (s suggestion) before(text string) string {
	if s.isUnspaced {
		return strings.TrimSuffix(text, s.begun)
	}
	before, _ := splitWord(text)
	return before
}

// keySet is what a forecast needs to know of the keyboard.
type keySet struct {
	alphabet    map[rune]bool
	keyFor      func(rune) rune // as [Speller.keyFor]
	slots       int
	offersTyped bool
}

// forecast predicts how a word goes on from its folded beginning.
func (v *Vocabulary) forecast(previous, begun string, keys keySet) forecast {
	if run := unspacedEnd(begun); run != "" {
		return v.forecastUnspaced(previous, run, keys)
	}
	begins := func(key string) bool { return strings.HasPrefix(key, begun) }
	f, slots := v.forecastUnknown(begun, keys.alphabet), keys.slots
	following := func(w *word) rune {
		return keys.keyFor(firstRune(w.key[len(begun):] + string(wordEdge)))
	}
	for _, s := range v.chances(previous, v.typable(keys), begins) {
		f.letters[following(s.word)] += s.chance
		f.total += s.chance
		if s.key == begun && strings.EqualFold(s.spelling, begun) &&
			(!keys.offersTyped || spaced(begun) == begun) {
			continue // the space key does the same
		}
		at := len(f.suggestions)
		for at > 0 && f.suggestions[at-1].chance < s.chance {
			at--
		}
		f.suggestions = slices.Insert(f.suggestions, at, s)
		f.suggestions = f.suggestions[:min(slots, len(f.suggestions))]
	}
	for k := range f.suggestions {
		s := &f.suggestions[k]
		s.chance *= takenShare
		f.letters[following(s.word)] -= s.chance
	}
	return f
}

// forecastUnknown returns the part of a forecast that is owed to words outside the vocabulary.
func (v *Vocabulary) forecastUnknown(begun string, alphabet map[rune]bool) forecast {
	const least = 1e-100 // keeps a very long word from underflow
	letters := []rune(begun)
	f := forecast{letters: v.letters.next(letters, alphabet), total: unknownShare}
	for at, r := range letters {
		f.total = max(least, f.total*v.letters.next(letters[:at], alphabet)[r])
	}
	for r := range f.letters {
		f.letters[r] *= f.total
	}
	return f
}

// typable returns the words that the keys can make.
func (v *Vocabulary) typable(keys keySet) []*word {
	isForeign := outside(keys)
	return slices.DeleteFunc(slices.Clone(v.words), func(w *word) bool {
		return w.weight() == 0 || strings.ContainsFunc(w.key, isForeign)
	})
}

// chances returns those of the words that fit, each with its chance among all of them after previous.
func (v *Vocabulary) chances(previous string, words []*word, fits func(key string) bool) []suggestion {
	var found []suggestion
	var wordTotal, pairTotal, pairKinds float64
	after := v.pairs[previous]
	for _, w := range words {
		wordTotal += w.weight()
		if count := after[w]; count > 0 {
			pairTotal, pairKinds = pairTotal+float64(count), pairKinds+1
		}
		if fits(w.key) {
			found = append(found, suggestion{word: w})
		}
	}
	caution := pairCaution * max(1, pairKinds)
	for k, s := range found {
		p := (float64(after[s.word]) + caution*s.weight()/wordTotal) / (pairTotal + caution)
		found[k].chance = (1 - unknownShare) * p
	}
	return found
}

// outside tests for a letter that cannot be typed. A table is quicker than the map.
func outside(keys keySet) func(rune) bool {
	var isIn [utf8.RuneSelf]bool
	for r := range isIn {
		isIn[r] = keys.alphabet[rune(r)]
	}
	return func(r rune) bool {
		if r < utf8.RuneSelf {
			return !isIn[r]
		}
		return keys.keyFor(r) == 0
	}
}
