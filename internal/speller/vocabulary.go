package speller

import (
	"embed"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"fovea/internal/language"
	"fovea/internal/textfile"
)

// The built-in words, the commonest first, and sentences for word pairs. A language model wrote both.
var (
	//go:embed words.txt
	builtInWords string
	//go:embed sentences.txt
	builtInSentences string
	// Rarer words, counted from corpora, in bands that a blank line parts: see scowl.LICENSE.
	//go:embed scowl.txt
	rarerWords string
	// Other languages have a file each, likewise model-written: words, a blank line, and sentences.
	//go:embed languages
	otherLanguages embed.FS
)

const (
	maxWordLetters = 30
	maxFileBytes   = 8 << 20
	// The built-in word of rank r, from 0, counts as if it had been read zipfCount/(r+zipfOffset) times
	// (the Zipf-Mandelbrot law). All of them then weigh as much as a text of 3300 words.
	zipfCount, zipfOffset = 400.0, 3.0
	// ownCount is how many words read from a file weigh as much as one just typed.
	ownCount = 3
	// builtInLead keeps a few headings or slips from changing a built-in word's capitals.
	builtInLead = 10
)

// Vocabulary counts words, pairs of words and sequences of letters.
type Vocabulary struct {
	words   []*word // in the order first met, which keeps sums and ties reproducible
	byKey   map[string]*word
	pairs   map[string]map[*word]int // by the folded word before
	letters letterModel
}

type word struct {
	key      string // folded
	spelling string // as in the middle of a sentence
	builtIn  float64
	count    int
	// capitalLead is how much more often it was read with a capital than without.
	capitalLead int
}

func (w *word) weight() float64 { return w.builtIn + float64(w.count) }

func emptyVocabulary() *Vocabulary {
	return &Vocabulary{
		byKey: map[string]*word{}, pairs: map[string]map[*word]int{}, letters: letterModel{},
	}
}

// NewVocabulary returns the built-in English vocabulary.
func NewVocabulary() *Vocabulary {
	v := emptyVocabulary()
	for rank, spelling := range strings.Fields(builtInWords) {
		v.addBuiltIn(spelling, rank)
	}
	for band := range strings.SplitSeq(rarerWords, "\n\n") {
		words := strings.Fields(band)
		middle := len(v.words) + len(words)/2
		for _, spelling := range words {
			v.addBuiltIn(spelling, middle)
		}
	}
	v.Learn(builtInSentences)
	return v
}

// VocabularyOf returns the built-in one of a language. It is empty if there is none, for English words
// would only be in the way.
func VocabularyOf(tag string) *Vocabulary {
	if language.Base(tag) == "en" {
		return NewVocabulary()
	}
	v := emptyVocabulary()
	words, sentences, _ := strings.Cut(otherLanguage(tag), "\n\n")
	for line := range strings.Lines(words) {
		line, _, _ = strings.Cut(line, "#")
		for spelling := range strings.FieldsSeq(line) {
			v.addBuiltIn(spelling, len(v.words))
		}
	}
	v.Learn(sentences)
	return v
}

// HasVocabulary reports whether any words of a language are built in.
func HasVocabulary(tag string) bool { return language.Base(tag) == "en" || otherLanguage(tag) != "" }

func otherLanguage(tag string) string {
	data, _ := otherLanguages.ReadFile("languages/" + language.Base(tag) + ".txt") // most have none
	return string(data)
}

func (v *Vocabulary) addBuiltIn(spelling string, rank int) {
	w := v.entry(spelling)
	w.builtIn = zipfCount / (float64(rank) + zipfOffset)
	v.letters.add(w.key, 1)
	w.capitalLead = -builtInLead
	if spelling != w.key {
		w.capitalLead = builtInLead
	}
}

// Learn counts the words of a text. A speller that uses the vocabulary follows from its next key on.
func (v *Vocabulary) Learn(text string) {
	// Word processors curl apostrophes, and leave soft hyphens and ligatures inside words.
	plain := strings.NewReplacer("’", "'", "\u00ad", "", "ﬀ", "ff", "ﬁ", "fi", "ﬂ", "fl")
	text = norm.NFC.String(plain.Replace(text))
	uses, _ := finishedWords(text + " ")
	if first, _, isList := strings.Cut(strings.TrimSpace(text), "\n"); isList && len(uses) > 0 &&
		strings.TrimSpace(first) == uses[0].written {
		uses[0].previous = "" // the head of a list starts no sentence, so its capital is its own
	}
	for _, u := range uses {
		v.count(u, 1).noteCase(u)
	}
}

// noteCase keeps the spelling that is commoner in the middle of a sentence.
func (w *word) noteCase(u use) {
	isLower := u.written == strings.ToLower(u.written)
	switch {
	case isLower:
		w.capitalLead--
	case u.previous == sentenceStart || isShouted(u.written):
		return
	default:
		w.capitalLead++
	}
	if isLower == (w.capitalLead <= 0) && w.spelling != u.written {
		w.spelling = strings.Clone(u.written)
	}
}

func isShouted(written string) bool {
	return utf8.RuneCountInString(written) > 1 && written == strings.ToUpper(written)
}

// LearnFiles learns from plain text files of up to 8 MiB each, in any usual encoding. If one cannot be
// read, nothing is learnt. It warns of each whose code page has to be guessed.
func LearnFiles(v *Vocabulary, warn func(string), paths ...string) error {
	texts := make([]string, len(paths))
	for k, path := range paths {
		data, err := textfile.ReadFile(path, maxFileBytes)
		if err != nil {
			return fmt.Errorf("reading a vocabulary: %w", err)
		}
		if texts[k], err = vocabularyText(path, data, warn); err != nil {
			return err
		}
	}
	for _, text := range texts {
		v.Learn(text)
	}
	return nil
}

// CheckVocabulary returns why nothing could be learnt from a file, and warns as [LearnFiles] does.
func CheckVocabulary(name string, data []byte, warn func(string)) error {
	if len(data) > maxFileBytes {
		return fmt.Errorf("the vocabulary %s is over the limit of %d MiB: split it", name, maxFileBytes>>20)
	}
	text, err := vocabularyText(name, data, warn)
	if err == nil && !strings.ContainsFunc(text, unicode.IsLetter) {
		return fmt.Errorf("the vocabulary %s holds no word: is it the right file?", name)
	}
	return err
}

func vocabularyText(name string, data []byte, warn func(string)) (string, error) {
	text, err := plainText(data)
	if err != nil {
		return "", fmt.Errorf("the vocabulary %s must be a plain text file: %w", name, err)
	}
	if textfile.IsLegacy(data) {
		warn(fmt.Sprintf("The vocabulary %s is not UTF-8, and is read as Windows-1252. If it is in "+
			"another code page its words will be wrong: save it as UTF-8.", name))
	}
	return text, nil
}

// plainText refuses the documents that pass for text, whose markup would be learnt as words.
func plainText(data []byte) (string, error) {
	text, err := textfile.Decode(data, nil)
	if strings.HasPrefix(text, `{\rtf`) || strings.HasPrefix(text, "%PDF-") {
		return "", errors.New("this is an RTF or PDF document: save it as plain text")
	}
	return text, err
}

// entry returns a word's entry. A new one gets this spelling.
func (v *Vocabulary) entry(spelling string) *word {
	key := fold(spelling)
	w := v.byKey[key]
	if w == nil {
		w = &word{key: strings.Clone(key)}
		v.words, v.byKey[w.key] = append(v.words, w), w
	}
	if w.weight() == 0 {
		w.spelling = strings.Clone(spelling)
	}
	return w
}

// count adds n to the counts of one use of a word. Adding -n takes it back exactly.
func (v *Vocabulary) count(u use, n int) *word {
	spelling := u.written
	if u.previous == sentenceStart || isShouted(spelling) {
		spelling = strings.ToLower(spelling)
	}
	w := v.entry(spelling)
	// Unknown words are like rare ones, so the letter model counts each word once.
	if w.weight() == 0 {
		v.letters.add(w.key, 1)
	}
	w.count += n
	if w.weight() == 0 {
		v.letters.add(w.key, -1)
	}
	if v.pairs[u.previous] == nil {
		v.pairs[u.previous] = map[*word]int{}
	}
	after := v.pairs[u.previous]
	after[w] += n
	if after[w] == 0 {
		delete(after, w)
	}
	return w
}

// respell gives a typed word the capitals that it is known by, as in "I" and "Monday".
func (v *Vocabulary) respell(typed string) string {
	if w := v.byKey[fold(typed)]; w != nil && w.weight() > 0 && strings.EqualFold(w.spelling, typed) {
		return w.spelling
	}
	return typed
}
