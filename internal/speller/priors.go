package speller

import (
	"slices"
	"strings"
	"unicode"

	"fovea/paradigm"
)

const (
	// floorShare is the part of the probability that is spread evenly over the keys. No key's prior is
	// therefore less than this fraction of what it would be without prediction.
	floorShare = 0.2

	// Weights of keys, against about 1 for all that write.
	correctionWeight = 0.05 // backspace, and undo
	controlWeight    = 0.01 // page, pause and speak
	finishedWeight   = 0.15 // speak, at the end of a sentence
	symbolWeight     = 0.01 // a key that the vocabulary knows nothing of
	digitsWeight     = 0.1  // any key but a letter, after a digit
	phraseWeight     = 0.04
	leaveWeight      = 0.2 // page, among the phrases

	// markShare is the chance that a given punctuation mark ends a word.
	markShare = 0.05
	// againShare is the chance that a double letter is typed with the again key.
	againShare = 0.7
)

// Priors returns each target's chance of being wanted next, in the layout's order. They sum to 1, and a
// key that does nothing at present has the floor. Without a vocabulary they are equal. So they are in a
// pause, which would end by accident if its one live key needed less evidence than usual.
func (s *Speller) Priors() []float64 {
	n := len(s.layout.Targets)
	priors, total := make([]float64, n), 0.0
	for k := range priors {
		if s.vocabulary != nil && !s.paused && s.IsLive(k) {
			priors[k] = s.weight(k)
			total += priors[k]
		}
	}
	if total == 0 {
		return slices.Repeat([]float64{1 / float64(n)}, n)
	}
	for k, weight := range priors {
		priors[k] = floorShare/float64(n) + (1-floorShare)*weight/total
	}
	return priors
}

// weight is in proportion to the chance of a live key.
func (s *Speller) weight(k int) float64 {
	t := &s.layout.Targets[k]
	switch {
	case s.onPhrases && t.Key == paradigm.Page:
		return leaveWeight
	case s.onPhrases && t.Phrase != "":
		return phraseWeight
	case t.Key == paradigm.Backspace, t.Key == paradigm.Undo:
		return correctionWeight
	case t.Key == paradigm.Speak && startsSentence(s.text):
		return finishedWeight
	case t.Key == paradigm.Speak, t.Key == paradigm.Page, t.Key == paradigm.PauseKey, !isOwn(t):
		return controlWeight
	case modifies(t):
		return correctionWeight
	case t.Key == paradigm.Suggestion:
		offer, _ := s.offered(t)
		return offer.chance / s.forecast.total
	case t.Key == paradigm.Again:
		return againShare * s.typingWeight(fold(s.repeatable()))
	}
	typed := fold(typedBy(t))
	if _, hasAgain := s.findKey(paradigm.Again); hasAgain && typed == fold(s.repeatable()) {
		return (1 - againShare) * s.typingWeight(typed)
	}
	return s.typingWeight(typed)
}

func (s *Speller) typingWeight(typed string) float64 {
	next := firstRune(typed)
	chance := s.forecast.letters[next] / s.forecast.total
	before, begun := splitWord(s.text)
	switch {
	case next != wordEdge && s.alphabet[next] && typed == string(next):
		return chance
	case unicode.IsDigit(lastRune(s.text)):
		return digitsWeight
	case !separates(typed):
		return symbolWeight
	case begun == "" && inWord(lastRune(strings.TrimRight(before, " "))): // as after a suggestion
		return markShare
	case begun == "":
		return symbolWeight
	case next == wordEdge:
		return chance
	}
	return markShare * s.forecast.letters[wordEdge] / s.forecast.total
}

// findKey returns the id of the first target with this key, on the present page if there is one.
func (s *Speller) findKey(key paradigm.Key) (id string, found bool) {
	for t := range s.keys() {
		if t.Key == key {
			return t.ID, true
		}
	}
	return "", false
}
